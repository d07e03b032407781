// The blocks that changed since the last flush, over the flushed state in LMDB.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "storage/pool/block.h"
#include "storage/pool/block_table.h"

namespace adamini::storage {

class BlockMemory;
class LmdbEnvironment;

// The pool is a stack of layers, of which only the top one changes. A snapshot freezes that layer
// and starts another, so taking one and going back to it cost what changed in between.
//
// Const functions need the shared latch, the others the exclusive one. A pointer to a block is
// valid while version() stays the same.
class BufferPool {
 public:
  struct Layer;
  using Snapshot = std::shared_ptr<const Layer>;

  BufferPool();
  ~BufferPool();

  // Without one, there is no flushed state. It must outlive the pool's use.
  void set_environment(LmdbEnvironment* environment) { environment_ = environment; }

  // Null if there is no such block.
  const char* Find(BlockKey key) const;
  // Throws if there is none.
  const char* Read(BlockKey key) const;
  // The block, copied into the top layer if it is not there yet.
  char* Change(BlockKey key);
  // A block of zeros with its size set. It replaces any block of that key.
  char* Create(BlockKey key, uint32_t size);
  void Erase(BlockKey key);
  // Also ends the space's table.
  void DropSpace(SpaceId space);
  // The numbers of a space's blocks, ascending.
  std::vector<uint64_t> BlockNumbers(SpaceId space) const;

  BlockTable& Table(SpaceId space) { return tables_[space]; }

  uint64_t version() const { return version_; }
  void NoteChange() { ++version_; }
  // Bytes in the top layer.
  uint64_t changed_bytes() const { return changed_bytes_; }

  // Writes the top layer, which must be the only one, and empties it.
  void Flush();

  Snapshot TakeSnapshot();
  void Restore(const Snapshot& snapshot);
  // The blocks that may differ between `snapshot` and now, ascending.
  std::vector<BlockKey> ChangedSince(const Snapshot& snapshot) const;

 private:
  char* Replace(BlockKey key, char* block);
  void Forget(BlockKey key);
  void StartLayer(Snapshot below);

  LmdbEnvironment* environment_ = nullptr;
  std::shared_ptr<BlockMemory> memory_;
  std::shared_ptr<Layer> top_;
  std::map<SpaceId, BlockTable> tables_;
  std::vector<SpaceId> dropped_;
  uint64_t changed_bytes_ = 0;
  uint64_t version_ = 1;
};

}  // namespace adamini::storage
