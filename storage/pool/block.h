// What all blocks share. A block is one LMDB value.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "storage/bytes.h"
#include "storage/types.h"

namespace adamini::storage {

// With LMDB's page header this fills one page.
inline constexpr uint32_t kBlockSize = 4080;

struct BlockHeader {
  uint64_t checksum;  // of the rest, seeded with the key; set when the block is flushed
  uint32_t size;
  uint32_t used;  // what counts as used depends on the kind of block
};

struct BlockKey {
  SpaceId space{};
  uint64_t number = 0;

  auto operator<=>(const BlockKey&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const BlockKey& key) {
    return Hash::combine(std::move(hash), key.space, key.number);
  }
};

inline uint32_t BlockSize(const char* block) {
  return Load<uint32_t>(block + offsetof(BlockHeader, size));
}

// What follows the header.
inline std::string_view BlockContent(const char* block) {
  return {block + sizeof(BlockHeader), BlockSize(block) - sizeof(BlockHeader)};
}

}  // namespace adamini::storage
