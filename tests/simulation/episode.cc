#include "tests/simulation/episode.h"

#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

// Long enough to fill the largest population.
constexpr uint64_t kStepsPerRecord = 40;
constexpr uint64_t kMinSteps = 2000;

struct Step {
  void (*run)(World&);
  int weight;
};

constexpr Step kSteps[] = {
    {Add, 130},
    {Update, 130},
    {Delete, 40},
    {UpdateWithBadValue, 10},
    {HoldRecord, 20},
    {ReleaseRecord, 20},
    {MultiCall, 20},
    {ReadByIsn, 70},
    {ReadWithoutIndicator, 4},
    {ReadInIsnOrder, 30},
    {ReadPhysical, 50},
    {ReadLogical, 70},
    {ReadHistogram, 40},
    {ReleaseSequences, 6},
    {Find, 100},
    {FindWithBadBuffer, 4},
    {FindCoupled, 1},
    {ContinueList, 20},
    {GetNext, 50},
    {CombineLists, 12},
    {SortList, 12},
    {Open, 5},
    {TakeOverFile, 1},
    {Close, 6},
    {EndTransaction, 70},
    {BackOutTransaction, 20},
    {SetSavepoint, 50},
    {BackOutToSavepoint, 40},
    {ReadEtData, 6},
    {Checkpoint, 2},
    {WriteExclusiveCheckpoint, 3},
    {ReadDefinition, 1},
    {PassTime, 3},
    {TakeSnapshot, 4},
    {Restart, 1},
};

// Each episode has a mix of its own, since a fault may need some step to be rare or frequent.
std::vector<void (*)(World&)> Mix(testing::Random& random) {
  std::vector<void (*)(World&)> mix;
  for (const Step& step : kSteps) {
    const int factor = random.Pick(std::array{1, 4, 4, 4, 8});
    mix.insert(mix.end(), static_cast<size_t>(step.weight) * factor, step.run);
  }
  return mix;
}

void TakeStep(World& world, void (*step)(World&)) {
  try {
    step(world);
  } catch (const StepAbandoned&) {
    ++world.tally[{"abandoned step", kOk}];
  }
}

void Run(World& world) {
  CreateDatabase(world);
  const auto mix = Mix(world.random);
  for (uint64_t i = 0; i < kMinSteps + kStepsPerRecord * world.population; ++i) {
    if (world.random.Percent(40)) world.user = world.random.Between(0, Model::kUsers - 1);
    if (world.session().timed_out) {
      LearnOfTimeout(world);
    } else if (!world.session().active && world.random.Percent(70)) {
      Open(world);
    } else {
      TakeStep(world, world.random.Pick(mix));
    }
    std::optional<int64_t>& first_hold = world.session().first_hold;
    if (world.transaction().HeldCount() == 0) {
      first_hold.reset();
    } else if (!first_hold && world.own_rights().has_et_logic()) {
      first_hold = world.now;
    }
  }
  Restart(world);
  DetachAndVerify(world);
}

EpisodeResult Attempt(uint64_t seed, uint64_t print_from_call, Tally& tally) {
  World world(seed, tally);
  world.print_from_call = print_from_call;
  try {
    Run(world);
  } catch (const std::runtime_error& error) {
    return {world.calls, error.what()};
  }
  return {world.calls, ""};
}

}  // namespace

EpisodeResult RunEpisode(uint64_t seed, Tally& tally) {
  EpisodeResult result = Attempt(seed, UINT64_MAX, tally);
  if (!result.failure.empty()) {
    const uint64_t shown = testing::NumberFromEnvironment("ADAMINI_TEST_HISTORY", 20);
    Attempt(seed, result.calls - std::min(result.calls, shown), tally);
  }
  return result;
}

}  // namespace adamini::simulation
