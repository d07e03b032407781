// The RLOG: the utility runs on one database, kept wherever its directory's link `rlog` points.
//
// It is "ADAMRLG1" and then, for each run, a length (8), a checksum (8) and that many bytes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/utilities/frame/utility.h"

namespace adamini::tools {

struct RecordedRun {
  struct File {
    std::string dd;
    std::string path;        // absolute
    std::string attributes;  // ",RECFM=FB,LRECL=80"

    // As the utility's table has it, perhaps with a part number.
    std::string Name() const { return dd.substr(dd.starts_with("DD") ? 2 : 0); }
  };

  int64_t time = 0;
  int64_t end_time = 0;
  std::string utility;
  std::string directory;  // absolute
  // One function or parameter each, as a card on the command line. A secret ends at its "=".
  std::vector<std::string> cards;
  std::vector<File> files;
  // The database after the run.
  uint64_t identity = 0;
  uint64_t last_entry = 0;
  uint32_t log_number = 0;
  // The log entries of the run's SYNP checkpoints.
  std::vector<uint64_t> checkpoints;

  bool HasCard(std::string_view keyword) const;
  // A save or a restore of the whole database does.
  bool BeginsGeneration() const;
};

std::string RecoveryLogLink(const std::string& directory);

// A recovery job keeps the number of its generation in this file, from its restore to its end.
std::string UnfinishedJobPath(const std::string& rlog);

// Makes an empty one.
absl::Status CreateRecoveryLog(const DataSet& data_set);

absl::Status AppendToRecoveryLog(const DataSet& rlog, const RecordedRun& run);

// A torn last run is left out.
absl::StatusOr<std::vector<RecordedRun>> ReadRecoveryLog(const DataSet& data_set);

}  // namespace adamini::tools
