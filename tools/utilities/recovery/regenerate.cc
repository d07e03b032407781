// ADARES REGENERATE.
#include <algorithm>
#include <optional>

#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/recovery/adares.h"
#include "tools/utilities/recovery/constraints.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery/log_range.h"
#include "tools/utilities/recovery/replay.h"

namespace adamini::tools {
namespace {

using storage::FileNumber;
using storage::Store;

// The entry of these logs after which the database was at `position`.
std::optional<uint64_t> Locate(const LogSequence& logs, const LogPosition& position) {
  if (position.identity == logs.identity()) return position.entry;
  std::optional<uint64_t> entry;
  for (const LoggedCheckpoint& checkpoint : logs.checkpoints()) {
    const std::optional<RecoveryMark> mark = RecoveryMark::Of(checkpoint);
    if (mark && mark->files.empty() && mark->position == position) entry = checkpoint.entry_number;
  }
  return entry;
}

class Regeneration {
 public:
  Regeneration(Job& job, const Statement& statement)
      : job_(job), statement_(statement), selection_(SelectionOf(statement)) {}

  // Only reads.
  absl::Status Plan(const Store& store) {
    RETURN_IF_FAILED(OpenLogs(store));
    ASSIGN_OR_FAIL(range_, RangeOf(statement_, logs_, Direction::kForward));
    RETURN_IF_FAILED(FindStarts(store));
    if (logs_.identity() == store.general().identity) EndBeforeOwnRestore(store);
    RETURN_IF_FAILED(FindBarrier());
    if (range_.after <= earliest_) return {};
    return logs_.ForEach([&](const LoggedEntry& logged) { return CheckNotSkipped(logged); });
  }

  absl::Status Run(Store& store) {
    Replay replay(store);
    store.BeginDraft();
    Progress progress("blocks read", logs_.entries().last - logs_.entries().first + 1);
    const absl::Status redone = logs_.ForEach([&](const LoggedEntry& logged) {
      progress.Step();
      const auto is_due = [&](FileNumber file) { return logged.number() > StartOf(file); };
      return range_.Has(logged.number()) ? replay.Redo(logged, is_due) : absl::OkStatus();
    });
    if (!redone.ok()) {
      store.DropDraft();
      return redone;
    }
    std::set<FileNumber> changed = replay.ChangedFiles();
    changed.insert(selection_.files.begin(), selection_.files.end());
    const absl::Status constraints = CheckConstraintsOf(store, changed);
    BeginSwitch(job_, store.general().identity, store.general().last_entry);
    RecoveryMark{"ADARES REGENERATE", {logs_.identity(), range_.through}, selection_.files}.Write(
        store);
    job_.report().Value("Regenerated through block", range_.through);
    replay.Print(job_.report());
    if (!constraints.ok()) {
      job_.Warn(Text(std::string(constraints.message()), ". Bring both files to the same block"));
    }
    return {};
  }

  bool has_work() const { return range_.through > earliest_; }

  void ReportHalt() const {
    if (halt_ == nullptr) return;
    job_.Warn(Text("stopped at ", Describe(*halt_), ", whose changes are not in the log. Run that ",
                   "again with the same input, then go on with FROMBLK=", halt_->entry_number));
  }

 private:
  // A whole database never needs the logs that it has written itself since its restore.
  absl::Status OpenLogs(const Store& store) {
    ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job_.dds().Input("SIIN"));
    const LogPosition position =
        PositionOf(store, selection_.whole() ? FileNumber{} : *selection_.files.begin());
    const uint64_t own = store.general().identity;
    const uint64_t ignored = selection_.whole() && position.identity != own ? own : 0;
    ASSIGN_OR_FAIL(logs_, LogSequence::Open(parts, {position.identity, ignored}));
    if (logs_.identity() == position.identity && logs_.entries().last <= position.entry) {
      auto later = LogSequence::Open(parts, {0, ignored});
      if (later.ok() && Locate(*later, position)) logs_ = *std::move(later);
    }
    if (logs_.empty()) return Failure("SIIN has no log that follows the database's restore");
    return {};
  }

