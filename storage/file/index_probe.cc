#include "storage/file/index_probe.h"

#include <algorithm>
#include <cassert>

namespace adamini::storage {
namespace {

// Stands for a leaf's count until its header has arrived.
constexpr uint32_t kWholeLeaf = UINT32_MAX;
constexpr uint32_t kSlotsPerLine = 4;

// The first slot from `first` on whose ISN is above `isn`, or `end`. No branch depends on an ISN.
uint32_t SlotAbove(const IndexBlock& block, uint32_t first, uint32_t end, Isn isn) {
  if (first == end) return end;
  for (uint32_t left = end - first; left > 1; left -= left / 2) {
    first += left / 2 & -static_cast<uint32_t>(block.slot(first + left / 2).isn <= isn);
  }
  return first + static_cast<uint32_t>(block.slot(first).isn <= isn);
}

}  // namespace

uint64_t IndexProbe::Find(std::span<const Isn> isns) {
  assert(isns.size() <= kMaxIsns);
  const Rabn root = list_.state().root;
  if (root == 0) return 0;
  target_count_ = 0;
  Descend(root, IndexBlock(list_.ReadBlock(root)).header().level, {0, 0}, isns);
  for (size_t i = 0; i < isns.size(); ++i) Aim(targets_[i], isns[i]);
  uint64_t found = 0;
  for (size_t i = 0; i < isns.size(); ++i) {
    found |= static_cast<uint64_t>(Hits(targets_[i], isns[i])) << i;
  }
  return found;
}

void IndexProbe::Descend(Rabn rabn, uint32_t level, Bounds bounds, std::span<const Isn> isns) {
  const char* const bytes = list_.ReadBlock(rabn);
  if (level == 0) {
    std::fill_n(&targets_[target_count_], isns.size(), TargetIn(bytes, bounds));
    target_count_ += isns.size();
    return;
  }
  // The slots from `first` to below `end` have the value. Slot 0 has no entry that counts.
  const IndexBlock block(bytes);
  const uint32_t first = bounds.low != 0 ? 1 : block.LowerBound(before_, 1);
  const uint32_t end = bounds.high != 0 ? block.count() : block.LowerBound(after_, 1);
  while (!isns.empty()) {
    const uint32_t next = SlotAbove(block, first, end, isns[0]);
    const Bounds child{next == first ? bounds.low : block.slot(next - 1).isn,
                       next == end ? bounds.high : block.slot(next).isn};
    size_t count = next == end ? isns.size() : 1;
    while (count < isns.size() && isns[count] < child.high) ++count;
    Descend(block.child(next - 1), level - 1, child, isns.first(count));
    isns = isns.subspan(count);
  }
}

IndexProbe::Target IndexProbe::TargetIn(const char* leaf, Bounds bounds) const {
  __builtin_prefetch(leaf);
  if (bounds.low != 0 && bounds.high != 0) return {leaf, bounds, 0, kWholeLeaf, 0};
  const IndexBlock block(leaf);
  const uint32_t first = block.LowerBound(before_);
  const uint32_t end = block.LowerBound(after_);
  if (first != end) bounds = {block.slot(first).isn, block.slot(end - 1).isn + 1};
  return {leaf, bounds, first, end, 0};
}

// As if the leaf's ISNs were evenly spread. A bad guess costs at most a walk through the leaf.
void IndexProbe::Aim(Target& target, Isn isn) {
  const IndexBlock block(target.leaf);
  target.end = std::min(target.end, block.count());
  if (target.first == target.end) return;
  const auto [low, high] = target.bounds;
  const uint64_t past = std::clamp(isn, low, high - 1) - low;
  target.guess = target.first + past * (target.end - target.first) / (high - low);
  __builtin_prefetch(&block.slot(target.guess));
  __builtin_prefetch(&block.slot(target.guess - std::min(target.guess, kSlotsPerLine)));
  __builtin_prefetch(&block.slot(std::min(target.guess + kSlotsPerLine, target.end - 1)));
}

bool IndexProbe::Hits(const Target& target, Isn isn) {
  if (target.first == target.end) return false;
  const IndexBlock block(target.leaf);
  uint32_t slot = target.guess;
  while (slot > target.first && block.slot(slot).isn > isn) --slot;
  while (slot + 1 < target.end && block.slot(slot).isn < isn) ++slot;
  return block.slot(slot).isn == isn;
}

}  // namespace adamini::storage
