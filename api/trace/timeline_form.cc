#include <chrono>
#include <map>
#include <utility>

#include "api/link/transaction_bounds.h"
#include "api/records/record_writer.h"
#include "api/script/writer.h"
#include "api/trace/form.h"
#include "fdt/response.h"

namespace adamini::trace {
namespace {

using fdt::Rsp;
using script::Field;

// Viewers keep every argument in memory.
constexpr size_t kLongestArgument = 400;

std::string Json(std::string_view text) {
  std::string out;
  api::AppendJsonString(text, out);
  return out;
}

std::string Arguments(std::string_view name, const std::string& text) {
  const char* more = text.size() > kLongestArgument ? " ..." : "";
  return R"(,"args":{)" + Json(name) + ":" + Json(text.substr(0, kLongestArgument) + more) + "}";
}

// The array is never closed, which the format allows, so the file is valid after a crash. A
// database is shown as a process and a user as a thread.
class TimelineForm : public Form {
 public:
  std::string Header() override {
    return "[\n" + Event({}, "M", "process_name", Arguments("name", "control API")).substr(2);
  }

  std::string Began(const CallRecord& record) override {
    const LaneId id = LaneOf(record);
    std::string text;
    if (lanes_.try_emplace(id).second) {
      text =
          Event(id, "M", "process_name", Arguments("name", "database " + std::to_string(id.first)));
      // A statement of its own: events read the clock, and a sum's operands run in any order.
      text += Event(id, "M", "thread_name", Arguments("name", "u" + std::to_string(record.user)));
    }
    const std::string command = script::WriteValue(Field::kCmd, record.call.Get(Field::kCmd)[0]);
    return text + Event(id, "B", command,
                        Arguments("call", script::WriteStep(
                                              {.call = record.call, .via = record.interface})));
  }

  std::string Waits(const CallRecord& record, std::string_view what_for) override {
    const LaneId id = LaneOf(record);
    const std::string text = EndWait(record);
    lanes_[id].waiting = &record;
    return text + Event(id, "B", "wait", Arguments("for", std::string(what_for)));
  }

  std::string Ended(const CallRecord& record, const script::Fields& result) override {
    const LaneId id = LaneOf(record);
    std::string text = EndWait(record);
    text += Event(id, "E", "", Arguments("result", script::WriteFields(result).erase(0, 1)));
    const auto response = static_cast<Rsp>(result.Number(Field::kRsp));
    const std::string_view command = record.call.Bytes(Field::kCmd);
    const bool done = response == Rsp::kOk || response == Rsp::kWarning;
    const std::string_view option1 = record.call.Bytes(Field::kOp1);
    const bool ends = done && api::EndsTransaction(command, option1.empty() ? ' ' : option1[0]);
    if (ends || response == Rsp::kBackedOut || response == Rsp::kPasswordTooWeak) {
      return text + EndTransaction(id, ends ? std::string(command) : "backout");
    }
    const bool holds = done && api::TakesHold(command) && record.call.Bytes(Field::kOp3) != "C";
    if (holds && !std::exchange(lanes_[id].in_transaction, true))
      text += Event(id, "B", "transaction", "");
    return text;
  }

  std::string ClockMoved(const script::Step& step) override {
    return Note(script::WriteStep(step));
  }

  std::string StartsAfresh() override {
    std::string text = Note("fresh database");
    for (const auto& [id, lane] : lanes_) {
      if (lane.waiting == nullptr) text += EndTransaction(id, "reset");
    }
    return text;
  }

  std::string Note(std::string_view text) override { return Event({}, "i", text, R"(,"s":"g")"); }

 private:
  using LaneId = std::pair<uint64_t, int>;  // database and user
  struct Lane {
    bool in_transaction = false;
    const CallRecord* waiting = nullptr;
  };

  static LaneId LaneOf(const CallRecord& record) {
    return {record.call.Number(Field::kDbid), record.user};
  }

  std::string Event(LaneId lane, std::string_view phase, std::string_view name,
                    const std::string& more) const {
    const int64_t nanoseconds =
        std::chrono::nanoseconds(std::chrono::steady_clock::now() - start_).count();
    return ",\n{\"ph\":" + Json(phase) + (name.empty() ? "" : ",\"name\":" + Json(name)) +
           ",\"pid\":" + std::to_string(lane.first) + ",\"tid\":" + std::to_string(lane.second) +
           ",\"ts\":" + std::to_string(nanoseconds) + "e-3" + more + "}";
  }

  std::string EndWait(const CallRecord& record) {
    Lane& lane = lanes_[LaneOf(record)];
    if (lane.waiting != &record) return "";
    lane.waiting = nullptr;
    return Event(LaneOf(record), "E", "", "");
  }

  std::string EndTransaction(LaneId id, const std::string& how) {
    return std::exchange(lanes_[id].in_transaction, false)
               ? Event(id, "E", "", Arguments("ended by", how))
               : "";
  }

  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::map<LaneId, Lane> lanes_;
};

}  // namespace

std::unique_ptr<Form> NewTimelineForm() { return std::make_unique<TimelineForm>(); }

}  // namespace adamini::trace
