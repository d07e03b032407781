// The reserved spaces, through which a flush stores what is not in a file.
#pragma once

#include <string>

#include "storage/pool/buffer_pool.h"

namespace adamini::storage {

// Spaces below this are reserved.
inline constexpr uint32_t kFirstFileSpace = 16;

struct ControlData {
  std::string catalog;
  std::string open_changes;  // of the transactions that were open at the flush
};

void WriteControlBlocks(BufferPool& pool, const ControlData& data);

// Throws if `path`, the pool's LMDB file, is no database of ours, or of a later version.
ControlData ReadControlBlocks(const BufferPool& pool, const std::string& path);

}  // namespace adamini::storage
