// Ways to run the ledger's tellers on the attached database.
#pragma once

#include <cstdint>

#include "tests/crash/ledger.h"

namespace adamini::crash {

// Both stop after `steps` in all, or at a response other than 0, which they return. Transactions
// that are open then stay open.

// One thread plays all tellers, in an order that the seed decides.
int RunInTurns(uint64_t seed, uint64_t steps, Progress& progress);

// Each teller has a thread.
int RunInThreads(uint64_t seed, uint64_t steps, Progress& progress);

}  // namespace adamini::crash
