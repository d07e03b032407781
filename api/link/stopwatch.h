#pragma once

#include <cstdint>

namespace adamini::api {

// Measures the command time. Two readings of the system's clock would cost as much as an L2, so it
// counts processor ticks where it can.
class Stopwatch {
 public:
  uint64_t Nanoseconds() const {
    const auto ticks = static_cast<int64_t>(Ticks() - start_);
    return ticks > 0 ? static_cast<int64_t>(static_cast<double>(ticks) * NanosecondsPerTick()) : 0;
  }

 private:
#ifdef __x86_64__
  static uint64_t Ticks() { return __builtin_ia32_rdtsc(); }
#else
  static uint64_t Ticks() { return SteadyNanoseconds(); }
#endif
  static double NanosecondsPerTick() {
    static const double ratio = Calibrate();
    return ratio;
  }
  static uint64_t SteadyNanoseconds();
  static double Calibrate();

  uint64_t start_ = Ticks();
};

}  // namespace adamini::api
