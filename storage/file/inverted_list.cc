#include "storage/file/inverted_list.h"

#include <algorithm>
#include <cassert>

namespace adamini::storage {
namespace {

using Items = std::span<const IndexBlock::Item>;

// How many of the items, among which `added` is new, stay in the block.
size_t SplitPoint(Items items, size_t added) {
  // Where entries arrive in ascending order, an even split would leave blocks half empty for good.
  if (added + 1 == items.size()) return added;
  const size_t half = items.size() / 2;
  const bool ends_long_run = added >= half && half > 1 &&
                             items[added - half].entry.SameValue(items[added].entry) &&
                             !items[added + 1].entry.SameValue(items[added].entry);
  if (ends_long_run && IndexBlock::SizeOf(items.first(added + 1)) <= kBlockSize) return added + 1;

  size_t point = half;
  while (IndexBlock::SizeOf(items.first(point)) > kBlockSize) --point;
  while (IndexBlock::SizeOf(items.subspan(point)) > kBlockSize) ++point;
  return point;
}

}  // namespace

bool InvertedList::Cursor::Start(const InvertedList& list) {
  list_ = &list;
  version_ = list.space_.version();
  leaf_ = nullptr;
  if (list.state_.root == 0) return false;
  top_ = IndexBlock(list.space_.ReadBlock(list.state_.root)).header().level;
  return true;
}

// Ends where `wanted` is or belongs, which may be just past the last entry of a block.
void InvertedList::Cursor::Descend(const InvertedList& list, const IndexEntry& wanted) {
  if (!Start(list)) return;
  Rabn rabn = list.state_.root;
  for (uint32_t level = top_; level > 0; --level) {
    const IndexBlock block(list.space_.ReadBlock(rabn));
    path_[level] = {rabn, block.ChildFor(wanted)};
    rabn = block.child(path_[level].position);
  }
  leaf_ = list.space_.ReadBlock(rabn);
  path_[0] = {rabn, IndexBlock(leaf_).LowerBound(wanted)};
}

void InvertedList::Cursor::DescendEdge(uint32_t level, Rabn rabn, bool first) {
  for (;; --level) {
    leaf_ = list_->space_.ReadBlock(rabn);
    const IndexBlock block(leaf_);
    path_[level] = {rabn, first ? 0 : block.count() - 1};
    if (level == 0) return;
    rabn = block.child(path_[level].position);
  }
}

void InvertedList::Cursor::Seek(const InvertedList& list, const IndexEntry& wanted) {
  Descend(list, wanted);
  if (valid() && path_[0].position == IndexBlock(leaf_).count()) NextBlock();
}

void InvertedList::Cursor::SeekBelow(const InvertedList& list, const IndexEntry& wanted) {
  Descend(list, wanted);
  if (valid()) Previous();
}

void InvertedList::Cursor::SeekFirst(const InvertedList& list) {
  if (Start(list)) DescendEdge(top_, list.state_.root, true);
}

void InvertedList::Cursor::SeekLast(const InvertedList& list) {
  if (Start(list)) DescendEdge(top_, list.state_.root, false);
}

[[gnu::noinline]] void InvertedList::Cursor::NextBlock() {
  leaf_ = nullptr;
  for (uint32_t level = 1; level <= top_; ++level) {
    const IndexBlock block = BlockAt(level);
    if (path_[level].position + 1 == block.count()) continue;
    return DescendEdge(level - 1, block.child(++path_[level].position), true);
  }
}

[[gnu::noinline]] void InvertedList::Cursor::PreviousBlock() {
  leaf_ = nullptr;
  for (uint32_t level = 1; level <= top_; ++level) {
    if (path_[level].position == 0) continue;
    return DescendEdge(level - 1, BlockAt(level).child(--path_[level].position), false);
  }
}

uint32_t InvertedList::Cursor::PositionOf(const IndexEntry* end) const {
  const IndexBlock block(leaf_);
  if (end == nullptr) return block.count();
  // Short ranges are the usual case, and their end is in the cache line at hand.
  const uint32_t next = path_[0].position + 1;
  if (!(entry() < *end)) return path_[0].position;
  if (next == block.count() || !(block.entry(next) < *end)) return next;
  if (block.entry(block.count() - 1) < *end) return block.count();
  return block.LowerBound(*end, next);
}

uint64_t InvertedList::Cursor::Skip(const IndexEntry* end, uint64_t limit) {
  uint64_t passed = 0;
  for (; valid() && passed <= limit; NextBlock()) {
    const uint32_t stop = PositionOf(end);
    passed += stop - path_[0].position;
    path_[0].position = stop;
    if (stop < IndexBlock(leaf_).count()) break;
  }
  return passed;
}

void InvertedList::Cursor::Collect(const IndexEntry* end, std::vector<Isn>* isns) {
  for (; valid(); NextBlock()) {
    const IndexBlock block(leaf_);
    const uint32_t stop = PositionOf(end);
    for (uint32_t& i = path_[0].position; i < stop; ++i) isns->push_back(block.slot(i).isn);
    if (stop < block.count()) break;
  }
}

bool InvertedList::Contains(const IndexEntry& entry) const {
  Cursor cursor;
  cursor.Seek(*this, entry);
  return cursor.valid() && cursor.entry() == entry;
}

bool InvertedList::Insert(const IndexEntry& entry) {
  Cursor path;
  path.SeekLast(*this);
  if (path.valid() && path.entry() < entry) {
    ++path.path_[0].position;  // a loader's entries ascend, and need no search
  } else {
    if (state_.root == 0) Fill(state_.root = Allocate(), 0, {});
    path.Descend(*this, entry);
  }
  const uint32_t position = path.path_[0].position;
  if (position < IndexBlock(path.leaf_).count() && path.entry() == entry) return false;
  InsertAt(path, 0, position, {entry});
  ++state_.entry_count;
  return true;
}

void InvertedList::InsertAt(const Cursor& path, uint32_t level, uint32_t position,
                            const IndexBlock::Item& item) {
  char* block = space_.ChangeBlock(path.path_[level].rabn);
  if (!IndexBlock::Insert(block, position, item)) Split(path, level, position, item);
}

void InvertedList::Split(const Cursor& path, uint32_t level, uint32_t position,
                         const IndexBlock::Item& item) {
  const Rabn rabn = path.path_[level].rabn;
  alignas(IndexBlock::Slot) char copy[kBlockSize];  // the items refer to it
  std::memcpy(copy, space_.ReadBlock(rabn), kBlockSize);
  std::vector<IndexBlock::Item> items = IndexBlock(copy).Items();
  items.insert(items.begin() + position, item);
  // Dropping the tails of removed entries may be enough.
  if (IndexBlock::SizeOf(items) <= kBlockSize) return Fill(rabn, level, items);

  const size_t point = SplitPoint(items, position);
  const IndexBlock::Item right{items[point].entry, Allocate()};
  Fill(rabn, level, Items(items).first(point));
  Fill(right.child, level, Items(items).subspan(point));
  if (level < path.top_) {
    return InsertAt(path, level + 1, path.path_[level + 1].position + 1, right);
  }
  assert(level + 1 < Cursor::kMaxLevels);
  const IndexBlock::Item halves[] = {{IndexEntry(), rabn}, right};
  Fill(state_.root = Allocate(), level + 1, halves);
}

void InvertedList::Fill(Rabn rabn, uint32_t level, Items items) {
  char* block = space_.ChangeBlock(rabn);
  IndexBlock::Format(block, level);
  for (uint32_t i = 0; i < items.size(); ++i) {
    [[maybe_unused]] const bool fits = IndexBlock::Insert(block, i, items[i]);
    assert(fits);
  }
}

// Blocks are freed when empty and never merged; ADAORD compacts a list.
bool InvertedList::Remove(const IndexEntry& entry) {
  Cursor path;
  path.Seek(*this, entry);
  if (!path.valid() || !(path.entry() == entry)) return false;
  --state_.entry_count;
  for (uint32_t level = 0; level <= path.top_; ++level) {
    char* block = space_.ChangeBlock(path.path_[level].rabn);
    IndexBlock::Remove(block, path.path_[level].position);
    if (IndexBlock(block).count() > 0) return true;
    Free(path.path_[level].rabn);
  }
  state_.root = 0;
  return true;
}

Rabn InvertedList::Allocate() {
  const Rabn rabn = state_.first_free;
  if (rabn != 0) {
    state_.first_free = IndexBlock(space_.ReadBlock(rabn)).header().next_free;
    return rabn;
  }
  space_.CreateBlock(state_.block_count + 1);
  return ++state_.block_count;
}

void InvertedList::Free(Rabn rabn) {
  reinterpret_cast<IndexBlock::Header*>(space_.ChangeBlock(rabn))->next_free = state_.first_free;
  state_.first_free = rabn;
}

}  // namespace adamini::storage
