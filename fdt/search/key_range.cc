#include "fdt/search/key_range.h"

#include <algorithm>

#include "fdt/descriptor/key.h"

namespace adamini::fdt {
namespace {

// A place between keys: before all, just before or after one, or after all.
struct Cut {
  int infinity;  // -1, 0 or 1
  std::string_view key;
  bool after;
};

Cut Start(const KeyRange& r) { return {r.low.bounded ? 0 : -1, r.low.key, !r.low.included}; }
Cut End(const KeyRange& r) { return {r.high.bounded ? 0 : 1, r.high.key, r.high.included}; }

bool operator<(const Cut& left, const Cut& right) {
  if (left.infinity != 0 || right.infinity != 0) return left.infinity < right.infinity;
  const int order = CompareKeys(left.key, right.key);
  return order != 0 ? order < 0 : !left.after && right.after;
}

// The same cut as a bound of the range on its other side.
KeyBound Opposite(const KeyBound& bound) { return {bound.key, true, !bound.included}; }

}  // namespace

bool KeyRange::empty() const { return !(Start(*this) < End(*this)); }
bool KeyRange::StartsAfter(std::string_view key) const { return Cut{0, key, false} < Start(*this); }
bool KeyRange::EndsBefore(std::string_view key) const { return End(*this) < Cut{0, key, true}; }

bool Contains(std::span<const KeyRange> ranges, std::string_view key) {
  const auto range = std::partition_point(ranges.begin(), ranges.end(),
                                          [&](const KeyRange& r) { return r.EndsBefore(key); });
  return range != ranges.end() && !range->StartsAfter(key);
}

void Unite(std::vector<KeyRange>& ranges, size_t first) {
  std::sort(ranges.begin() + static_cast<ptrdiff_t>(first), ranges.end(),
            [](const KeyRange& a, const KeyRange& b) { return Start(a) < Start(b); });
  size_t end = first;
  for (size_t i = first; i < ranges.size(); ++i) {
    if (ranges[i].empty()) continue;
    if (end == first || End(ranges[end - 1]) < Start(ranges[i])) {
      ranges[end++] = ranges[i];
    } else if (End(ranges[end - 1]) < End(ranges[i])) {
      ranges[end - 1].high = ranges[i].high;
    }
  }
  ranges.resize(end);
}

void Subtract(std::vector<KeyRange>& ranges, size_t first) {
  KeyRange rest = ranges[first];
  Unite(ranges, first + 1);
  size_t end = first;
  bool has_rest = true;
  for (size_t i = first + 1; i < ranges.size() && has_rest; ++i) {
    const KeyRange hole = ranges[i];
    if (!(Start(hole) < End(rest))) break;
    if (Start(rest) < Start(hole)) ranges[end++] = {rest.low, Opposite(hole.low)};
    has_rest = hole.high.bounded;
    if (Start(rest) < End(hole)) rest.low = Opposite(hole.high);
  }
  if (has_rest && !rest.empty()) ranges[end++] = rest;
  ranges.resize(end);
}

}  // namespace adamini::fdt
