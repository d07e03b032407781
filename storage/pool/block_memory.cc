#include "storage/pool/block_memory.h"

#include <sys/mman.h>

#include <new>
#include <utility>

#include "storage/pool/block.h"

namespace adamini::storage {
namespace {

constexpr size_t kPageSize = 4096;
constexpr size_t kSlabSize = size_t{2} << 20;

// AddressSanitizer sees the bounds and the life only of what comes from the heap.
bool ComesFromSlab([[maybe_unused]] uint32_t size) {
#if defined(__SANITIZE_ADDRESS__)
  return false;
#elif defined(__has_feature)
  return size == kBlockSize && !__has_feature(address_sanitizer);
#else
  return size == kBlockSize;
#endif
}

// A huge page must be aligned to its size, so more is mapped and the rest given back.
char* MapSlab() {
  void* mapped =
      mmap(nullptr, 2 * kSlabSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const size_t lead = kSlabSize - reinterpret_cast<uintptr_t>(mapped) % kSlabSize;
  char* const slab = static_cast<char*>(mapped) + lead;
  munmap(mapped, lead);
  if (lead != kSlabSize) munmap(slab + kSlabSize, kSlabSize - lead);
  return slab;
}

}  // namespace

BlockMemory::~BlockMemory() {
  for (char* slab : slabs_) munmap(slab, kSlabSize);
}

char* BlockMemory::Allocate(uint32_t size) {
  if (!ComesFromSlab(size)) return new char[size];
  const std::lock_guard lock(mutex_);
  if (first_free_ != nullptr) return std::exchange(first_free_, Load<char*>(first_free_));
  if (unused_in_slab_ == 0) {
    slabs_.push_back(MapSlab());
    // A small test touches little of the first slab, and should not pay for all of it.
    if (slabs_.size() > 1) madvise(slabs_.back(), kSlabSize, MADV_HUGEPAGE);
    unused_in_slab_ = kSlabSize;
  }
  unused_in_slab_ -= kPageSize;
  return slabs_.back() + (kSlabSize - kPageSize - unused_in_slab_);
}

void BlockMemory::Free(char* block) {
  if (block == nullptr) return;
  if (!ComesFromSlab(BlockSize(block))) return delete[] block;
  const std::lock_guard lock(mutex_);
  Put(block, std::exchange(first_free_, block));
}

}  // namespace adamini::storage
