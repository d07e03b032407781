#include "tools/utilities/audit/request.h"

#include <algorithm>

#include "fdt/notation/text.h"
#include "tools/utilities/audit/log_time.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/syntax.h"

namespace adamini::tools {
namespace {

using enum Request::Wanted;

struct KindRow {
  std::string_view name;
  int wanted;
};

constexpr KindRow kKinds[] = {
    {"ALL", kAdded | kBeforeUpdate | kAfterUpdate | kDeleted},
    {"BEFORE", kBeforeUpdate | kDeleted},
    {"BI", kBeforeUpdate | kDeleted},
    {"AFTER", kAdded | kAfterUpdate},
    {"AI", kAdded | kAfterUpdate},
    {"NEW", kAdded},
    {"DELETED", kDeleted},
    {"NEWDEL", kAdded | kDeleted},
    {"UPDATED", kBeforeUpdate | kAfterUpdate},
    {"ETCMD", kTransactionEnds},
    {"C5", kUserData},
};

constexpr std::string_view kActionWords[] = {"DISPLAY", "OUTPUT", "SKIP", "NEWPAGE", "IF"};
constexpr std::string_view kClosingWords[] = {"ELSE", "DOEND", "END", "SELECT"};
// They size the tables and the pages of the vendor's ADASEL; ours has no limits and no pages.
constexpr std::string_view kGlobals[] = {"LS", "PS", "LST", "NCFLD", "NCUPD",
                                         "NU", "NF", "NIF", "NV"};
constexpr uint32_t kOutputFiles = 20;
constexpr uint32_t kMostLines = 255;

template <size_t kSize>
bool IsAnyOf(const Tokens& tokens, const std::string_view (&words)[kSize]) {
  return std::ranges::any_of(words, [&](std::string_view word) { return tokens.Is(word); });
}

class SelectionParser {
 public:
  SelectionParser(Tokens& tokens, const FdtSource& fdt_of) : tokens_(tokens), fdt_of_(fdt_of) {}

  absl::StatusOr<Selection> Parse() {
    do {
      RETURN_IF_FAILED(tokens_.Expect("SELECT"));
      ASSIGN_OR_FAIL(selection_.requests.emplace_back(), ParseRequest());
      if (!tokens_.Is("SELECT")) RETURN_IF_FAILED(tokens_.Expect("END"));
    } while (tokens_.Peek().kind != Token::Kind::kEnd);
    return std::move(selection_);
  }

 private:
  absl::StatusOr<Request> ParseRequest() {
    const auto* kind =
        std::ranges::find_if(kKinds, [&](const KindRow& row) { return tokens_.Accept(row.name); });
    if (kind == std::end(kKinds)) return tokens_.Unexpected("one of " + NamesOf(kKinds));
    Request request{.wanted = static_cast<uint8_t>(kind->wanted)};
    for (const std::string_view filler : {"IMAGE", "IMAGES", "RECORDS", "FROM"})
      tokens_.Accept(filler);
    fdt_ = nullptr;
    RETURN_IF_FAILED(kind->wanted < Request::kTransactionEnds ? ParseFile(request)
                                                              : ParseUser(request));
    if (tokens_.Accept("STARTING")) {
      tokens_.Accept("FROM");
      ASSIGN_OR_FAIL(const TimeSpan span, ParseLogTime(tokens_));
      request.from = span.first;
    }
    if (tokens_.Accept("ENDING")) {
      tokens_.Accept("AT");
      ASSIGN_OR_FAIL(const TimeSpan span, ParseLogTime(tokens_));
      request.until = span.last;
    }
    if (tokens_.Accept("WITH")) {
      ASSIGN_OR_FAIL(request.condition.parts.emplace_back(), ParseCondition(tokens_, fdt_));
    }
    ASSIGN_OR_FAIL(request.actions, ParseActions(0));
    return request;
  }

  absl::Status ParseFile(Request& request) {
    RETURN_IF_FAILED(tokens_.Expect("FILE"));
    tokens_.Accept("=");
    ASSIGN_OR_FAIL(request.file, tokens_.TakeNumber(1, keyword::kHighestFile, "a file number"));
    ASSIGN_OR_FAIL(fdt_, fdt_of_(request.file));
    return {};
  }

  absl::Status ParseUser(Request& request) {
    if (!tokens_.Accept("USER") || tokens_.Peek().kind != Token::Kind::kQuoted) return {};
    ASSIGN_OR_FAIL(const std::vector<Item> user, FindItems("USERID", nullptr));
    const std::string id = tokens_.Take().text;
    request.condition.parts.push_back(
        {.kind = Condition::Kind::kCompare, .item = user[0], .ranges = {{id, id}}});
    return {};
  }

  absl::StatusOr<std::vector<Action>> ParseActions(int depth) {
    std::vector<Action> actions;
    do {
      ASSIGN_OR_FAIL(actions.emplace_back(), ParseAction(depth));
    } while (IsAnyOf(tokens_, kActionWords));
    return actions;
  }

