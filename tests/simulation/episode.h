// One run of the simulation, from an empty database to its last check.
#pragma once

#include <cstdint>
#include <string>

#include "tests/simulation/world.h"

namespace adamini::simulation {

struct EpisodeResult {
  uint64_t calls = 0;
  std::string failure;  // Empty if every answer was the model's.
};

// The seed decides everything: the kind of database, its parameters, the data and the steps.
// After a failure the episode is run again, printing the calls that led up to it.
EpisodeResult RunEpisode(uint64_t seed, Tally& tally);

}  // namespace adamini::simulation
