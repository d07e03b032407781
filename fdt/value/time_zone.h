// The offsets of a time zone. Times are seconds since 1970.
#pragma once

#include <cstdint>

#include "fdt/value/settings.h"

namespace adamini::fdt {

struct ZoneOffset {
  int total = 0;     // local time minus UTC
  int daylight = 0;  // the part of it that is daylight saving
};

ZoneOffset OffsetAt(const TimeZone& zone, int64_t utc);

}  // namespace adamini::fdt
