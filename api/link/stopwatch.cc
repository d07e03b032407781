#include "api/link/stopwatch.h"

#include <algorithm>
#include <array>
#include <chrono>

namespace adamini::api {

uint64_t Stopwatch::SteadyNanoseconds() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The median of a few short spans, any one of which an interrupt can spoil.
[[gnu::cold, gnu::noinline]] double Stopwatch::Calibrate() {
  constexpr uint64_t kSpan = 20'000;
  std::array<double, 5> ratios{};
  for (double& ratio : ratios) {
    const uint64_t start = SteadyNanoseconds();
    const uint64_t ticks = Ticks();
    uint64_t elapsed = 0;
    while (elapsed < kSpan) elapsed = SteadyNanoseconds() - start;
    ratio = static_cast<double>(elapsed) / static_cast<double>(Ticks() - ticks);
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios[ratios.size() / 2];
}

}  // namespace adamini::api
