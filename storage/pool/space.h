#pragma once

#include "storage/pool/buffer_pool.h"

namespace adamini::storage {

// The blocks of one space, by RABN. The pool must outlive it.
class Space {
 public:
  Space(BufferPool& pool, SpaceId id, Rabn highest)
      : pool_(&pool), table_(&pool.Table(id)), id_(id) {
    table_->Cover(highest);
  }

  const char* ReadBlock(Rabn rabn) const {
    const char* block = table_->Find(rabn);
    return block != nullptr ? block : FetchBlock(rabn);
  }

  // Null unless it has been read already.
  const char* FindBlock(Rabn rabn) const { return table_->Find(rabn); }

  char* ChangeBlock(Rabn rabn) {
    pool_->NoteChange();
    char* block = table_->FindChangeable(rabn);
    if (block == nullptr) table_->Remember(rabn, block = pool_->Change({id_, rabn}), true);
    return block;
  }

  char* CreateBlock(Rabn rabn, uint32_t size = kBlockSize) {
    table_->Cover(rabn);
    char* block = pool_->Create({id_, rabn}, size);
    table_->Remember(rabn, block, true);
    return block;
  }

  uint64_t version() const { return pool_->version(); }

 private:
  [[gnu::noinline]] const char* FetchBlock(Rabn rabn) const {
    const char* block = pool_->Read({id_, rabn});
    table_->Remember(rabn, block);
    return block;
  }

  BufferPool* pool_;
  BlockTable* table_;
  SpaceId id_;
};

}  // namespace adamini::storage
