// How a database knows which log entry comes next for it.
//
// RESTORE and REGENERATE each leave a SYNP checkpoint whose description says where they got to:
//   ADARES REGENERATE to <identity>/<entry>[ FILES=<n>,<n>]
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "storage/store.h"

namespace adamini::tools {

// Written for a change that the log does not hold.
inline constexpr std::string_view kUtilityCheckpoint = "SYNP";

// No files means the whole database, with its ET data.
struct FileSelection {
  std::set<storage::FileNumber> files;
  std::set<storage::FileNumber> excluded;

  bool whole() const { return files.empty(); }
  bool Has(storage::FileNumber file) const {
    return (whole() || files.contains(file)) && !excluded.contains(file);
  }
};

// The state of a database just after one of its log entries.
struct LogPosition {
  uint64_t identity = 0;
  uint64_t entry = 0;

  bool operator==(const LogPosition&) const = default;
};

struct RecoveryMark {
  std::string function;  // "ADASAV RESTORE"
  LogPosition position;
  std::set<storage::FileNumber> files;  // none for the whole database

  static std::optional<RecoveryMark> Of(const storage::Checkpoint& checkpoint);

  // Ends the store's draft, if it has one. One flush makes both the work and the mark last.
  void Write(storage::Store& store) const;
};

// The position of one file, or with file 0 that of the whole database: by its latest mark, or
// without one by the store's own log.
LogPosition PositionOf(const storage::Store& store, storage::FileNumber file = {});

// The store's last log entry before the checkpoints of sessions that did nothing.
uint64_t LastEffectiveEntry(const storage::Store& store);

}  // namespace adamini::tools
