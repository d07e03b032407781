// The subcodes of response 55.
#pragma once

#include <cstdint>

#include "fdt/response.h"

namespace adamini::fdt {

enum class ConversionFault : uint16_t {
  kValue = 0,
  kTruncation = 1,
  kNoConversionField = 5,
  kLengthForEncoding = 6,
  kFormatsOnRead = 7,
  kCountTooNarrow = 9,
  kNullWithoutIndicator = 10,
  kDateTimeRange = 21,
  kDaylightGap = 22,
  kYear = 23,
  kMonth = 24,
  kDay = 25,
  kHour = 26,
  kMinute = 27,
  kSecond = 28,
  kNoTimeZone = 30,
  kDaylightOffset = 31,
  kVariableTooLong = 255,
};

constexpr Response Failure(ConversionFault fault) {
  return {Rsp::kConversion, static_cast<uint16_t>(fault)};
}

}  // namespace adamini::fdt
