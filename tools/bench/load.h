// Runs a plan's users, each on a thread of its own.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>

#include "tools/bench/latencies.h"
#include "tools/bench/plan.h"

namespace adamini::tools::bench {

struct Tally {
  void Merge(const Tally& other);

  Latencies latencies;               // of the operations that succeeded
  std::map<int, uint64_t> failures;  // by response
  std::string first_failure;         // in words
};

using Tallies = std::array<Tally, kWorkNames.size()>;

// Returns the seconds that it took.
double RunLoad(const Plan& plan, Tallies* tallies);

}  // namespace adamini::tools::bench
