// Tests many ISNs at once against one value of an inverted list.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "storage/file/inverted_list.h"

namespace adamini::storage {

// Among the entries of one value only the ISN differs, so the way down needs no comparison of
// values but at the edges. The leaves are all fetched together, not one wait after another.
class IndexProbe {
 public:
  static constexpr size_t kMaxIsns = 64;

  // Refers to `list` and `value`.
  IndexProbe(const InvertedList& list, std::string_view value, uint16_t occurrence)
      : list_(list), before_(value, occurrence, 0), after_(value, occurrence, UINT32_MAX) {}

  // Bit i is set if the value has `isns[i]`. They ascend, and are at most kMaxIsns.
  uint64_t Find(std::span<const Isn> isns);

 private:
  // A block's entries have the value and ISNs from `low` to below `high`. A bound of 0 says that
  // the block may hold other values on that side.
  struct Bounds {
    Isn low;
    Isn high;
  };
  // Where one ISN would be: in the slots from `first` to below `end`.
  struct Target {
    const char* leaf;
    Bounds bounds;
    uint32_t first;
    uint32_t end;
  };

  void Descend(Rabn rabn, uint32_t level, Bounds bounds, std::span<const Isn> isns);
  void AddTargets(Rabn leaf, Bounds bounds, std::span<const Isn> isns);
  static Bounds SpreadOf(const IndexBlock& block, uint32_t first, uint32_t end);
  static bool Hits(const Target& target, Isn isn);

  const InvertedList& list_;
  const IndexEntry before_;
  const IndexEntry after_;
  std::array<Target, kMaxIsns> targets_;
  size_t target_count_ = 0;
};

}  // namespace adamini::storage
