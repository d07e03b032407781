#include "storage/file/index_probe.h"

#include <algorithm>
#include <cassert>

namespace adamini::storage {
namespace {

// Stands for a leaf's count until its header has arrived. Ascending ISNs fill their leaves.
constexpr uint32_t kFullLeaf = (kBlockSize - sizeof(IndexBlock::Header)) / sizeof(IndexBlock::Slot);
// In a leaf of random ISNs, a guess is rarely out by more slots.
constexpr uint32_t kUsualError = 8;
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
  level == 0 ? AddTargets(root, {0, 0}, isns) : Descend(root, level, {0, 0}, isns);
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
      AddTargets(block.child(next - 1), child, isns.first(count));
    } else {
      Descend(block.child(next - 1), level - 1, child, isns.first(count));
    }
    isns = isns.subspan(count);
  }
}

IndexProbe::Bounds IndexProbe::SpreadOf(const IndexBlock& block, uint32_t first, uint32_t end) {
  return {block.slot(first).isn, block.slot(end - 1).isn + 1};
}

inline void IndexProbe::AddTargets(Rabn leaf, Bounds bounds, std::span<const Isn> isns) {
  Target target{list_.ReadBlock(leaf), bounds, 0, kFullLeaf};
  __builtin_prefetch(target.leaf);
  if (bounds.low == 0 || bounds.high == 0) {
    const IndexBlock block(target.leaf);
    target.first = block.LowerBound(before_);
    target.end = block.LowerBound(after_);
    if (target.first != target.end) target.bounds = SpreadOf(block, target.first, target.end);
  }
  for (const Isn isn : isns) {
    targets_[target_count_++] = target;
    if (target.first == target.end) continue;
    const uint32_t guess =
        Guess(target.first, target.end, target.bounds.low, target.bounds.high, isn);
    const uint32_t from = std::clamp(guess, kUsualError, kFullLeaf - kUsualError) - kUsualError;
    for (uint32_t slot = 0; slot < 2 * kUsualError; slot += kSlotsPerLine) {
      __builtin_prefetch(&IndexBlock(target.leaf).slot(from + slot));
    }
  }
}

inline bool IndexProbe::Hits(const Target& target, Isn isn) {
  const IndexBlock block(target.leaf);
  const uint32_t first = target.first;
  const uint32_t end = std::min(target.end, block.count());
  if (first == end) return false;
  uint32_t slot = Guess(first, end, target.bounds.low, target.bounds.high, isn);
  if (end - first >= 2 * kUsualError) {
    // A binary search around the guess, without branches, leaves the walk nothing to do.
    slot = std::clamp(slot, first + kUsualError, end - kUsualError) - kUsualError;
#pragma GCC unroll 4
    for (uint32_t step = kUsualError; step > 0; step /= 2) {
      slot += step & -static_cast<uint32_t>(block.slot(slot + step).isn <= isn);
    }
  }
  slot = SlotAbove(block, first, end, slot, isn);
  return slot != first && block.slot(slot - 1).isn == isn;
}

}  // namespace adamini::storage
