#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "api/script/writer.h"
#include "api/trace/form.h"

namespace adamini::trace {
namespace {

using script::Step;

std::string NameOf(const CallRecord& record) { return "u" + std::to_string(record.user); }

// A call's line is written before the call runs, and its result as an indented line after it.
class ScriptForm : public Form {
 public:
  std::string Header() override { return std::string(script::kHeader) + "\n"; }

  std::string Began(const CallRecord& record) override {
    const std::string line =
        script::WriteStep({.user = NameOf(record), .call = record.call, .via = record.interface}) +
        "\n";
    const auto same_user = [&](const CallRecord* other) { return other->user == record.user; };
    if (std::ranges::any_of(waiting_, same_user)) return "# while that user waits: " + line;
    std::string text = StartCase();
    if (introduced_.insert(record.user).second) {
      text += script::WriteStep({.kind = Step::Kind::kIdentify,
                                 .user = NameOf(record),
                                 .adabas_id = record.adabas_id}) +
              "\n";
    }
    open_ = &record;
    return text + line;
  }

  std::string Waits(const CallRecord& record, std::string_view what_for) override {
    if (open_ == &record) waiting_.insert(&record);
    return Result(record, " waits  # for " + std::string(what_for));
  }

  std::string Ended(const CallRecord& record, const script::Fields& result) override {
    const std::string text =
        Result(record, result.all().empty() ? " rsp=0" : script::WriteFields(result));
    waiting_.erase(&record);
    return text;
  }

  std::string Attached(std::string_view parameters) override {
    parameters_ = parameters;
    std::erase_if(parameters_, [](char c) { return !absl::ascii_isgraph(c); });
    return "";
  }

  std::string ClockMoved(const Step& step) override {
    return AfterOpenCall(StartCase() + script::WriteStep(step) + "\n");
  }

  std::string StartsAfresh() override {
    case_started_ = false;
    waiting_.clear();
    introduced_.clear();
    return "";
  }

  std::string Note(std::string_view text) override {
    return AfterOpenCall("# not replayed: " + std::string(text) + "\n");
  }

 private:
  std::string StartCase() {
    if (std::exchange(case_started_, true)) return "";
    const std::string heading =
        ++cases_ == 1 ? "" : "\ncase fresh database " + std::to_string(cases_) + "\n";
    return parameters_.empty() ? heading : heading + "parameters " + parameters_ + "\n";
  }

  std::string Result(const CallRecord& record, const std::string& result) {
    if (open_ == &record) {
      open_ = nullptr;
      return "  ->" + result + "\n" + std::exchange(held_back_, "");
    }
    if (!waiting_.contains(&record)) return "";
    return AfterOpenCall(NameOf(record) + ": resume ->" + result + "\n");
  }

  // A call that another one wakes can end before its waker does.
  std::string AfterOpenCall(std::string text) {
    if (open_ == nullptr) return text;
    held_back_ += text;
    return "";
  }

  const CallRecord* open_ = nullptr;  // whose line still lacks its result
  std::string held_back_;
  std::set<const CallRecord*> waiting_;
  std::set<int> introduced_;
  std::string parameters_;
  int cases_ = 0;
  bool case_started_ = false;
};

}  // namespace

std::unique_ptr<Form> NewScriptForm() { return std::make_unique<ScriptForm>(); }

}  // namespace adamini::trace
