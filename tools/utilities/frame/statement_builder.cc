#include "tools/utilities/frame/statement_builder.h"

#include <algorithm>
#include <charconv>
#include <set>

#include "fdt/notation/text.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using Kind = Keyword::Kind;
using keyword::Flag;
using keyword::Ignored;

// What Additions 3 and 4 of a call can hold.
constexpr size_t kMaxSecretLength = 8;

constexpr Keyword kCommonKeywords[] = {
    Flag("NOUSERABEND"),
    Flag("ABEND34"),
    Flag("TEST"),
    Ignored("ACRABN"),
    Ignored("AC2RABN"),
    Ignored("ALLOCATION"),
    Ignored("ASSODEV"),
    Ignored("ASSOPFAC"),
    Ignored("ASSOVOLUME"),
    Ignored("DATADEV"),
    Ignored("DATADEVICE"),
    Ignored("DATAVOLUME"),
    Ignored("DEVICE"),
    Ignored("DSDEV"),
    Ignored("DSRABN"),
    Ignored("DSRELEASE"),
    Ignored("DSSIZE"),
    Ignored("DATAFRM"),
    Ignored("INDEXCOMPRESSION"),
    Ignored("LIP"),
    Ignored("LPB"),
    Ignored("LRECP"),
    Ignored("LWP"),
    Ignored("MAXDS"),
    Ignored("MAXISN2"),
    Ignored("MAXNI"),
    Ignored("MAXUI"),
    Ignored("MIXDSDEV"),
    Ignored("NIRABN"),
    Ignored("NIRELEASE"),
    Ignored("NISIZE"),
    Ignored("SORTDEV"),
    Ignored("SORTSIZE"),
    Ignored("TEMPDEV"),
    Ignored("TEMPSIZE"),
    Ignored("UIRABN"),
    Ignored("UIRELEASE"),
    Ignored("UISIZE"),
};

bool ParseNumber(std::string_view text, const Keyword& keyword, uint64_t& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() && number >= keyword.lowest &&
         number <= keyword.highest;
}

absl::Status AddNumbers(const Keyword& keyword, std::string_view text, Parameter& parameter) {
  const bool list = keyword.kind == Kind::kNumbers;
  const size_t dash = list ? text.find('-') : text.npos;
  NumberRange range;
  if (!ParseNumber(text.substr(0, dash), keyword, range.first) ||
      !ParseNumber(dash == text.npos ? text : text.substr(dash + 1), keyword, range.last) ||
      range.last < range.first) {
    return fdt::text::Unexpected(text, Text("a number from ", keyword.lowest, " to ",
                                            keyword.highest, list ? ", or a rising range" : ""));
  }
  parameter.ranges.push_back(range);
  return {};
}

absl::Status AddValue(const Keyword& keyword, const std::string& value, Parameter& parameter) {
  if (keyword.kind == Kind::kFlag) return Failure("it takes no value");
  if (keyword.kind == Kind::kNumber || keyword.kind == Kind::kNumbers) {
    return AddNumbers(keyword, value, parameter);
  }
  if (keyword.kind == Kind::kSecret && (value.empty() || value.size() > kMaxSecretLength)) {
    return Failure("expected 1 to ", kMaxSecretLength, " characters");
  }
  if (keyword.kind != Kind::kChoice) {
    parameter.text += value;
    return {};
  }
  parameter.text = fdt::text::Upper(value);
  if (std::ranges::count(fdt::text::Entries(keyword.choices, '|'), parameter.text) > 0) return {};
  return fdt::text::Unexpected(value, keyword.choices);
}

class Builder {
 public:
  explicit Builder(const FunctionSyntax& function) : function_(function) {}

  absl::Status Add(const CardItem& item) {
    const bool bare = item.keyword.empty();
    const std::string name = bare ? fdt::text::Upper(item.value) : item.keyword;
    const Keyword* keyword = bare && item.quoted ? nullptr : FindKeyword(function_, name);
    if (keyword != nullptr) return Within(Place(item, *keyword), Begin(*keyword, item));
    if (bare && Continues(item)) return Within(Place(item, *last_), Continue(item));
    if (bare && (item.quoted || (last_ != nullptr && last_->kind == Kind::kSecret))) {
      return Failure("card ", item.card, ": a value stands without its keyword");
    }
    return Failure("card ", item.card, ": ", name, " is not a parameter that adamini implements ",
                   "for ", function_.name, "; it takes ", DescribeKeywords(function_));
  }

  absl::StatusOr<Statement> Finish() {
    Statement statement(function_.name, std::move(parameters_));
    for (const Keyword& keyword : function_.keywords) {
      if (!keyword.required || statement.Has(keyword.name)) continue;
      return Failure(function_.name, " needs the parameter ", keyword.name);
    }
    return statement;
  }

 private:
  static std::string Place(const CardItem& item, const Keyword& keyword) {
    return Text("card ", item.card, ", ", keyword.name);
  }

  absl::Status Begin(const Keyword& keyword, const CardItem& item) {
    if (keyword.name == function_.group_by) seen_.clear();
    const bool single = keyword.kind == Kind::kNumber || keyword.kind == Kind::kText ||
                        keyword.kind == Kind::kChoice || keyword.kind == Kind::kSecret;
    if (!seen_.insert(keyword.name).second && single) return Failure("it is given twice");
    last_ = &keyword;
    parameters_.push_back({.keyword = keyword.name, .card = item.card});
    if (!item.keyword.empty()) return AddValue(keyword, item.value, parameters_.back());
    if (keyword.kind == Kind::kFlag || keyword.kind == Kind::kIgnored) return {};
    return Failure("it needs a value, as in ", keyword.name, "=...");
  }

  // Whether an item without a keyword belongs to the parameter before it. A misspelt flag does not.
  bool Continues(const CardItem& item) const {
    if (last_ == nullptr) return false;
    if (last_->kind == Kind::kTexts) return item.quoted && parameters_.back().text.ends_with('-');
    const bool list = last_->kind == Kind::kNumbers || last_->kind == Kind::kIgnored;
    return list && !item.value.empty() && item.value[0] >= '0' && item.value[0] <= '9';
  }

  absl::Status Continue(const CardItem& item) {
    if (last_->kind == Kind::kTexts) parameters_.back().text.pop_back();
    return AddValue(*last_, item.value, parameters_.back());
  }

  const FunctionSyntax& function_;
  std::vector<Parameter> parameters_;
  std::set<std::string_view> seen_;
  const Keyword* last_ = nullptr;
};

}  // namespace

const Keyword* FindKeyword(const FunctionSyntax& function, std::string_view name) {
  for (const Keyword& keyword : function.keywords) {
    if (keyword.name == name || (!name.empty() && keyword.alias == name)) return &keyword;
  }
  const auto* common = std::ranges::find(kCommonKeywords, name, &Keyword::name);
  return common == std::end(kCommonKeywords) ? nullptr : common;
}

std::string DescribeKeywords(const FunctionSyntax& function) {
  std::string names;
  for (const Keyword& keyword : function.keywords) {
    if (keyword.kind == Kind::kIgnored) continue;
    names += Text(names.empty() ? "" : ", ", keyword.name, keyword.kind == Kind::kFlag ? "" : "=");
  }
  return names.empty() ? "no parameters of its own" : names;
}

absl::StatusOr<Statement> BuildStatement(const FunctionSyntax& function,
                                         const std::vector<CardItem>& items) {
  Builder builder(function);
  for (const CardItem& item : items) RETURN_IF_FAILED(builder.Add(item));
  return builder.Finish();
}

}  // namespace adamini::tools
