#pragma once

#include <cstdint>

namespace adamini::api {

// Measures the command time. Two readings of the system's clock would cost as much as an L2, so it
// counts processor ticks where it can.
class Stopwatch {
 public:
  uint64_t Nanoseconds() const {
    const auto ticks = static_cast<int64_t>(Ticks() - start_);
    return ticks > 0 ? ticks * NanosecondsPerTick() >> kFractionBits : 0;
  }

 private:
  // Of the length of a tick. The product holds a call of three days.
  static constexpr int kFractionBits = 16;

#ifdef __x86_64__
  static uint64_t Ticks() { return __builtin_ia32_rdtsc(); }
#else
  static uint64_t Ticks() { return SteadyNanoseconds(); }
#endif
  static uint64_t NanosecondsPerTick() {
    static const auto ratio = static_cast<uint64_t>(Calibrate() * (1 << kFractionBits));
    return ratio;
  }
  static uint64_t SteadyNanoseconds();
  static double Calibrate();

  uint64_t start_ = Ticks();
};

}  // namespace adamini::api
