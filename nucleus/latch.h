#pragma once

#include <array>
#include <atomic>
#include <mutex>

namespace adamini::nucleus {

// A reader-writer lock for calls of a few dozen nanoseconds. Readers count themselves in a cache
// line of their own, where a shared counter would make two threads slower than one.
class Latch {
 public:
  // A number for lock_shared(), to be kept by a thread or connection.
  static unsigned NewLane();

  void lock_shared(unsigned lane) {
    lanes_[lane].readers.fetch_add(1);
    if (writing_.load()) WaitForWriter(lane);
  }
  void unlock_shared(unsigned lane) {
    lanes_[lane].readers.fetch_sub(1, std::memory_order_release);
  }

  void lock();
  void unlock() {
    writing_.store(false, std::memory_order_release);
    writer_.unlock();
  }

 private:
  static constexpr unsigned kLanes = 8;  // a writer looks at them all
  struct alignas(64) Lane {
    std::atomic<int> readers = 0;
  };

  void WaitForWriter(unsigned lane);

  std::array<Lane, kLanes> lanes_;
  alignas(64) std::atomic<bool> writing_ = false;
  std::mutex writer_;
};

class SharedLatch {
 public:
  SharedLatch(Latch& latch, unsigned lane) : latch_(latch), lane_(lane) { latch.lock_shared(lane); }
  ~SharedLatch() { latch_.unlock_shared(lane_); }
  SharedLatch(const SharedLatch&) = delete;
  SharedLatch& operator=(const SharedLatch&) = delete;

 private:
  Latch& latch_;
  unsigned lane_;
};

}  // namespace adamini::nucleus
