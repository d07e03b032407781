#pragma once

#include <atomic>
#include <cstdint>

namespace adamini::nucleus {

// Microseconds since 1970 UTC, or a span of them.
using Microseconds = int64_t;
inline constexpr Microseconds kSecond = 1'000'000;

// The time of day for time limits and system fields: the system's, until a test fixes it.
class Clock {
 public:
  Microseconds Now() const;
  void Set(Microseconds time) { fixed_ = time; }
  void Release() { fixed_ = kRunning; }

 private:
  static constexpr Microseconds kRunning = INT64_MIN;
  std::atomic<Microseconds> fixed_ = kRunning;
};

}  // namespace adamini::nucleus
