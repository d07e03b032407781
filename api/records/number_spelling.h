// Numbers as people and spreadsheets write them, read exactly.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/habits.h"

namespace adamini::api {

// The value is digits × 10^exponent.
struct SpelledNumber {
  bool negative = false;
  std::string digits;  // no zeros at either end; empty for zero
  int exponent = 0;
  // For a number with an exponent, the power of ten of the last digit that was written.
  int precision = 0;
};

// Takes a sign before or after, or brackets for minus; a decimal point or comma; thousands set off
// by the other of the two, blanks or apostrophes; and an exponent. A message starts with a verb.
absl::StatusOr<SpelledNumber> ParseNumber(std::string_view text, Habits& habits);

}  // namespace adamini::api