  absl::StatusOr<std::vector<Action>> ParseBlock(int depth) {
    if (depth > kMaxNesting) return tokens_.Refuse(Failure("the IFs are nested too deeply"));
    if (!tokens_.Accept("DO")) {
      ASSIGN_OR_FAIL(Action action, ParseAction(depth));
      return std::vector{std::move(action)};
    }
    ASSIGN_OR_FAIL(std::vector<Action> actions, ParseActions(depth));
    RETURN_IF_FAILED(tokens_.Expect("DOEND"));
    return actions;
  }

  absl::StatusOr<Action> ParseAction(int depth) {
    if (tokens_.Accept("DISPLAY")) return ParseDisplay();
    if (tokens_.Accept("OUTPUT")) return ParseOutput();
    Action action{.kind = Action::Kind::kSkip, .lines = 1};
    if (tokens_.Accept("NEWPAGE")) return action;
    if (tokens_.Accept("SKIP")) {
      ASSIGN_OR_FAIL(action.lines, tokens_.TakeNumber(1, kMostLines, "a number of lines"));
      if (!tokens_.Accept("LINES")) tokens_.Accept("LINE");
      return action;
    }
    if (!tokens_.Accept("IF")) return tokens_.Unexpected("DISPLAY, OUTPUT, IF, SKIP or NEWPAGE");
    action.kind = Action::Kind::kIf;
    ASSIGN_OR_FAIL(action.condition, ParseCondition(tokens_, fdt_));
    RETURN_IF_FAILED(tokens_.Expect("THEN"));
    ASSIGN_OR_FAIL(action.then, ParseBlock(depth + 1));
    if (tokens_.Accept("ELSE")) {
      ASSIGN_OR_FAIL(action.otherwise, ParseBlock(depth + 1));
    }
    return action;
  }

  absl::StatusOr<Action> ParseDisplay() {
    Action action;
    do {
      if (tokens_.Accept("NOHEADER")) {
        action.header = false;
        continue;
      }
      const bool all = fdt_ != nullptr && tokens_.Is("ALL");
      absl::StatusOr<std::vector<Item>> items =
          all ? AllFields(*fdt_) : FindItems(tokens_.Peek().text, fdt_);
      if (!items.ok()) return tokens_.Refuse(items.status());
      tokens_.Take();
      const bool hex = tokens_.Accept("HEX");
      for (Item& item : *items) action.items.emplace_back(std::move(item)).hex = hex;
    } while (tokens_.Peek().kind != Token::Kind::kEnd && !IsAnyOf(tokens_, kActionWords) &&
             !IsAnyOf(tokens_, kClosingWords));
    return action;
  }

  absl::StatusOr<Action> ParseOutput() {
    if (fdt_ == nullptr) return tokens_.Refuse(Failure("only the records of a file can be OUTPUT"));
    Action action{.kind = Action::Kind::kOutput, .log_info = tokens_.Accept("WITH")};
    if (action.log_info) RETURN_IF_FAILED(tokens_.Expect("LOGINFO"));
    RETURN_IF_FAILED(tokens_.Expect("TO"));
    for (uint32_t number = 1; number <= kOutputFiles; ++number) {
      action.output = Text("EXPA", number);
      if (!tokens_.Accept(action.output) && !tokens_.Accept("DD" + action.output)) continue;
      selection_.outputs.insert(action.output);
      return action;
    }
    return tokens_.Unexpected(Text("EXPA1 to EXPA", kOutputFiles));
  }

  Tokens& tokens_;
  const FdtSource& fdt_of_;
  const fdt::Fdt* fdt_ = nullptr;
  Selection selection_;
};

}  // namespace

absl::StatusOr<SelectionOptions> ParseSelectionOptions(Tokens& tokens) {
  SelectionOptions options;
  std::vector<Parameter> secrets;
  while (!tokens.Is("SELECT")) {
    const bool secret = tokens.Is("CODE") || tokens.Is("PASSWORD");
    if ((secret || IsAnyOf(tokens, kGlobals)) && tokens.Is("=", 1)) {
      if (secret)
        secrets.push_back(
            {.keyword = tokens.Is("CODE") ? "CODE" : "PASSWORD", .text = tokens.Peek(2).text});
      for (int taken = 0; taken < 3; ++taken) tokens.Take();
    } else if (tokens.Accept("TEST")) {
      options.test = true;
    } else if (tokens.Accept("FDTINPUT")) {
      options.fdt_input = true;
    } else if (tokens.Accept("SET")) {
      RETURN_IF_FAILED(tokens.Expect("GLOBALS"));
    } else if (!tokens.Accept("NOUSERABEND") && !tokens.Accept("ABEND34")) {
      return tokens.Unexpected("SELECT, TEST, FDTINPUT, SET GLOBALS, CODE= or PASSWORD=");
    }
  }
  options.secrets = Statement("SELECT", std::move(secrets));
  return options;
}

absl::StatusOr<Selection> ParseSelection(Tokens& tokens, const FdtSource& fdt_of) {
  return SelectionParser(tokens, fdt_of).Parse();
}

}  // namespace adamini::tools
