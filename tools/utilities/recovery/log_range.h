// The part of the logs that the cards of REGENERATE or BACKOUT mean.
#pragma once

#include <cstdint>

#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/recovery/recovery_mark.h"
#include "tools/utilities/sequential/container_reader.h"

namespace adamini::tools {

// The entries above `after`, up to and including `through`.
struct LogRange {
  uint64_t after = 0;
  uint64_t through = 0;

  bool Has(uint64_t entry) const { return entry > after && entry <= through; }
};

// Reads FROMPLOG, FROMCP, FROMBLK and their TO forms. Going backward, FROM is the later point.
absl::StatusOr<LogRange> RangeOf(const Statement& statement, const LogSequence& logs,
                                 Direction direction);

// Reads a list of files, and EXCLUDE.
FileSelection SelectionOf(const Statement& statement, std::string_view keyword = "FILE");

// Whether the checkpoint stands for an unlogged change of any selected file.
bool IsBarrier(const LoggedCheckpoint& checkpoint, const FileSelection& selection);

// "SYNP in log 4, block 17 (ADALOD LOAD)".
std::string Describe(const storage::Checkpoint& checkpoint);

}  // namespace adamini::tools
