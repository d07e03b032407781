#include "nucleus/latch.h"

#include <chrono>
#include <thread>

namespace adamini::nucleus {
namespace {

// Most readers leave within the spins; one that searches a whole file is waited for asleep.
constexpr int kSpins = 2000;
constexpr int kYields = 100;

void Pause(int attempt) {
  if (attempt < kSpins) return;
  if (attempt < kSpins + kYields) return std::this_thread::yield();
  std::this_thread::sleep_for(std::chrono::microseconds(100));
}

}  // namespace

unsigned Latch::NewLane() {
  static std::atomic<unsigned> next = 0;
  return next++ % kLanes;
}

void Latch::lock() {
  writer_.lock();
  writing_.store(true);
  for (const Lane& lane : lanes_) {
    for (int attempt = 0; lane.readers.load() != 0; ++attempt) Pause(attempt);
  }
}

[[gnu::noinline]] void Latch::WaitForWriter(unsigned lane) {
  unlock_shared(lane);
  const std::lock_guard queued(writer_);
  lanes_[lane].readers.fetch_add(1);
}

}  // namespace adamini::nucleus
