#include "tools/bench/latencies.h"

#include <algorithm>
#include <bit>

namespace adamini::tools::bench {

void Latencies::Add(uint64_t nanoseconds) {
  const int dropped_bits =
      std::max(static_cast<int>(std::bit_width(nanoseconds)) - kPrecision - 1, 0);
  ++buckets_[(dropped_bits << kPrecision) + (nanoseconds >> dropped_bits)];
  ++count_;
  longest_ = std::max(longest_, nanoseconds);
}

void Latencies::Merge(const Latencies& other) {
  for (size_t i = 0; i < buckets_.size(); ++i) buckets_[i] += other.buckets_[i];
  count_ += other.count_;
  longest_ = std::max(longest_, other.longest_);
}

uint64_t Latencies::Percentile(double fraction) const {
  uint64_t seen = 0;
  for (size_t i = 0; i < buckets_.size(); ++i) {
    seen += buckets_[i];
    if (seen == 0 || static_cast<double>(seen) < fraction * static_cast<double>(count_)) continue;
    const size_t dropped_bits = std::max<size_t>(i >> kPrecision, 1) - 1;
    return std::min(((i - (dropped_bits << kPrecision) + 1) << dropped_bits) - 1, longest_);
  }
  return longest_;
}

}  // namespace adamini::tools::bench
