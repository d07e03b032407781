#pragma once

#include <cstdint>

#include "absl/status/statusor.h"
#include "tools/utilities/audit/tokens.h"

namespace adamini::tools {

// In microseconds since 1970 UTC, both included.
struct TimeSpan {
  int64_t first = 0;
  int64_t last = 0;
};

// The day yyyymmdd, the second yyyymmdd/hhmmss or J(yyyyddd hhmmss), or the microsecond of a
// mainframe's clock value X'...'. All are UTC.
absl::StatusOr<TimeSpan> ParseLogTime(Tokens& tokens);

}  // namespace adamini::tools
