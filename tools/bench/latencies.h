// Counts of durations, in constant memory. Each is kept to within 1/64 of its value.
#pragma once

#include <array>
#include <cstdint>

namespace adamini::tools::bench {

class Latencies {
 public:
  void Add(uint64_t nanoseconds);
  void Merge(const Latencies& other);

  uint64_t count() const { return count_; }
  // The least duration that at least this fraction of all do not exceed, rounded up.
  uint64_t Percentile(double fraction) const;

 private:
  // Each power of two is split into 2^kPrecision buckets.
  static constexpr int kPrecision = 6;

  std::array<uint64_t, (64 - kPrecision + 1) << kPrecision> buckets_{};
  uint64_t count_ = 0;
  uint64_t longest_ = 0;
};

}  // namespace adamini::tools::bench
