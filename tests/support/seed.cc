#include "tests/support/seed.h"

#include <cstdio>
#include <cstdlib>
#include <string>

namespace adamini::testing {

uint64_t NumberFromEnvironment(const char* name, uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoull(text);
}

uint64_t TestSeed() {
  const uint64_t seed = NumberFromEnvironment("ADAMINI_TEST_SEED", 1);
  std::printf("ADAMINI_TEST_SEED=%s\n", std::to_string(seed).c_str());
  std::fflush(stdout);
  return seed;
}

uint64_t Random::Next() {
  uint64_t bits = state_ += 0x9E3779B97F4A7C15;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

}  // namespace adamini::testing
