#include <cstdio>

#include "tests/simulation/episode.h"
#include "tests/support/catch.h"

namespace adamini::simulation {
namespace {

constexpr uint64_t kShortFormCalls = 25000;

// A run that met none of these would prove little.
constexpr std::pair<std::string_view, int> kMustOccur[] = {
    {"A1", kOk},
    {"A1", kLinux.duplicate},
    {"A1", kNotHeld},
    {"A1", kHeldByOther},
    {"BT", kOk},
    {"C1", kOk},
    {"CL", kOk},
    {"E1", kOk},
    {"ET", kOk},
    {"ET", kBackedOut},
    {"L1", kEnd},
    {"L2", kEnd},
    {"L3", kEnd},
    {"L4", kHeldByOther},
    {"L5", kOk},
    {"L6", kOk},
    {"L9", kEnd},
    {"N1", kLinux.duplicate},
    {"N2", kOk},
    {"RE", kOk},
    {"RI", kNoRecord},
    {"S1", kOk},
    {"S2", kOk},
    {"S4", kOk},
    {"S8", kOk},
    {"S9", kOk},
    {"S5", kBadCommand},
    {"MC", kOk},
    {"MC", kSubcommandFailed},
    {"C3", kOk},
    {"C3", kBadCommand},
    {"C5", kOk},
    {"LF", kOk},
    {"RC", kOk},
    {"HI", kOk},
    {"A4", kOk},
    {"E4", kOk},
    {"OP", kFileInUse},
    {"A1", kBadFile},
    {"A1", kAccessOnly},
    {"L1", kNoConversion},
    {"N1", kMainframe.duplicate},
    {"option Q", kOk},
    {"update without ET logic", kOk},
};

TEST_CASE("A brute-force model predicts every answer to several users") {
  const uint64_t wanted = testing::NumberFromEnvironment("ADAMINI_TEST_CALLS", kShortFormCalls);
  Tally tally;
  uint64_t calls = 0;
  unsigned episodes = 0;
  for (uint64_t seed = testing::TestSeed(); calls < wanted; ++seed, ++episodes) {
    const EpisodeResult result = RunEpisode(seed, tally);
    INFO("call " << result.calls << " of ADAMINI_TEST_SEED=" << seed);
    if (!result.failure.empty()) FAIL(result.failure);
    calls += result.calls;
  }
  std::printf("%s calls in %u episodes\n", std::to_string(calls).c_str(), episodes);
  if (wanted < kShortFormCalls) return;
  for (const auto& outcome : kMustOccur) {
    INFO(outcome.first << " with response " << outcome.second);
    CHECK(tally[outcome] > 0);
  }
}

}  // namespace
}  // namespace adamini::simulation
