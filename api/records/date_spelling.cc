#include "api/records/date_spelling.h"

#include <algorithm>
#include <charconv>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/civil_time.h"
#include "fdt/value/date_time.h"

namespace adamini::api {
namespace {

using Mask = fdt::DateTimeMask;

constexpr int kLastYear = 9999;

constexpr std::string_view kMonths[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
constexpr std::string_view kWeekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                          "friday", "saturday", "sunday"};

struct Moment : fdt::DateTime {
  int utc_offset = 0;  // in minutes

  absl::CivilSecond civil() const {
    return absl::CivilSecond(year, month, day, hour, minute, second);
  }
  // absl carries 30 February over into March, so a moment is real if nothing was carried.
  bool real() const {
    const absl::CivilSecond c = civil();
    return year >= 1 && year <= kLastYear && c.month() == month && c.day() == day &&
           c.hour() == hour && c.minute() == minute && c.second() == second;
  }
};

absl::Status Refuse(const std::string& why) { return absl::InvalidArgumentError(why); }
absl::Status NotADate() {
  return Refuse("is not a date or time; write it as 2024-03-31 or 2024-03-31 23:59:00");
}

// -1 unless `digits` is a number.
int ToInt(std::string_view digits) {
  int value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  return error == std::errc() && end == digits.end() ? value : -1;
}

template <typename Predicate>
std::string_view Take(std::string_view& text, Predicate belongs) {
  const std::string_view taken(text.begin(), std::ranges::find_if_not(text, belongs));
  text.remove_prefix(taken.size());
  return taken;
}

bool Skip(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// From 1; 0 if `word` is not three or more leading letters of a name.
template <size_t kSize>
int FindName(const std::string_view (&names)[kSize], std::string_view word) {
  for (size_t i = 0; i < kSize && word.size() >= 3; ++i) {
    if (names[i].starts_with(word)) return static_cast<int>(i) + 1;
  }
  return 0;
}

bool ParseZone(std::string_view text, Moment& moment) {
  if (text == "z") return true;
  if (!Skip(text, "utc")) Skip(text, "gmt");
  if (text.empty()) return true;
  const bool west = Skip(text, "-");
  if ((!west && !Skip(text, "+")) || text.size() < 2) return false;
  const int hours = ToInt(text.substr(0, 2));
  text.remove_prefix(2);
  Skip(text, ":");
  const int minutes = text.empty() ? 0 : ToInt(text);
  moment.utc_offset = (west ? -1 : 1) * (hours * 60 + std::min(minutes, 60));
  return hours >= 0 && hours < 24 && minutes >= 0 && minutes < 60;
}

// h:mm[:ss[.ffffff]] [am|pm] [zone]
absl::Status ParseTime(std::string_view text, Moment& moment) {
  moment.hour = ToInt(Take(text, absl::ascii_isdigit));
  if (!Skip(text, ":")) return NotADate();
  moment.minute = ToInt(Take(text, absl::ascii_isdigit));
  if (Skip(text, ":")) {
    moment.second = ToInt(Take(text, absl::ascii_isdigit));
    if (Skip(text, ".") || Skip(text, ",")) {
      std::string fraction(Take(text, absl::ascii_isdigit));
      if (fraction.find_first_not_of('0', 6) != std::string::npos) {
        return Refuse("is finer than a microsecond");
      }
      fraction.resize(6, '0');
      moment.microsecond = ToInt(fraction);
    }
  }
  Take(text, absl::ascii_isspace);
  if (const bool pm = Skip(text, "pm"); pm || Skip(text, "am")) {
    if (moment.hour < 1 || moment.hour > 12) return NotADate();
    moment.hour = moment.hour % 12 + (pm ? 12 : 0);
    Take(text, absl::ascii_isspace);
  }
  return ParseZone(text, moment) ? absl::OkStatus() : NotADate();
}

// With points the day comes first wherever they are used; slashes and dashes go both ways.
absl::Status OrderDayAndMonth(int first, int second, bool points, Habits& habits, Moment& moment) {
  Habit& habit = habits.date_order;
  bool day_first = true;
  if (!points && first != second) {
    if (first > 12 || second > 12) {
      day_first = first > 12;
      if (!habit.Witness(day_first)) {
        return Refuse(
            "has day and month the other way round than earlier dates; write them as YYYY-MM-DD");
      }
    } else if (habit.settled()) {
      day_first = habit.first;
      habit.relied_on = true;
    } else {
      habits.wants_evidence = true;
      return Refuse("is ambiguous: the day or the month could come first; write it as YYYY-MM-DD");
    }
  }
  moment.day = day_first ? first : second;
  moment.month = day_first ? second : first;
  return absl::OkStatus();
}

absl::Status ParseDate(std::string_view text, Habits& habits, Moment& moment) {
  const bool points = text.find('.') != std::string_view::npos;
  std::vector<std::string_view> numbers;
  int month = 0;
  while (!text.empty()) {
    if (const auto digits = Take(text, absl::ascii_isdigit); !digits.empty()) {
      numbers.push_back(digits);
      std::ignore = Skip(text, "st") || Skip(text, "nd") || Skip(text, "rd") || Skip(text, "th");
    } else if (const auto word = Take(text, absl::ascii_isalpha); !word.empty()) {
      if (word == "t" || FindName(kWeekdays, word) != 0) continue;
      if (month != 0 || (month = FindName(kMonths, word)) == 0) return NotADate();
    } else if (Take(text, [](char c) { return std::string_view(" ,-./").find(c) < 5; }).empty()) {
      return NotADate();
    }
  }
  if (month == 0 && numbers.size() == 1 && numbers[0].size() == 8) {
    numbers = {numbers[0].substr(0, 4), numbers[0].substr(4, 2), numbers[0].substr(6)};
  }
  if (numbers.size() != (month == 0 ? 3 : 2)) return NotADate();
  const bool year_first = numbers.front().size() == 4;
  if (!year_first && numbers.back().size() != 4) {
    return Refuse("has no four-digit year, so its century is unknown");
  }
  moment.year = ToInt(year_first ? numbers.front() : numbers.back());
  if (month == 0 && !year_first) {
    return OrderDayAndMonth(ToInt(numbers[0]), ToInt(numbers[1]), points, habits, moment);
  }
  moment.month = month != 0 ? month : ToInt(numbers[1]);
  moment.day = ToInt(year_first ? numbers.back() : numbers.front());
  return absl::OkStatus();
}

absl::StatusOr<Moment> ParseMoment(std::string_view text, Mask mask, Habits& habits) {
  const std::string lower = absl::AsciiStrToLower(std::string(text));
  size_t time = std::min(lower.find(':'), lower.size());
  if (time < lower.size()) {
    while (time > 0 && absl::ascii_isdigit(lower[time - 1])) --time;
  }
  if (mask == Mask::kTime && time > 0) return Refuse("is not a time of day such as 23:59:00");
  if (mask != Mask::kTime && time == 0) return Refuse("has no date");
  Moment moment;
  if (time > 0)
    RETURN_IF_FAILED(ParseDate(std::string_view(lower).substr(0, time), habits, moment));
  if (time < lower.size())
    RETURN_IF_FAILED(ParseTime(std::string_view(lower).substr(time), moment));
  if (!moment.real()) return Refuse("is not in the calendar or on the clock");
  return moment;
}

std::string IsoText(const fdt::DateTime& t, Mask mask) {
  const std::string date = absl::StrFormat("%04d-%02d-%02d", t.year, t.month, t.day);
  std::string time = absl::StrFormat("%02d:%02d:%02d", t.hour, t.minute, t.second);
  if (t.microsecond != 0) absl::StrAppendFormat(&time, ".%06d", t.microsecond);
  if (mask == Mask::kTime) return time;
  return mask == Mask::kDate || mask == Mask::kNatDate ? date : absl::StrCat(date, " ", time);
}

}  // namespace

absl::StatusOr<fdt::Int128> DateToNumber(std::string_view text, Mask mask, bool in_utc,
                                         Habits& habits) {
  const absl::StatusOr<Moment> moment = ParseMoment(text, mask, habits);
  RETURN_IF_FAILED(moment.status());
  if (moment->utc_offset != 0 && !in_utc && mask != Mask::kUnixTime && mask != Mask::kXTimestamp) {
    return Refuse("has an offset from UTC, which the field cannot keep");
  }
  const absl::CivilSecond c = moment->civil() - int64_t{moment->utc_offset} * 60;
  const fdt::DateTime time{
      static_cast<int>(c.year()), c.month(), c.day(), c.hour(), c.minute(), c.second(),
      moment->microsecond};
  const fdt::Int128 number = fdt::EncodeDateTime(mask, time);
  fdt::DateTime kept;
  if (!fdt::DecodeDateTime(mask, number, &kept).ok()) return Refuse("is outside the field's range");
  if (kept.hour != time.hour || kept.minute != time.minute || kept.second != time.second ||
      kept.microsecond != time.microsecond) {
    return Refuse(absl::StrCat("would be cut to ", IsoText(kept, mask)));
  }
  return number;
}

std::optional<std::string> NumberToDate(fdt::Int128 number, Mask mask) {
  fdt::DateTime time;
  if (!fdt::DecodeDateTime(mask, number, &time).ok()) return std::nullopt;
  return IsoText(time, mask);
}

}  // namespace adamini::api
