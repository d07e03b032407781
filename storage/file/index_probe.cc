#include "storage/file/index_probe.h"

#include <algorithm>
#include <cassert>

namespace adamini::storage {
namespace {

// Stands for a leaf's count until its header has arrived.
constexpr uint32_t kWholeLeaf = UINT32_MAX;
constexpr uint32_t kSlotsPerLine = 4;

// Where `isn` would be if the ISNs from `low` to below `high` were evenly spread over the slots
// from `first` to below `end`. A bad guess costs at most a walk through the block.
uint32_t Guess(uint32_t first, uint32_t end, Isn low, Isn high, Isn isn) {
  const uint64_t past = std::clamp(isn, low, high - 1) - low;
  return first + past * (end - first) / (high - low);
}

// The first slot from `first` on whose ISN is above `isn`, or `end`.
uint32_t SlotAbove(const IndexBlock& block, uint32_t first, uint32_t end, uint32_t guess, Isn isn) {
  while (guess > first && block.slot(guess).isn > isn) --guess;
  while (guess < end && block.slot(guess).isn <= isn) ++guess;
  return guess;
}

}  // namespace

uint64_t IndexProbe::Find(std::span<const Isn> isns) {
  assert(isns.size() <= kMaxIsns);
  const Rabn root = list_.state().root;
  if (root == 0) return 0;
  target_count_ = 0;
  const uint32_t level = IndexBlock(list_.ReadBlock(root)).header().level;
  level == 0 ? AddTargets(root, {0, 0}, isns.size()) : Descend(root, level, {0, 0}, isns);
  for (size_t i = 0; i < isns.size(); ++i) Aim(targets_[i], isns[i]);
  uint64_t found = 0;
  for (size_t i = 0; i < isns.size(); ++i) {
    found |= static_cast<uint64_t>(Hits(targets_[i], isns[i])) << i;
  }
  return found;
}

void IndexProbe::Descend(Rabn rabn, uint32_t level, Bounds bounds, std::span<const Isn> isns) {
  // The slots from `first` to below `end` have the value. Slot 0 has no entry that counts.
  const IndexBlock block(list_.ReadBlock(rabn));
  const uint32_t first = bounds.low != 0 ? 1 : block.LowerBound(before_, 1);
  const uint32_t end = bounds.high != 0 ? block.count() : block.LowerBound(after_, 1);
  const Bounds spread = first == end ? Bounds{1, 2} : SpreadOf(block, first, end);
  while (!isns.empty()) {
    const uint32_t guess = Guess(first, end, spread.low, spread.high, isns[0]);
    const uint32_t next = SlotAbove(block, first, end, guess, isns[0]);
    const Bounds child{next == first ? bounds.low : block.slot(next - 1).isn,
                       next == end ? bounds.high : block.slot(next).isn};
    size_t count = next == end ? isns.size() : 1;
    while (count < isns.size() && isns[count] < child.high) ++count;
    if (level == 1) {
      AddTargets(block.child(next - 1), child, count);
    } else {
      Descend(block.child(next - 1), level - 1, child, isns.first(count));
    }
    isns = isns.subspan(count);
  }
}

IndexProbe::Bounds IndexProbe::SpreadOf(const IndexBlock& block, uint32_t first, uint32_t end) {
  return {block.slot(first).isn, block.slot(end - 1).isn + 1};
}

inline void IndexProbe::AddTargets(Rabn leaf, Bounds bounds, size_t count) {
  Target target{list_.ReadBlock(leaf), bounds, 0, kWholeLeaf, 0};
  __builtin_prefetch(target.leaf);
  if (bounds.low == 0 || bounds.high == 0) {
    const IndexBlock block(target.leaf);
    target.first = block.LowerBound(before_);
    target.end = block.LowerBound(after_);
    if (target.first != target.end) target.bounds = SpreadOf(block, target.first, target.end);
  }
  for (; count > 0; --count) targets_[target_count_++] = target;
}

inline void IndexProbe::Aim(Target& target, Isn isn) {
  const IndexBlock block(target.leaf);
  target.end = std::min(target.end, block.count());
  if (target.first == target.end) return;
  target.guess = Guess(target.first, target.end, target.bounds.low, target.bounds.high, isn);
  __builtin_prefetch(&block.slot(target.guess));
  __builtin_prefetch(&block.slot(target.guess - std::min(target.guess, kSlotsPerLine)));
  __builtin_prefetch(&block.slot(std::min(target.guess + kSlotsPerLine, target.end - 1)));
}

inline bool IndexProbe::Hits(const Target& target, Isn isn) {
  if (target.first == target.end) return false;
  const IndexBlock block(target.leaf);
  const uint32_t next = SlotAbove(block, target.first, target.end, target.guess, isn);
  return next != target.first && block.slot(next - 1).isn == isn;
}

}  // namespace adamini::storage
