#include "api/script/parser.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "api/script/step_parser.h"
#include "fdt/response.h"

namespace adamini::script {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

// A line that starts in the first column, with the indented lines after it.
struct Statement {
  int line = 0;
  std::string_view text;
};

std::vector<Statement> SplitStatements(std::string_view text) {
  std::vector<Statement> statements;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const size_t indent = line.find_first_not_of(" \t\r");
    if (indent == line.npos || line[indent] == '#') continue;
    if (indent == 0 || statements.empty()) {
      statements.push_back({number, line});
    } else {
      statements.back().text = {statements.back().text.data(), line.data() + line.size()};
    }
  }
  return statements;
}

std::string Joined(std::span<const std::string_view> words, std::string_view separator) {
  std::string out;
  for (const std::string_view word : words) out.append(out.empty() ? "" : separator).append(word);
  return out;
}

// Collects statements into cases, and checks what one statement alone cannot show.
class CaseBuilder {
 public:
  absl::Status Add(const Statement& statement) {
    const std::string_view text = statement.text;
    const std::string_view head = text.substr(0, text.find_first_of(" \t\r\n"));
    if (head == "case") return StartCase(statement.line, text.substr(head.size()));
    if (head == "only" || head == "parameters") return Configure(SplitWords(text));
    absl::StatusOr<Step> step = ParseStep(text);
    RETURN_IF_FAILED(step.status());
    RETURN_IF_FAILED(CheckOrder(*step));
    step->line = statement.line;
    if (current_.line == 0) current_.line = statement.line;
    current_.steps.push_back(*std::move(step));
    return {};
  }

  absl::Status EndCase() {
    if (!current_.steps.empty()) {
      cases_.push_back(std::move(current_));
    } else if (!current_.name.empty()) {
      return absl::InvalidArgumentError("case " + Cite(current_.name) + " has no call");
    }
    waiting_.clear();
    called_.clear();
    return {};
  }

  std::vector<Case> TakeCases() { return std::move(cases_); }

 private:
  absl::Status StartCase(int line, std::string_view rest) {
    std::string name(rest);
    absl::StripAsciiWhitespace(&name);
    if (name.empty() || std::ranges::any_of(name, absl::ascii_iscntrl)) {
      return absl::InvalidArgumentError("expected a name after case, and no indented line below");
    }
    if (!names_.insert(name).second) {
      return absl::InvalidArgumentError("there is a case " + Cite(name) + " already");
    }
    if (current_.name.empty() && current_.steps.empty()) {
      defaults_.only = current_.only;
      defaults_.parameters = current_.parameters;
    }
    RETURN_IF_FAILED(EndCase());
    current_ = defaults_;
    current_.name = name;
    current_.line = line;
    return {};
  }

  absl::Status Configure(const std::vector<std::string_view>& words) {
    if (!current_.steps.empty()) {
      return absl::InvalidArgumentError(Cite(words[0]) + " belongs before the case's first call");
    }
    const std::string value = Joined(std::span(words).subspan(1), ",");
    if (words[0] == "only") {
      if (value != "acb" && value != "acbx") {
        return absl::InvalidArgumentError("only: found " + Cite(value) + ", expected acb or acbx");
      }
      current_.only = value == "acb" ? Interface::kAcb : Interface::kAcbx;
      return {};
    }
    if (value.empty()) return absl::InvalidArgumentError("parameters: expected NAME=VALUE");
    current_.parameters += (current_.parameters.empty() ? "" : ",") + value;
    return {};
  }

  absl::Status CheckOrder(const Step& step) {
    if (step.kind == Step::Kind::kSetClock || step.kind == Step::Kind::kAdvanceClock) return {};
    const bool was_waiting = waiting_.erase(step.user) > 0;
    if (was_waiting != (step.kind == Step::Kind::kResume)) {
      return absl::InvalidArgumentError(was_waiting ? "this user is waiting; expected resume"
                                                    : "resume: no call of this user waits");
    }
    if (step.waits) waiting_.insert(step.user);
    if (step.kind == Step::Kind::kAgain && !called_.contains({step.user, step.earlier_command})) {
      return absl::InvalidArgumentError("again: this user has made no such call in this case");
    }
    if (step.call.Has(Field::kCmd)) {
      called_.emplace(step.user, "");
      called_.emplace(step.user, step.call.Bytes(Field::kCmd));
    }
    return {};
  }

  std::vector<Case> cases_;
  Case defaults_;
  Case current_;
  std::set<std::string> names_;
  std::set<std::string> waiting_;
  std::set<std::pair<std::string, std::string>> called_;  // user and command code
};

}  // namespace

absl::StatusOr<Script> ParseScript(std::string_view text, std::string_view name) {
  const auto located = [name](int line, std::string_view why) {
    return absl::InvalidArgumentError(std::string(name) + ":" + std::to_string(line) + ": " +
                                      std::string(why));
  };
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::string with_line_feeds;
  if (text.find('\n') == text.npos) {
    text = with_line_feeds = text;
    std::ranges::replace(with_line_feeds, '\r', '\n');
  }
  const std::vector<Statement> statements = SplitStatements(text);
  const Statement first = statements.empty() ? Statement{1} : statements[0];
  if (const std::vector<std::string_view> words = SplitWords(first.text);
      Joined(words, " ") != kHeader) {
    return located(
        first.line,
        "found " + Cite(Joined(std::span(words).first(std::min<size_t>(words.size(), 2)), " ")) +
            ", expected the line " + Cite(kHeader));
  }
  CaseBuilder builder;
  for (const Statement& statement : std::span(statements).subspan(1)) {
    const absl::Status status = builder.Add(statement);
    if (!status.ok()) return located(statement.line, std::string(status.message()));
  }
  const absl::Status status = builder.EndCase();
  if (!status.ok()) return located(statements.back().line, std::string(status.message()));
  return Script{std::string(name), builder.TakeCases()};
}

}  // namespace adamini::script
