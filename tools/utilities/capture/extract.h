// The net changes of a run of logs, still compressed and ciphered: what ADACDC's phase 1 makes.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tools/utilities/frame/job.h"
#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/recovery/recovery_mark.h"

namespace adamini::tools {

// The values are those of an output record's prefix.
enum class ChangeType : uint8_t {
  kAdded = 0x04,
  kUpdated = 0x08,
  kDeleted = 0x0C,
  kRefreshed = 0x10,  // the file was emptied
  kUtility = 0x14,    // a utility changed the file, or with file 0 any, past the log
};

// Who made a change, and when it was committed.
struct ChangeOrigin {
  uint64_t entry = 0;
  int64_t time = 0;
  storage::SessionId session{};
};

struct RecordImage {
  struct Piece {
    uint32_t offset = 0;
    std::string bytes;
  };

  ChangeOrigin origin;
  std::string stored;
  // What the logs show of each large object; a later piece overrides an earlier one.
  std::map<uint64_t, std::vector<Piece>> objects;
};

struct NetChange {
  bool existed = false;                // before the logs
  std::optional<RecordImage> deleted;  // the record that existed, as it was when it was deleted
  std::optional<RecordImage> present;  // the record that is there after the logs
};

struct FileEvent {
  ChangeType type = ChangeType::kUtility;
  storage::FileNumber file{};
  ChangeOrigin origin;
  std::string description;
};

struct Extract {
  LogPosition end;
  std::vector<FileEvent> events;
  std::map<std::pair<storage::FileNumber, storage::Isn>, NetChange> records;

  // Takes in the next entry, for the files of the statement's FILE list.
  void Fold(const LoggedEntry& logged, const Statement& statement);

  // As CDCEXT.
  absl::Status Write(Job& job) const;
  static absl::StatusOr<Extract> Read(const Job& job);
};

}  // namespace adamini::tools
