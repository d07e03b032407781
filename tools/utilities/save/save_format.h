// A save is a database's blocks as they are stored, so ciphered data stays ciphered. It has one
// container for each drive, whose records begin with a letter. Integers are little-endian.
//
//   'B'  space (4), block number (8), the block without its checksum
//   'X'  space (4), block number (8): in a delta, a block that no longer exists
//   'C'  the catalog; next to last, in the first part only
//   'L'  the SaveLabel; last, because an online save knows its end only then
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "storage/catalog.h"
#include "tools/utilities/sequential/container.h"

namespace adamini::tools {

inline constexpr ContainerFormat kSaveFormat{"SAVE", 1, "the output of ADASAV SAVE or MERGE"};

// SAVE1-8, DUAL1-8, REST1-8 and DEL1-8.
inline constexpr uint32_t kMaxDrives = 8;

enum class SaveRecord : char { kBlock = 'B', kErased = 'X', kCatalog = 'C', kLabel = 'L' };

struct SaveLabel {
  uint64_t id = 0;     // random; the same in all parts of one save
  uint64_t chain = 0;  // the ID of the full save that the deltas build on
  // The sum of the Digest of every block in the state that the save leads to.
  uint64_t content = 0;
  // Online: the log entry of the closing checkpoint. The blocks are as of the opening one.
  uint64_t end_entry = 0;
  int64_t time = 0;
  // The deltas of the chain that it holds; the full save counts as 0.
  uint32_t first_delta = 0;
  uint32_t last_delta = 0;
  uint32_t storage_version = 0;
  uint16_t whole_database = 1;
  uint8_t part = 1;
  uint8_t parts = 1;

  bool is_delta() const { return first_delta > 0; }
  bool online() const { return end_entry != 0; }
};

struct SavedBlock {
  storage::BlockKey key;
  std::string_view bytes;  // without the checksum; empty if the block has been erased

  uint64_t Digest() const;
};

using BlockVisitor = absl::FunctionRef<absl::Status(const SavedBlock&)>;
using BlockSource = std::function<absl::Status(BlockVisitor)>;

// The blocks of the catalog's files, in key order. Both arguments must outlive the result.
BlockSource BlocksOf(const storage::BufferPool& pool, const storage::Catalog& catalog);

}  // namespace adamini::tools
