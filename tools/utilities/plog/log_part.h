// One file of log entries: a database's numbered log, its protection.log, or a copy by ADARES.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "storage/checkpoint_file.h"
#include "storage/log/change.h"
#include "tools/utilities/sequential/container.h"
#include "tools/utilities/sequential/data_set.h"

namespace adamini::tools {

// Each record is the database's identity (8), the log's number (4) and an entry as the log has it.
inline constexpr ContainerFormat kLogCopyFormat{"PLOG", 1,
                                                "a protection log or its copy by ADARES"};

struct LoggedCheckpoint : storage::Checkpoint {
  storage::FileNumber file{};  // 0 unless it concerns just one
};

// Its views last while it is being visited.
struct LoggedEntry {
  uint64_t identity = 0;
  uint32_t log_number = 0;
  storage::LogEntry entry;
  std::string_view bytes;

  uint64_t number() const { return entry.header.number; }
  std::string CopyRecord() const;
  // None unless it is a commit.
  std::vector<storage::Change> Changes() const;
  // For an entry of that kind.
  LoggedCheckpoint Checkpoint() const;
};

using EntryVisitor = absl::FunctionRef<absl::Status(const LoggedEntry&)>;

struct LogPart {
  enum class Kind {
    kNumbered,
    kCopy,
    kCurrent,  // protection.log: it knows no log number, and ends where its entries stop
  };

  static absl::StatusOr<LogPart> Open(const DataSet& data_set);

  // Fails at a damaged entry or a missing end.
  absl::Status ForEach(EntryVisitor visit) const;

  DataSet data_set;
  Kind kind = Kind::kNumbered;
  uint64_t identity = 0;  // 0 for an empty copy
  uint32_t log_number = 0;
  uint64_t cycle = 0;
};

// The numbers of the logs in a database directory, ascending.
std::vector<uint32_t> NumberedLogs(const std::string& directory);

}  // namespace adamini::tools
