// The date-time masks: numbers that stand for a day, a time of day or both.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "fdt/response.h"
#include "fdt/value/number.h"
#include "fdt/value/settings.h"
#include "fdt/value/value.h"

namespace adamini::fdt {

// Gregorian, years 1 to 9999, no leap seconds.
struct DateTime {
  int year = 1;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
  int microsecond = 0;
};

// 55 with subcode 21 or 23 to 28 if `number` is no valid value of the mask.
Response DecodeDateTime(DateTimeMask mask, Int128 number, DateTime* time);
// Drops what the mask has no room for.
Int128 EncodeDateTime(DateTimeMask mask, const DateTime& time);

// Whether zero is a moment under this mask. Where it is not, it means "unknown".
bool ZeroIsValid(DateTimeMask mask);
// TIME converts only to itself.
bool MasksConvert(DateTimeMask from, DateTimeMask to);

// From the field's mask (and UTC, with TZ) to the buffer's mask (and the session's zone), and back.
// `daylight` is the daylight indicator; without one a repeated hour is taken as standard time.
Response DateTimeToBuffer(const ValueType& type, DateTimeMask mask, const TimeZone* zone,
                          Int128* number);
Response DateTimeFromBuffer(const ValueType& type, DateTimeMask mask, const TimeZone* zone,
                            const int* daylight, Int128* number);
// The seconds by which `zone` is ahead of its standard time at a TZ field's canonical `value`.
Response DaylightOffset(const ValueType& type, std::string_view value, const TimeZone* zone,
                        int* seconds);

// The canonical value of a moment in a DT field, in UTC: what SY=TIME stores. 55: it does not fit.
Response DateTimeValue(const ValueType& type, int64_t unix_microseconds, std::string* value);

}  // namespace adamini::fdt
