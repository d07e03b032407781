// On ICU, which carries its own zone data and knows how much of an offset is daylight saving.
#include "fdt/value/time_zone.h"

#include <unicode/timezone.h>

#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace adamini::fdt {

class TimeZone {
 public:
  std::unique_ptr<const icu::TimeZone> rules;
};

const TimeZone* FindTimeZone(std::string_view name) {
  static std::mutex mutex;
  static auto& known = *new std::map<icu::UnicodeString, TimeZone>;

  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeString id;
  UBool is_named = false;  // rather than an offset, such as GMT+1:23
  icu::TimeZone::getCanonicalID(icu::UnicodeString::fromUTF8(name), id, is_named, status);
  if (U_FAILURE(status) || !is_named) return nullptr;

  const std::lock_guard lock(mutex);
  TimeZone& zone = known[id];
  if (zone.rules == nullptr) zone.rules.reset(icu::TimeZone::createTimeZone(id));
  return &zone;
}

ZoneOffset OffsetAt(const TimeZone& zone, int64_t utc) {
  constexpr int kMilliseconds = 1000;
  UErrorCode status = U_ZERO_ERROR;
  int32_t standard = 0;
  int32_t daylight = 0;
  zone.rules->getOffset(static_cast<UDate>(utc) * kMilliseconds, /*local=*/false, standard,
                        daylight, status);
  return {(standard + daylight) / kMilliseconds, daylight / kMilliseconds};
}

}  // namespace adamini::fdt
