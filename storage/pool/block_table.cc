#include "storage/pool/block_table.h"

namespace adamini::storage {

void BlockTable::Remember(Rabn rabn, const char* block, bool changeable) {
  if (rabn / kChunkEntries >= chunks_.size()) return;
  std::atomic<Chunk*>& slot = chunks_[rabn / kChunkEntries];
  Chunk* chunk = slot.load();
  if (chunk == nullptr) {
    if (block == nullptr) return;
    auto created = std::make_unique<Chunk>();
    if (slot.compare_exchange_strong(chunk, created.get())) chunk = created.release();
  }
  const uintptr_t entry = reinterpret_cast<uintptr_t>(block) | (changeable ? kChangeable : 0);
  (*chunk)[rabn % kChunkEntries].store(entry, std::memory_order_release);
}

void BlockTable::Cover(Rabn highest) {
  const size_t needed = highest / kChunkEntries + 1;
  if (needed <= chunks_.size()) return;
  std::vector<std::atomic<Chunk*>> larger(needed + needed / 2);
  for (size_t i = 0; i < chunks_.size(); ++i) larger[i] = chunks_[i].load();
  chunks_.swap(larger);
}

void BlockTable::Clear() {
  for (std::atomic<Chunk*>& chunk : chunks_) delete chunk.exchange(nullptr);
}

}  // namespace adamini::storage
