// The long values of one file. Any piece of one costs in proportion to the piece.
#pragma once

#include <span>
#include <string_view>

#include "storage/pool/buffer_pool.h"

namespace adamini::storage {

// From 1. An object that has no bytes does not exist.
using LargeObjectId = uint64_t;

// An object is a run of blocks, all full but the last, whose numbers follow from its ID.
class LargeObjects {
 public:
  struct State {
    SpaceId space{};
    LargeObjectId top_id = 0;
    uint64_t bytes = 0;
  };

  LargeObjects(BufferPool& pool, const State& state) : pool_(&pool), state_(state) {}
  const State& state() const { return state_; }

  LargeObjectId NewId() { return ++state_.top_id; }
  // Returns how many bytes there were.
  size_t Read(LargeObjectId id, uint64_t offset, std::span<char> out) const;
  // The length of an object that has at least `known` bytes. It costs the bytes beyond them.
  uint64_t Length(LargeObjectId id, uint64_t known = 0) const;
  // Overwrites and extends. `offset` is at most the object's length.
  void Write(LargeObjectId id, uint64_t offset, std::string_view bytes);
  void Truncate(LargeObjectId id, uint64_t length);

  static LargeObjectId IdOfBlock(uint64_t number);

 private:
  BlockKey KeyOf(LargeObjectId id, uint64_t offset) const;
  std::string_view Piece(BlockKey key) const;
  char* Resize(BlockKey key, std::string_view piece, size_t size);

  BufferPool* pool_;
  State state_;
};

}  // namespace adamini::storage
