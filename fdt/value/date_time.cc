#include "fdt/value/date_time.h"

#include <array>

#include "absl/time/civil_time.h"
#include "fdt/value/subcodes.h"
#include "fdt/value/time_zone.h"

namespace adamini::fdt {
namespace {

using Fault = ConversionFault;

constexpr int64_t kSecond = 1'000'000;  // in microseconds
constexpr int64_t kSecondsPerDay = 86'400;
constexpr int64_t kDay = kSecondsPerDay * kSecond;
constexpr int64_t kNaturalOrigin = -719'527 * kDay;  // 0000-01-02
constexpr int64_t kFirstMoment = kNaturalOrigin + 365 * kDay;
constexpr int64_t kEndOfTime = kNaturalOrigin + 3'652'424 * kDay;  // 10000-01-01
constexpr int kLastYear = 9999;
constexpr absl::CivilSecond kEpoch(1970);

// A mask either spells out some of YYYYMMDD HHMMSS FFFFFF, or counts units from an origin.
struct MaskRule {
  bool date = false;
  bool time = false;
  bool fraction = false;
  int64_t unit = 0;    // in microseconds
  int64_t origin = 0;  // in microseconds since 1970
  bool always_utc = false;
};

// Indexed by DateTimeMask.
constexpr std::array<MaskRule, 9> kMasks = {{
    {},
    {.date = true},                                    // DATE
    {.time = true},                                    // TIME
    {.date = true, .time = true},                      // DATETIME
    {.date = true, .time = true, .fraction = true},    // TIMESTAMP
    {.unit = kDay, .origin = kNaturalOrigin},          // NATDATE
    {.unit = kSecond / 10, .origin = kNaturalOrigin},  // NATTIME
    {.unit = kSecond, .always_utc = true},             // UNIXTIME
    {.unit = 1, .always_utc = true},                   // XTIMESTAMP
}};

const MaskRule& RuleOf(DateTimeMask mask) { return kMasks[static_cast<size_t>(mask)]; }

int64_t FloorDivide(int64_t number, int64_t divisor) {
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}

int64_t ToMoment(const DateTime& time) {
  const absl::CivilSecond civil(time.year, time.month, time.day, time.hour, time.minute,
                                time.second);
  return (civil - kEpoch) * kSecond + time.microsecond;
}

Response FromMoment(Int128 moment, DateTime* time) {
  if (moment < kFirstMoment || moment >= kEndOfTime) return Failure(Fault::kDateTimeRange);
  const int64_t seconds = FloorDivide(static_cast<int64_t>(moment), kSecond);
  const absl::CivilSecond civil = kEpoch + seconds;
  *time = {static_cast<int>(civil.year()),
           civil.month(),
           civil.day(),
           civil.hour(),
           civil.minute(),
           civil.second(),
           static_cast<int>(moment - seconds * kSecond)};
  return {};
}

int TakeDigits(Int128* number, int divisor) {
  const auto digits = static_cast<int>(*number % divisor);
  *number /= divisor;
  return digits;
}

Response Check(const DateTime& time) {
  if (time.year < 1) return Failure(Fault::kYear);
  if (time.month < 1 || time.month > 12) return Failure(Fault::kMonth);
  if (absl::CivilDay(time.year, time.month, time.day).day() != time.day) {
    return Failure(Fault::kDay);
  }
  if (time.hour > 23) return Failure(Fault::kHour);
  if (time.minute > 59) return Failure(Fault::kMinute);
  if (time.second > 59) return Failure(Fault::kSecond);
  return {};
}

Response DecodeDigits(const MaskRule& rule, Int128 number, DateTime* time) {
  if (number < 0) return Failure(Fault::kDateTimeRange);
  if (rule.fraction) time->microsecond = TakeDigits(&number, kSecond);
  if (rule.time) {
    time->second = TakeDigits(&number, 100);
    time->minute = TakeDigits(&number, 100);
    time->hour = TakeDigits(&number, 100);
  }
  if (rule.date) {
    time->day = TakeDigits(&number, 100);
    time->month = TakeDigits(&number, 100);
    time->year = TakeDigits(&number, kLastYear + 1);
  }
  if (number != 0) return Failure(rule.date ? Fault::kYear : Fault::kHour);
  return Check(*time);
}

Response ToLocalTime(const TimeZone& zone, DateTime* time) {
  const int64_t moment = ToMoment(*time);
  return FromMoment(moment + OffsetAt(zone, FloorDivide(moment, kSecond)).total * kSecond, time);
}

// A local time has the offset of the day after or of the day before; around a change it may fit
// both or neither.
Response ToUtc(const TimeZone& zone, const int* daylight, DateTime* time) {
  const int64_t moment = ToMoment(*time);
  const int64_t local = FloorDivide(moment, kSecond);
  bool exists = false;
  for (const int64_t nearby : {local + kSecondsPerDay, local - kSecondsPerDay}) {
    const int guess = OffsetAt(zone, nearby).total;
    const ZoneOffset offset = OffsetAt(zone, local - guess);
    if (offset.total != guess) continue;
    exists = true;
    if (daylight == nullptr || *daylight == offset.daylight) {
      return FromMoment(moment - offset.total * kSecond, time);
    }
  }
  return Failure(exists ? Fault::kDaylightOffset : Fault::kDaylightGap);
}

bool IsUnknown(DateTimeMask mask, Int128 number) { return number == 0 && !ZeroIsValid(mask); }

bool IsLocal(const ValueType& type, DateTimeMask mask) {
  return type.time_zone && !RuleOf(mask).always_utc;
}

}  // namespace

Response DecodeDateTime(DateTimeMask mask, Int128 number, DateTime* time) {
  const MaskRule& rule = RuleOf(mask);
  *time = {};
  if (rule.unit == 0) return DecodeDigits(rule, number, time);
  if (number != static_cast<int64_t>(number)) return Failure(Fault::kDateTimeRange);
  return FromMoment(number * rule.unit + rule.origin, time);
}

Int128 EncodeDateTime(DateTimeMask mask, const DateTime& time) {
  const MaskRule& rule = RuleOf(mask);
  if (rule.unit != 0) return FloorDivide(ToMoment(time) - rule.origin, rule.unit);
  Int128 number = rule.date ? (time.year * 100 + time.month) * 100 + time.day : 0;
  if (rule.time) number = ((number * 100 + time.hour) * 100 + time.minute) * 100 + time.second;
  return rule.fraction ? number * kSecond + time.microsecond : number;
}

bool ZeroIsValid(DateTimeMask mask) {
  return mask == DateTimeMask::kTime || RuleOf(mask).always_utc;
}

bool MasksConvert(DateTimeMask from, DateTimeMask to) {
  return from != DateTimeMask::kNone && to != DateTimeMask::kNone &&
         (from == DateTimeMask::kTime) == (to == DateTimeMask::kTime);
}

Response DateTimeToBuffer(const ValueType& type, DateTimeMask mask, const TimeZone* zone,
                          Int128* number) {
  if (!MasksConvert(type.mask, mask)) return Failure(Fault::kValue);
  if (IsLocal(type, mask) && zone == nullptr) return Failure(Fault::kNoTimeZone);
  if (IsUnknown(type.mask, *number)) return {};
  DateTime time;
  RETURN_IF_FAILED(DecodeDateTime(type.mask, *number, &time));
  if (IsLocal(type, mask)) RETURN_IF_FAILED(ToLocalTime(*zone, &time));
  *number = EncodeDateTime(mask, time);
  return {};
}

Response DateTimeFromBuffer(const ValueType& type, DateTimeMask mask, const TimeZone* zone,
                            const int* daylight, Int128* number) {
  if (!MasksConvert(mask, type.mask)) return Failure(Fault::kValue);
  if (IsLocal(type, mask) && zone == nullptr) return Failure(Fault::kNoTimeZone);
  if (IsUnknown(mask, *number)) return {};
  DateTime time;
  RETURN_IF_FAILED(DecodeDateTime(mask, *number, &time));
  if (IsLocal(type, mask)) RETURN_IF_FAILED(ToUtc(*zone, daylight, &time));
  *number = EncodeDateTime(type.mask, time);
  return {};
}

Response DaylightOffset(const ValueType& type, std::string_view value, const TimeZone* zone,
                        int* seconds) {
  *seconds = 0;
  if (zone == nullptr) return Failure(Fault::kNoTimeZone);
  Int128 number = 0;
  if (!ToInteger(type.format, value, &number)) return Failure(Fault::kDateTimeRange);
  if (IsUnknown(type.mask, number)) return {};
  DateTime time;
  RETURN_IF_FAILED(DecodeDateTime(type.mask, number, &time));
  *seconds = OffsetAt(*zone, FloorDivide(ToMoment(time), kSecond)).daylight;
  return {};
}

Response DateTimeValue(const ValueType& type, int64_t unix_microseconds, std::string* value) {
  DateTime time;
  RETURN_IF_FAILED(FromMoment(unix_microseconds, &time));
  return FromInteger(type, EncodeDateTime(type.mask, time), value);
}

}  // namespace adamini::fdt
