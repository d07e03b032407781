// What a random test takes from the environment: its seed and how long it runs.
#pragma once

#include <cstdint>

namespace adamini::testing {

// The number in an environment variable, or `otherwise` if it is not set.
uint64_t NumberFromEnvironment(const char* name, uint64_t otherwise);

// ADAMINI_TEST_SEED, or 1. It is printed, so that a failure can be replayed.
uint64_t TestSeed();

// SplitMix64: unlike the standard distributions, it gives the same numbers with every library.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Next();
  uint32_t Below(uint64_t bound) { return Next() % bound; }
  int Between(int low, int high) { return low + static_cast<int>(Below(high - low + 1)); }
  bool Percent(uint32_t chance) { return Below(100) < chance; }

  template <typename Choices>
  const auto& Pick(const Choices& choices) {
    return choices[Below(choices.size())];
  }

 private:
  uint64_t state_;
};

}  // namespace adamini::testing
