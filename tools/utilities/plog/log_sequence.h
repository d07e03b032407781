// The concatenated logs of one DD name, as one run of entries.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "tools/utilities/frame/statement.h"
#include "tools/utilities/plog/log_part.h"

namespace adamini::tools {

// A restored database has a new identity, so a directory can hold the logs of several.
struct LogChoice {
  uint64_t wanted = 0;   // taken if there are logs of it; otherwise the last log's identity is
  uint64_t ignored = 0;  // its logs are left out
  bool overlap = false;  // a part may repeat blocks of those before it
};

class LogSequence {
 public:
  // `parts` are oldest first; a directory stands for the logs in it. Reads them all, and refuses
  // damage, a gap, a wrong order, and named files of more than one database.
  static absl::StatusOr<LogSequence> Open(const std::vector<DataSet>& parts, LogChoice choice = {});

  // Oldest first.
  absl::Status ForEach(EntryVisitor visit) const;

  bool empty() const { return sessions_.empty(); }
  uint64_t identity() const { return identity_; }
  // The numbers of the first and the last entry; 0 if there is none.
  NumberRange entries() const { return entries_; }
  // The same by log number.
  const std::map<uint32_t, NumberRange>& sessions() const { return sessions_; }
  const std::vector<LoggedCheckpoint>& checkpoints() const { return checkpoints_; }

 private:
  absl::Status Choose(const std::vector<DataSet>& parts, LogChoice choice);
  absl::Status Walk(EntryVisitor visit) const;
  void Note(const LoggedEntry& logged);

  std::vector<LogPart> parts_;
  bool overlap_ = false;
  uint64_t identity_ = 0;
  NumberRange entries_;
  std::map<uint32_t, NumberRange> sessions_;
  std::vector<LoggedCheckpoint> checkpoints_;
};

// Sixteen hexadecimal digits.
std::string IdentityText(uint64_t identity);

// Without its trailing blanks.
std::string NameText(const storage::CheckpointName& name);

}  // namespace adamini::tools
