#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

namespace adamini::storage {

// Memory for the blocks of a pool. A normal block gets a page of its own, from slabs that the
// system can back with huge pages: first touching a small page costs more than filling a block.
// Slabs are kept for reuse until this ends. Thread-safe, since any thread may drop a snapshot.
class BlockMemory {
 public:
  BlockMemory() = default;
  ~BlockMemory();
  BlockMemory(const BlockMemory&) = delete;
  BlockMemory& operator=(const BlockMemory&) = delete;

  char* Allocate(uint32_t size);
  // The block's header must have the size that it was allocated with. Null is ignored.
  void Free(char* block);

 private:
  std::mutex mutex_;
  std::vector<char*> slabs_;
  size_t unused_in_slab_ = 0;
  char* first_free_ = nullptr;  // each free block starts with the address of the next
};

}  // namespace adamini::storage
