#include "nucleus/clock.h"

#include <ctime>

namespace adamini::nucleus {

Microseconds Clock::Now() const {
  if (const Microseconds fixed = fixed_; fixed != kRunning) return fixed;
  timespec now{};
  clock_gettime(CLOCK_REALTIME, &now);
  return now.tv_sec * kSecond + now.tv_nsec / 1000;
}

}  // namespace adamini::nucleus
