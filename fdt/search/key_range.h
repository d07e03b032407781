// Ranges of keys (fdt/descriptor/key.h), and sets of them.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

namespace adamini::fdt {

struct KeyBound {
  std::string_view key;
  bool bounded = false;   // false: the range has no end on this side
  bool included = false;  // whether `key` itself is in the range
};

struct KeyRange {
  KeyBound low;
  KeyBound high;

  bool is_single_key() const { return low.included && high.included && low.key == high.key; }
  bool empty() const;
  bool StartsAfter(std::string_view key) const;
  bool EndsBefore(std::string_view key) const;
};

// `ranges` are sorted and disjoint.
bool Contains(std::span<const KeyRange> ranges, std::string_view key);

// Makes the ranges from `first` on sorted, disjoint and not empty, and keeps their union.
void Unite(std::vector<KeyRange>& ranges, size_t first);

// Replaces the ranges from `first` on with what the first of them holds and the others do not.
void Subtract(std::vector<KeyRange>& ranges, size_t first);

}  // namespace adamini::fdt
