// The index of one descriptor: its (value, occurrence, ISN) entries in a tree of blocks.
#pragma once

#include <array>

#include "storage/file/index_block.h"
#include "storage/pool/space.h"

namespace adamini::storage {

// The two characters of a descriptor's name, the first in the high byte.
using DescriptorId = uint16_t;

class InvertedList {
 public:
  struct State {
    DescriptorId descriptor = 0;
    SpaceId space{};
    Rabn root = 0;  // 0 while the list is empty
    Rabn block_count = 0;
    Rabn first_free = 0;
    uint64_t entry_count = 0;
  };

  // Stands on an entry, or on none. Any change in the pool ends its use: see current().
  class Cursor {
   public:
    // To the first entry that is not below `wanted`, or to the last that is below it.
    void Seek(const InvertedList& list, const IndexEntry& wanted);
    void SeekBelow(const InvertedList& list, const IndexEntry& wanted);
    void SeekFirst(const InvertedList& list);
    void SeekLast(const InvertedList& list);

    bool valid() const { return leaf_ != nullptr; }
    bool current(const InvertedList& list) const { return version_ == list.space_.version(); }
    IndexEntry entry() const { return IndexBlock(leaf_).entry(path_[0].position); }

    void Next() {
      if (++path_[0].position == IndexBlock(leaf_).count()) NextBlock();
    }
    void Previous() {
      if (path_[0].position-- == 0) PreviousBlock();
    }

    // Moves on to the first entry that is not below `end`, or to the end of the list if that is
    // null, a block at a time, and counts the entries passed. Stops early once past `limit`.
    uint64_t Skip(const IndexEntry* end, uint64_t limit = UINT64_MAX);
    // The same, appending their ISNs.
    void Collect(const IndexEntry* end, std::vector<Isn>* isns);

   private:
    friend class InvertedList;
    // A split leaves at least two entries a block on average, and a list has under 2^40.
    static constexpr size_t kMaxLevels = 40;
    struct Step {
      Rabn rabn;
      uint32_t position;
    };

    bool Start(const InvertedList& list);
    void Descend(const InvertedList& list, const IndexEntry& wanted);
    void DescendEdge(uint32_t level, Rabn rabn, bool first);
    void NextBlock();
    void PreviousBlock();
    uint32_t PositionOf(const IndexEntry* end) const;
    IndexBlock BlockAt(uint32_t level) const {
      return IndexBlock(list_->space_.ReadBlock(path_[level].rabn));
    }

    const InvertedList* list_ = nullptr;
    const char* leaf_ = nullptr;
    uint64_t version_ = 0;
    uint32_t top_ = 0;                   // the root's level
    std::array<Step, kMaxLevels> path_;  // by level
  };

  InvertedList(BufferPool& pool, const State& state)
      : state_(state), space_(pool, state.space, state.block_count) {}
  const State& state() const { return state_; }

  const char* ReadBlock(Rabn rabn) const { return space_.ReadBlock(rabn); }

  bool Contains(const IndexEntry& entry) const;
  // False if the entry was there already, or was not there.
  bool Insert(const IndexEntry& entry);
  bool Remove(const IndexEntry& entry);

 private:
  void InsertAt(const Cursor& path, uint32_t level, uint32_t position,
                const IndexBlock::Item& item);
  void Split(const Cursor& path, uint32_t level, uint32_t position, const IndexBlock::Item& item);
  void Fill(Rabn rabn, uint32_t level, std::span<const IndexBlock::Item> items);
  Rabn Allocate();
  void Free(Rabn rabn);

  State state_;
  Space space_;
};

}  // namespace adamini::storage
