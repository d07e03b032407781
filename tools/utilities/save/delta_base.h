// What a database directory remembers of its latest save, in the file `last-save`, so that a delta
// costs the nucleus nothing: "ADAMDSF1", a checksum of the rest (8), the database's identity (8),
// the chain (8), the delta's number (4), then space (4), number (8) and digest (8) of each block.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "storage/pool/block.h"

namespace adamini::tools {

struct DeltaBase {
  uint64_t identity = 0;
  uint64_t chain = 0;
  uint32_t delta = 0;
  std::map<storage::BlockKey, uint64_t> digests;

  // Fails if the database with this identity has had no full save.
  static absl::StatusOr<DeltaBase> Read(const std::string& directory, uint64_t identity);
  absl::Status Write(const std::string& directory) const;
};

}  // namespace adamini::tools