  absl::Status FindStarts(const Store& store) {
    std::set<FileNumber> needed = selection_.files;
    if (selection_.whole()) needed.insert(FileNumber{});
    for (const FileNumber file : needed) {
      if (!selection_.whole() && !store.files().contains(file)) {
        return Failure("file ", Number(file), " is not loaded");
      }
      const LogPosition position = PositionOf(store, file);
      const std::optional<uint64_t> start = Locate(logs_, position);
      if (!start) {
        return Failure("the logs belong to another database: ", IdentityText(logs_.identity()),
                       ", and this one goes on from block ", position.entry, " of ",
                       IdentityText(position.identity));
      }
      if (*start + 1 < logs_.entries().first) {
        return Failure("there is a gap before the first log: it begins with block ",
                       logs_.entries().first, ", and the database needs block ", *start + 1);
      }
      starts_[file] = *start;
      earliest_ = std::min(earliest_, *start);
    }
    if (!selection_.whole()) return {};
    for (const auto& [file, stored] : store.files()) {
      const uint64_t start = Locate(logs_, PositionOf(store, file)).value_or(0);
      if (start > earliest_) starts_[file] = start;
    }
    return {};
  }

  // The entry after which a file's changes are due; for file 0, ET data.
  uint64_t StartOf(FileNumber file) const {
    if (!selection_.Has(file)) return UINT64_MAX;
    const auto found = starts_.find(file);
    return found != starts_.end() ? found->second : earliest_;
  }

  // Files that were restored into a live database are brought up to the moment of that restore.
  void EndBeforeOwnRestore(const Store& store) {
    const auto& checkpoints = store.checkpoint_file().checkpoints();
    const auto restore = std::find_if(checkpoints.rbegin(), checkpoints.rend(), [&](auto& each) {
      const std::optional<RecoveryMark> mark = RecoveryMark::Of(each);
      return mark && mark->function.starts_with("ADASAV") && IsBarrier({each}, selection_);
    });
    if (restore == checkpoints.rend() || restore->entry_number <= earliest_) return;
    range_.through = std::min(range_.through, restore->entry_number - 1);
  }

  absl::Status FindBarrier() {
    const bool resumes = statement_.Has("FROMCP") || statement_.Has("FROMBLK");
    for (const LoggedCheckpoint& checkpoint : logs_.checkpoints()) {
      const uint64_t entry = checkpoint.entry_number;
      if (entry <= earliest_ || entry > range_.through || !IsBarrier(checkpoint, selection_))
        continue;
      if (Number(checkpoint.file) != 0 && entry <= StartOf(checkpoint.file)) continue;
      if (entry <= range_.after) {
        if (resumes) continue;
        return Failure("FROMPLOG leaves out ", Describe(checkpoint));
      }
      halt_ = &checkpoint;
      range_.through = entry - 1;
    }
    for (const auto& [file, start] : starts_) {
      if (!has_work() || start <= range_.through) continue;
      return Failure("file ", Number(file), " is already at block ", start,
                     ", beyond the end of this run");
    }
    return {};
  }

  absl::Status CheckNotSkipped(const LoggedEntry& logged) const {
    if (logged.number() > range_.after) return {};
    const auto is_due = [&](FileNumber file) { return logged.number() > StartOf(file); };
    const storage::LogEntry::Header& header = logged.entry.header;
    bool needed = (header.stores_user_data != 0 && is_due({})) ||
                  (header.kind == storage::LogEntry::Kind::kRefresh && is_due(header.file));
    for (const storage::Change& change : logged.Changes()) {
      needed |= is_due(change.file);
    }
    if (!needed) return {};
    return Failure("FROM leaves a gap: the database lacks block ", logged.number(), " of log ",
                   logged.log_number, ". Without FROM the run starts where the database is");
  }

  Job& job_;
  const Statement& statement_;
  const FileSelection selection_;
  LogSequence logs_;
  LogRange range_;
  std::map<FileNumber, uint64_t> starts_;
  uint64_t earliest_ = UINT64_MAX;
  const LoggedCheckpoint* halt_ = nullptr;
};

}  // namespace

absl::Status Regenerate(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  Regeneration regeneration(job, statement);
  RETURN_IF_FAILED(regeneration.Plan(*OpenStore(directory, Store::Mode::kScratch)));
  if (regeneration.has_work()) {
    const std::unique_ptr<Store> store = OpenStore(directory, Store::Mode::kDurable);
    const absl::Status status = regeneration.Run(*store);
    store->Close();
    RETURN_IF_FAILED(status);
  } else {
    job.report().Line("The database already has all of that.");
  }
  regeneration.ReportHalt();
  return {};
}

}  // namespace adamini::tools
