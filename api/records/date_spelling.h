// Dates and times as people and spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/habits.h"
#include "fdt/value/number.h"

namespace adamini::api {

// The number that a field with this mask stores for `text`: 2024-03-31, 31.03.2024,
// 3/31/2024, 31 Mar 2024 and the like, with or without a time. An offset from UTC is applied if
// the field is `in_utc`, and refused otherwise. A message starts with a verb.
absl::StatusOr<fdt::Int128> DateToNumber(std::string_view text, fdt::DateTimeMask mask, bool in_utc,
                                         Habits& habits);

// What a stored number means, in ISO 8601; nothing if it is no date or time.
std::optional<std::string> NumberToDate(fdt::Int128 number, fdt::DateTimeMask mask);

}  // namespace adamini::api
