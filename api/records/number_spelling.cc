#include "api/records/number_spelling.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

// Beyond what any format holds, and far from overflowing an int.
constexpr int kGreatestExponent = 9999;
constexpr char kNoMark = 0;

absl::Status NotANumber() { return absl::InvalidArgumentError("is not a number"); }

bool AllDigits(std::string_view text) { return std::ranges::all_of(text, absl::ascii_isdigit); }

// Removes the sign and says whether it was a minus.
bool TakeSign(std::string& text) {
  if (text.starts_with('(') && text.ends_with(')')) {
    text = text.substr(1, text.size() - 2);
    return true;
  }
  if (text.ends_with('-')) {
    text.pop_back();
    return true;
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.erase(0, 1);
  return negative;
}

// Which of point and comma is the decimal mark of this number.
absl::StatusOr<char> DecimalMark(std::string_view text, bool has_exponent, Habits& habits) {
  const size_t last = text.find_last_of(".,");
  if (last == std::string_view::npos) return kNoMark;
  const char mark = text[last];
  if (text.find(mark) != last) return mark == '.' ? ',' : '.';
  const bool could_group = !has_exponent && text.size() - last == 4 && last >= 1 && last <= 3 &&
                           text[0] != '0' && AllDigits(text.substr(0, last));
  if (!could_group) return mark;
  Habit& habit = habits.decimal_mark;
  if (habit.settled() || (mark == '.' && habits.point_by_default && !habit.second)) {
    habit.relied_on = true;
    return habit.second ? ',' : '.';
  }
  habits.wants_evidence = true;
  return absl::InvalidArgumentError(
      "is ambiguous: the mark could set off decimals or thousands; leave out thousands marks, or "
      "add a zero after the decimals");
}

// Thousands come in threes; Indian grouping has twos before the last three.
bool Ungroup(std::string& whole) {
  const size_t first = whole.find_first_of(".,' ");
  if (first == std::string::npos) return true;
  const std::vector<std::string> groups = absl::StrSplit(whole, whole[first]);
  if (first == 0 || first > 3 || groups.back().size() != 3) return false;
  for (size_t i = 1; i + 1 < groups.size(); ++i) {
    if (groups[i].size() != 3 && (groups[i].size() != 2 || whole[first] != ',')) return false;
  }
  std::erase(whole, char{whole[first]});
  return true;
}

}  // namespace

absl::StatusOr<SpelledNumber> ParseNumber(std::string_view text, Habits& habits) {
  std::string rest(text);
  if (!std::ranges::all_of(text, absl::ascii_isascii)) {
    absl::StrReplaceAll(
        {{"\u2212", "-"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2019", "'"}},
        &rest);
  }
  SpelledNumber number;
  number.negative = TakeSign(rest);
  const size_t e = rest.find_first_of("eE");
  const bool has_exponent = e != std::string::npos;
  if (has_exponent) {
    if (!absl::SimpleAtoi(rest.substr(e + 1), &number.exponent)) return NotANumber();
    number.exponent = std::clamp(number.exponent, -kGreatestExponent, kGreatestExponent);
    rest.resize(e);
  }
  const absl::StatusOr<char> mark = DecimalMark(rest, has_exponent, habits);
  RETURN_IF_FAILED(mark.status());
  const size_t split = *mark == kNoMark ? std::string::npos : rest.find(*mark);
  const std::string fraction = split == std::string::npos ? "" : rest.substr(split + 1);
  rest.resize(std::min(split, rest.size()));
  if (!Ungroup(rest)) return NotANumber();
  rest += fraction;
  if (rest.empty() || !AllDigits(rest)) return NotANumber();

  if (*mark != kNoMark && !habits.decimal_mark.Witness(*mark == '.')) {
    return absl::InvalidArgumentError(
        "has another decimal mark than earlier numbers, which makes those like 1.234 ambiguous; "
        "use one mark throughout");
  }
  number.exponent -= static_cast<int>(fraction.size());
  number.precision = has_exponent ? number.exponent : 0;
  const size_t first = rest.find_first_not_of('0');
  if (first == std::string::npos) return SpelledNumber{.negative = number.negative};
  const size_t end = rest.find_last_not_of('0') + 1;
  number.digits = rest.substr(first, end - first);
  number.exponent += static_cast<int>(rest.size() - end);
  return number;
}

}  // namespace adamini::api
