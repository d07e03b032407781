// The numbers by which Adabas names things.
#pragma once

#include <cstdint>

namespace adamini::storage {

enum class FileNumber : uint16_t {};
constexpr int Number(FileNumber file) { return static_cast<int>(file); }

// Internal sequence number of a record in its file. 0 is no record.
using Isn = uint32_t;

// Number of a block within its space, from 1. 0 is no block.
using Rabn = uint32_t;

// A numbered set of blocks: one file's Data Storage, say, or one inverted list.
enum class SpaceId : uint32_t {};

// Where a record stands in physical order. It stays the same while the record stays in its
// block, whatever happens to its neighbours. 0 is before the first record.
using Place = uint64_t;

}  // namespace adamini::storage
