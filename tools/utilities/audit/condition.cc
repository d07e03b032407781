#include "tools/utilities/audit/condition.h"

#include <algorithm>

#include "api/records/field_text.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using Kind = Condition::Kind;
using Range = Condition::Range;

// Which end of a range the value is.
struct Operator {
  std::string_view symbol;
  std::string_view word;
  bool low;
  bool high;
  bool open = false;
  bool excludes = false;
};

constexpr Operator kOperators[] = {
    {"=", "EQ", true, true},        {"<>", "NE", true, true, false, true},
    {">", "GT", true, false, true}, {">=", "GE", true, false},
    {"<", "LT", false, true, true}, {"<=", "LE", false, true},
};

bool Contains(const Range& range, fdt::Format format, std::string_view value) {
  const int margin = range.open ? 1 : 0;
  return (!range.low || fdt::CompareValues(format, value, *range.low) >= margin) &&
         (!range.high || fdt::CompareValues(format, *range.high, value) >= margin);
}

bool Changes(const Item& item, const Event& event) {
  if (event.before == nullptr || event.after == nullptr) return false;
  const auto same = [](const ItemValue& left, const ItemValue& right) {
    return left.label == right.label && left.value == right.value;
  };
  return !std::ranges::equal(FieldValues(item, *event.before), FieldValues(item, *event.after),
                             same);
}

class ConditionParser {
 public:
  ConditionParser(Tokens& tokens, const fdt::Fdt* fdt) : tokens_(tokens), fdt_(fdt) {}

  absl::StatusOr<Condition> Parse(int depth) {
    if (depth > kMaxNesting)
      return tokens_.Refuse(Failure("the parentheses are nested too deeply"));
    Condition any{Kind::kAny};
    do {
      Condition& all = any.parts.emplace_back();
      do {
        ASSIGN_OR_FAIL(all.parts.emplace_back(), Factor(depth));
      } while (tokens_.Accept("AND"));
    } while (tokens_.Accept("OR"));
    return any;
  }

 private:
  absl::StatusOr<Condition> Factor(int depth) {
    if (tokens_.Accept("(")) {
      ASSIGN_OR_FAIL(Condition inner, Parse(depth + 1));
      RETURN_IF_FAILED(tokens_.Expect(")"));
      return inner;
    }
    const absl::StatusOr<std::vector<Item>> items = FindItems(tokens_.Peek().text, fdt_);
    if (!items.ok()) return tokens_.Refuse(items.status());
    tokens_.Take();
    if (items->front().fact == nullptr && tokens_.Accept("CHANGES")) {
      Condition any{Kind::kAny};
      for (const Item& item : *items) any.parts.push_back({.kind = Kind::kChanges, .item = item});
      return any;
    }
    if (items->size() > 1) return tokens_.Unexpected("CHANGES, since a group has no value");
    Condition comparison{.kind = Kind::kCompare, .item = items->front()};
    RETURN_IF_FAILED(Comparison(comparison));
    return comparison;
  }

  absl::Status Comparison(Condition& condition) {
    const auto* op = std::ranges::find_if(kOperators, [&](const Operator& candidate) {
      return tokens_.Accept(candidate.symbol) || tokens_.Accept(candidate.word);
    });
    if (op == std::end(kOperators))
      return tokens_.Unexpected("=, <>, <, <=, >, >=, EQ, NE, LT, LE, GT or GE");
    if (op->excludes) condition.ranges.emplace_back();
    RETURN_IF_FAILED(AddRange(*op, op->excludes, condition));
    while (op == kOperators) {
      const bool more = tokens_.Is("OR") && (tokens_.Is("=", 1) || tokens_.Is("EQ", 1));
      if (!more && !(tokens_.Is("BUT") && tokens_.Is("NOT", 1))) break;
      tokens_.Take();
      tokens_.Take();
      RETURN_IF_FAILED(AddRange(*op, !more, condition));
    }
    return {};
  }

  absl::Status AddRange(const Operator& op, bool excludes, Condition& condition) {
    ASSIGN_OR_FAIL(const std::string value, Value(condition.item));
    Range range{.open = op.open, .excludes = excludes};
    if (op.low) range.low = value;
    if (op.high) range.high = value;
    if (op.low && op.high && tokens_.Accept("THRU")) {
      ASSIGN_OR_FAIL(range.high, Value(condition.item));
    }
    condition.ranges.push_back(std::move(range));
    return {};
  }

  absl::StatusOr<std::string> Value(const Item& item) {
    const Token& token = tokens_.Peek();
    const api::FieldText field(*item.definition);
    if (token.kind == Token::Kind::kEnd || (token.kind == Token::Kind::kWord && field.is_text())) {
      return tokens_.Unexpected(
          Text("a value for ", item.name, field.is_text() ? " in apostrophes" : ""));
    }
    const api::Spelling spelling = token.kind == Token::Kind::kHex      ? api::Spelling::kHex
                                   : token.kind == Token::Kind::kQuoted ? api::Spelling::kPlain
                                                                        : api::Spelling::kNumber;
    api::Habits habits;
    std::string scratch;
    fdt::Value value;
    const absl::Status parsed = field.Parse({spelling, token.text}, habits, scratch, value);
    if (!parsed.ok()) return tokens_.Refuse(Within(item.name, parsed));
    std::string canonical(value.bytes());
    tokens_.Take();
    return canonical;
  }

  Tokens& tokens_;
  const fdt::Fdt* fdt_;
};

}  // namespace

bool Condition::Holds(const Event& event) const {
  const auto holds = [&](const Condition& part) { return part.Holds(event); };
  if (kind == Kind::kAll) return std::ranges::all_of(parts, holds);
  if (kind == Kind::kAny) return std::ranges::any_of(parts, holds);
  if (kind == Kind::kChanges) return Changes(item, event);
  std::string buffer;
  return std::ranges::any_of(ValuesOf(item, event, buffer), [&](const ItemValue& candidate) {
    if (candidate.value.is_sql_null() || candidate.value.is_reference()) return false;
    bool met = false;
    for (const Range& range : ranges) {
      if (Contains(range, item.definition->format, candidate.value.bytes())) met = !range.excludes;
    }
    return met;
  });
}

absl::StatusOr<Condition> ParseCondition(Tokens& tokens, const fdt::Fdt* fdt) {
  return ConditionParser(tokens, fdt).Parse(0);
}

}  // namespace adamini::tools
