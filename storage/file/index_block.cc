#include "storage/file/index_block.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace adamini::storage {
namespace {

constexpr size_t kHeadSize = sizeof(uint64_t);

// The order of entries that have no tails, as one number.
__extension__ using Rank = unsigned __int128;
Rank RankOf(const IndexBlock::Slot& slot) {
  return Rank{slot.head} << 64 | (uint64_t{slot.occurrence} << 32 | slot.isn);
}

size_t TailSize(const IndexBlock::Item& item) {
  if (item.child == 0 && item.entry.tail.empty()) return 0;
  return (item.child != 0 ? sizeof(Rabn) : 0) + sizeof(uint16_t) + item.entry.tail.size();
}

// The offset of a neighbour's tail that the new entry can share, or 0.
uint16_t SharedTail(const IndexBlock& block, uint32_t position, const IndexEntry& entry) {
  for (const uint32_t neighbour : {position - 1, position}) {
    if (neighbour < block.count() && block.entry(neighbour).SameValue(entry)) {
      return block.slot(neighbour).tail;
    }
  }
  return 0;
}

}  // namespace

int ComparePadded(std::string_view a, std::string_view b) {
  const size_t common = std::min(a.size(), b.size());
  // Tails are short, so a call of memcmp would take longer.
  size_t at = 0;
  while (at + kHeadSize <= common && Load<uint64_t>(&a[at]) == Load<uint64_t>(&b[at])) {
    at += kHeadSize;
  }
  for (; at < common; ++at) {
    if (a[at] != b[at]) return static_cast<uint8_t>(a[at]) - static_cast<uint8_t>(b[at]);
  }
  const int sign = a.size() > common ? 1 : -1;
  for (const unsigned char byte : (sign > 0 ? a : b).substr(common)) {
    if (byte != ' ') return byte > ' ' ? sign : -sign;
  }
  return 0;
}

IndexEntry::IndexEntry(std::string_view value, uint16_t occurrence, Isn isn)
    : isn(isn), occurrence(occurrence) {
  if (value.size() >= kHeadSize) {
    head = __builtin_bswap64(Load<uint64_t>(value.data()));
    tail = value.substr(kHeadSize);
    while (!tail.empty() && tail.back() == ' ') tail.remove_suffix(1);
    return;
  }
  for (size_t i = 0; i < kHeadSize; ++i) {
    head = head << 8 | static_cast<unsigned char>(i < value.size() ? value[i] : ' ');
  }
}

void IndexEntry::CopyValue(std::string* value) const {
  const uint64_t bytes = __builtin_bswap64(head);
  value->assign(BytesOf(bytes)).append(tail);
  while (!value->empty() && value->back() == ' ') value->pop_back();
}

std::vector<IndexBlock::Item> IndexBlock::Items() const {
  std::vector<Item> items;
  items.reserve(count() + 1);
  for (uint32_t i = 0; i < count(); ++i) {
    items.push_back({entry(i), header().level > 0 ? child(i) : 0});
  }
  return items;
}

// A search waits for memory, not for comparisons. Steps of powers of two look at fixed places,
// which can all be fetched at once: first every 16th slot, then the 15 between two of those.
uint32_t IndexBlock::LowerBound(const IndexEntry& wanted, uint32_t first) const {
  constexpr uint32_t kStride = 16;
  constexpr uint32_t kSlotsPerLine = 4;
  constexpr uint32_t kMaxSlots = (kBlockSize - sizeof(Header)) / sizeof(Slot);
#pragma GCC unroll 16
  for (uint32_t i = kStride - 1; i < kMaxSlots; i += kStride) __builtin_prefetch(&slot(i));
  const uint32_t end = count();
  const Rank rank = RankOf({wanted.head, wanted.isn, wanted.occurrence, 0});
  uint32_t position = 0;
#pragma GCC unroll 8
  for (uint32_t step = std::bit_floor(kMaxSlots); step > 0; step /= 2) {
    for (uint32_t i = 0; step == kStride / 2 && i < kStride; i += kSlotsPerLine) {
      __builtin_prefetch(&slot(position) + i);
    }
    const uint32_t probe = position + step - 1;
    if (probe >= end) continue;
    const Slot& probed = slot(probe);
    bool below = RankOf(probed) < rank;
    if (probed.head == wanted.head && (!wanted.tail.empty() || !entry(probe).tail.empty())) {
      below = entry(probe) < wanted;
    }
    below |= probe < first;
    position += step & -static_cast<uint32_t>(below);  // a branch here would be mispredicted
  }
  return position;
}

uint32_t IndexBlock::ChildFor(const IndexEntry& wanted) const {
  // Slot 0 stands for everything below slot 1, whatever it holds.
  const uint32_t position = LowerBound(wanted, 1);
  const bool equal =
      position < count() && slot(position).isn == wanted.isn && entry(position) == wanted;
  return equal ? position : position - 1;
}

void IndexBlock::Format(char* block, uint32_t level) {
  Put(block, Header{.block = {.size = kBlockSize}, .tails = kBlockSize, .level = level});
}

bool IndexBlock::Insert(char* block, uint32_t position, const Item& item) {
  Header& header = *reinterpret_cast<Header*>(block);
  const IndexEntry& entry = item.entry;
  assert(entry.tail.size() + kHeadSize <= kMaxIndexValue && position <= header.block.used);
  const bool may_share = item.child == 0 && !entry.tail.empty();
  uint16_t tail = may_share ? SharedTail(IndexBlock(block), position, entry) : 0;
  const size_t tail_size = tail != 0 ? 0 : TailSize(item);
  if (sizeof header + (header.block.used + 1) * sizeof(Slot) + tail_size > header.tails) {
    return false;
  }
  if (tail_size != 0) {
    tail = header.tails - entry.tail.size() - sizeof(uint16_t);
    header.tails -= tail_size;
    if (item.child != 0) Put(block + header.tails, item.child);
    Put(block + tail, static_cast<uint16_t>(entry.tail.size()));
    entry.tail.copy(block + tail + sizeof(uint16_t), entry.tail.size());
  }
  Slot* slot = reinterpret_cast<Slot*>(block + sizeof header) + position;
  std::memmove(slot + 1, slot, (header.block.used++ - position) * sizeof(Slot));
  *slot = {entry.head, entry.isn, entry.occurrence, tail};
  return true;
}

// The tail stays until the block is next rebuilt.
void IndexBlock::Remove(char* block, uint32_t position) {
  Header& header = *reinterpret_cast<Header*>(block);
  Slot* slot = reinterpret_cast<Slot*>(block + sizeof header) + position;
  std::memmove(slot, slot + 1, (--header.block.used - position) * sizeof(Slot));
}

size_t IndexBlock::SizeOf(std::span<const Item> items) {
  size_t size = sizeof(Header) + items.size() * sizeof(Slot);
  for (size_t i = 0; i < items.size(); ++i) {
    const bool shares =
        i > 0 && items[i].child == 0 && items[i].entry.SameValue(items[i - 1].entry);
    if (!shares) size += TailSize(items[i]);
  }
  return size;
}

}  // namespace adamini::storage
