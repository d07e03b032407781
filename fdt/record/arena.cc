#include "fdt/record/arena.h"

#include <algorithm>

namespace adamini::fdt {
namespace {

constexpr size_t kFirstChunkSize = 256;
// Chunks double up to this size. Only a large object needs a larger one, which is not kept.
constexpr size_t kLargestChunkSize = 64 << 10;

}  // namespace

std::string_view Arena::Keep(std::string_view bytes) {
  if (bytes.empty()) return "";
  while (current_ < chunks_.size() &&
         chunks_[current_].capacity() - chunks_[current_].size() < bytes.size()) {
    ++current_;
  }
  if (current_ == chunks_.size()) {
    const size_t usual = chunks_.empty() ? kFirstChunkSize : 2 * chunks_.back().capacity();
    chunks_.emplace_back().reserve(std::max(std::min(usual, kLargestChunkSize), bytes.size()));
  }
  std::vector<char>& chunk = chunks_[current_];
  const size_t start = chunk.size();
  // Not insert, whose source may not lie in the same vector.
  chunk.resize(start + bytes.size());
  std::copy(bytes.begin(), bytes.end(), chunk.data() + start);
  return {chunk.data() + start, bytes.size()};
}

void Arena::Clear() {
  std::erase_if(chunks_, [](const auto& chunk) { return chunk.capacity() > kLargestChunkSize; });
  for (std::vector<char>& chunk : chunks_) chunk.clear();
  current_ = 0;
}

}  // namespace adamini::fdt
