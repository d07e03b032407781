// ADARES COPY and PLCOPY.
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "storage/log/log_file.h"
#include "tools/serve/operator_link.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/recovery/adares.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery/recovery_mark.h"
#include "tools/utilities/save/save_format.h"

namespace adamini::tools {
namespace {

using storage::Store;
using Copies = std::vector<ContainerWriter*>;

absl::StatusOr<Copies> CreateCopies(Job& job, const Statement& statement,
                                    const ContainerFormat& format) {
  Copies copies;
  ASSIGN_OR_FAIL(copies.emplace_back(), job.CreateContainer("SIAUS1", format));
  if (statement.Has("TWOCOPIES")) {
    ASSIGN_OR_FAIL(copies.emplace_back(), job.CreateContainer("SIAUS2", format));
  } else if (job.dds().Has("SIAUS2")) {
    return Failure("SIAUS2 would not be written; add TWOCOPIES");
  }
  return copies;
}

absl::Status WriteAll(const Copies& copies, std::string_view record) {
  for (ContainerWriter* copy : copies) RETURN_IF_FAILED(copy->Write(record));
  return {};
}

absl::Status CopyLogs(Job& job, const Statement& statement, const LogSequence& logs) {
  if (logs.empty()) {
    job.Warn("there is no log to copy");
    if (!statement.Has("OPENOUT")) return {};
  }
  const uint64_t only = statement.Number("PLOGNUM");
  if (only != 0 && !logs.sessions().contains(only)) return Failure("the input has no log ", only);
  ASSIGN_OR_FAIL(const Copies copies, CreateCopies(job, statement, kLogCopyFormat));
  RETURN_IF_FAILED(logs.ForEach([&](const LoggedEntry& logged) {
    return only == 0 || logged.log_number == only ? WriteAll(copies, logged.CopyRecord())
                                                  : absl::OkStatus();
  }));
  std::vector<std::vector<std::string>> rows = {{"Log", "First block", "Last block"}};
  for (const auto& [number, entries] : logs.sessions()) {
    if (only != 0 && number != only) continue;
    rows.push_back({Text(number), Text(entries.first), Text(entries.last)});
  }
  job.report().Table(rows);
  return {};
}

absl::Status CopySave(Job& job, const Statement& statement, ContainerReader& save) {
  ASSIGN_OR_FAIL(const Copies copies, CreateCopies(job, statement, kSaveFormat));
  while (save.Next()) RETURN_IF_FAILED(WriteAll(copies, save.record()));
  job.report().Value("Records of the save copied", save.record_count());
  return save.status();
}

// The lowest log number that may still be written to.
absl::StatusOr<uint32_t> FirstOpenLog(const std::string& directory, bool switch_log) {
  if (std::optional<OperatorLink> server = OperatorLink::Dial(directory)) {
    return server->Ask(switch_log ? OperatorCommand::kSwitchLog : OperatorCommand::kLogNumber);
  }
  // Each session begins a log, so the database is opened for writing only to end a crashed one.
  std::unique_ptr<Store> store = OpenStore(directory, Store::Mode::kScratch);
  if (!store->general().closed) {
    store.reset();
    store = OpenStore(directory, Store::Mode::kDurable);
    store->Close();
  }
  return store->general().log_number + 1;
}

}  // namespace

absl::Status CopySequential(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job.dds().Input("SIIN"));
  if (const auto save = ContainerReader::Open(parts.front(), kSaveFormat); save.ok()) {
    if (parts.size() > 1) return Failure("a save is copied one file at a time");
    return CopySave(job, statement, **save);
  }
  ASSIGN_OR_FAIL(const LogSequence logs, LogSequence::Open(parts));
  return CopyLogs(job, statement, logs);
}

absl::Status CopyNumberedLogs(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  // The logs are deleted afterwards, so a copy must be a file that stays, and replace no other.
  for (const std::string_view dd : {"SIAUS1", "SIAUS2"}) {
    if (dd == "SIAUS2" && !job.dds().Has(dd)) continue;
    ASSIGN_OR_FAIL(const DataSet output, job.dds().Output(dd));
    if (IsStream(output.path) || !storage::DiskFile::Exists(output.path)) continue;
    return Failure(output.Label(), " exists and may be the only copy of a log; name a new file");
  }
  ASSIGN_OR_FAIL(const uint32_t open, FirstOpenLog(directory, statement.Has("FEOFPL")));

  // One copy holds one unbroken run: a restore, or a time without PLOG, ends it.
  std::vector<DataSet> parts;
  LogPosition end;
  for (const uint32_t number : NumberedLogs(directory)) {
    if (number >= open || (!parts.empty() && !statement.Has("ALL"))) break;
    const DataSet part{"PLOG", storage::NumberedLogPath(directory, number)};
    ASSIGN_OR_FAIL(const LogSequence log, LogSequence::Open({part}));
    if (!parts.empty() && end != LogPosition{log.identity(), log.entries().first - 1}) {
      job.Warn(Text("log ", number, " does not continue these; run PLCOPY again for it"));
      break;
    }
    parts.push_back(part);
    end = {log.identity(), log.entries().last};
  }
  ASSIGN_OR_FAIL(const LogSequence logs, LogSequence::Open(parts));
  RETURN_IF_FAILED(CopyLogs(job, statement, logs));
  RETURN_IF_FAILED(job.PublishOutputs());
  for (const DataSet& part : parts) {
    if (unlink(part.path.c_str()) != 0) storage::ThrowIoError("delete", part.path, errno);
  }
  return {};
}

}  // namespace adamini::tools
