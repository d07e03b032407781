#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "storage/types.h"

namespace adamini::storage {

// Where the blocks of one space are in memory, as far as they have been asked for: this makes a
// block two loads away. Readers may call Find() and Remember() at once; the rest needs the
// exclusive latch.
class BlockTable {
 public:
  BlockTable() = default;
  ~BlockTable() { Clear(); }
  BlockTable(const BlockTable&) = delete;
  BlockTable& operator=(const BlockTable&) = delete;

  const char* Find(Rabn rabn) const { return Untagged(Entry(rabn)); }
  // Null unless the block may be changed in place.
  char* FindChangeable(Rabn rabn) const {
    const uintptr_t entry = Entry(rabn);
    return (entry & kChangeable) != 0 ? Untagged(entry) : nullptr;
  }

  // Ignores a block beyond what Cover() has asked for.
  void Remember(Rabn rabn, const char* block, bool changeable = false);
  void Forget(Rabn rabn) { Remember(rabn, nullptr); }
  void Cover(Rabn highest);
  void Clear();

 private:
  static constexpr uintptr_t kChangeable = 1;  // blocks are aligned, so the low bit is free
  static constexpr Rabn kChunkEntries = 1024;
  using Chunk = std::array<std::atomic<uintptr_t>, kChunkEntries>;

  static char* Untagged(uintptr_t entry) { return reinterpret_cast<char*>(entry & ~kChangeable); }
  uintptr_t Entry(Rabn rabn) const {
    if (rabn / kChunkEntries >= chunks_.size()) return 0;
    const Chunk* chunk = chunks_[rabn / kChunkEntries].load(std::memory_order_acquire);
    return chunk == nullptr ? 0 : (*chunk)[rabn % kChunkEntries].load(std::memory_order_acquire);
  }

  std::vector<std::atomic<Chunk*>> chunks_;
};

}  // namespace adamini::storage
