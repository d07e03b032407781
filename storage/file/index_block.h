// One block of an inverted list: level 0 is the normal index, the levels above the upper index.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "storage/pool/block.h"

namespace adamini::storage {

// Three entries with values of this length fit a block, which a split needs.
inline constexpr size_t kMaxIndexValue = 1200;

// Compares as if the shorter one were padded with blanks.
int ComparePadded(std::string_view a, std::string_view b);

// An entry of an inverted list. Entries are ordered by value, as if padded with blanks, then by
// occurrence, then by ISN. Most comparisons are decided by the head.
struct IndexEntry {
  IndexEntry() = default;
  // Refers to `value`.
  IndexEntry(std::string_view value, uint16_t occurrence, Isn isn);

  // Before and after every entry with that value.
  static IndexEntry Before(std::string_view value) { return {value, 0, 0}; }
  static IndexEntry After(std::string_view value) { return {value, UINT16_MAX, UINT32_MAX}; }

  // Without trailing blanks.
  void CopyValue(std::string* value) const;
  bool SameValue(const IndexEntry& other) const { return head == other.head && tail == other.tail; }
  bool operator==(const IndexEntry& other) const = default;
  bool operator<(const IndexEntry& other) const {
    if (head != other.head) return head < other.head;
    if (!tail.empty() || !other.tail.empty()) {
      if (const int order = ComparePadded(tail, other.tail); order != 0) return order < 0;
    }
    return occurrence != other.occurrence ? occurrence < other.occurrence : isn < other.isn;
  }

  uint64_t head = 0;      // the value's first 8 bytes, padded, the first one highest
  std::string_view tail;  // the others, without trailing blanks
  Isn isn = 0;
  uint16_t occurrence = 0;
};

// Slots grow up from the header, in order. Tails grow down from the end of the block, each as a
// 2-byte length and its bytes; neighbours with one value share it. In the upper index every slot
// has a tail, preceded by the RABN of the block whose entries are not below that slot's.
class IndexBlock {
 public:
  struct Header {
    BlockHeader block;  // `used` counts the slots
    uint32_t tails;     // offset of the lowest tail
    uint32_t level;
    Rabn next_free;  // while the block is on the free chain
    uint32_t unused;
  };
  struct Slot {
    uint64_t head;
    Isn isn;
    uint16_t occurrence;
    uint16_t tail;  // offset, or 0
  };
  struct Item {
    IndexEntry entry;
    Rabn child = 0;
  };

  explicit IndexBlock(const char* block) : block_(block) {}

  const Header& header() const { return *reinterpret_cast<const Header*>(block_); }
  uint32_t count() const { return header().block.used; }
  const Slot& slot(uint32_t i) const {
    return reinterpret_cast<const Slot*>(block_ + sizeof(Header))[i];
  }
  Rabn child(uint32_t i) const { return Load<Rabn>(block_ + slot(i).tail - sizeof(Rabn)); }
  IndexEntry entry(uint32_t i) const {
    const Slot& from = slot(i);
    IndexEntry entry;
    entry.head = from.head;
    entry.isn = from.isn;
    entry.occurrence = from.occurrence;
    if (from.tail != 0) entry.tail = {block_ + from.tail + 2, Load<uint16_t>(block_ + from.tail)};
    return entry;
  }
  std::vector<Item> Items() const;

  // The first slot from `first` on whose entry is not below `wanted`; count() if none is.
  uint32_t LowerBound(const IndexEntry& wanted, uint32_t first = 0) const;
  // Upper index: the slot whose child would hold `wanted`.
  uint32_t ChildFor(const IndexEntry& wanted) const;

  static void Format(char* block, uint32_t level);
  // False, with nothing changed, if there is no room.
  static bool Insert(char* block, uint32_t position, const Item& item);
  static void Remove(char* block, uint32_t position);
  // The bytes that the items need in a block of their own.
  static size_t SizeOf(std::span<const Item> items);

 private:
  const char* block_;
};

}  // namespace adamini::storage
