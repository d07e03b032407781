#include "tests/crash/tellers.h"

#include <thread>

namespace adamini::crash {

int RunInTurns(uint64_t seed, uint64_t steps, Progress& progress) {
  testing::Random random(seed);
  std::vector<Teller> tellers;
  tellers.reserve(kTellers);
  for (int number = 0; number < kTellers; ++number)
    tellers.emplace_back(number, random.Next(), progress);
  for (; steps > 0; --steps) {
    if (const int response = tellers[random.Below(kTellers)].Step()) return response;
  }
  return 0;
}

int RunInThreads(uint64_t seed, uint64_t steps, Progress& progress) {
  std::atomic<int> failure = 0;
  std::vector<std::thread> threads;
  threads.reserve(kTellers);
  for (int number = 0; number < kTellers; ++number) {
    threads.emplace_back([&, number] {
      Teller teller(number, seed * kTellers + number, progress);
      for (uint64_t step = 0; step < steps / kTellers && failure == 0; ++step) {
        if (const int response = teller.Step()) failure = response;
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  return failure;
}

}  // namespace adamini::crash
