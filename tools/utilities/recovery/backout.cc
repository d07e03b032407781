// ADARES BACKOUT. It is logged as one transaction of the opposite changes, so REGENERATE and ADACDC
// follow it like any other. That and the ET data take effect together, by the closing flush.
#include <algorithm>
#include <deque>
#include <optional>

#include "nucleus/clock.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/recovery/adares.h"
#include "tools/utilities/recovery/constraints.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery/log_range.h"
#include "tools/utilities/recovery/replay.h"

namespace adamini::tools {
namespace {

using storage::Change;
using storage::LogEntry;
using storage::Store;

void AddOpposite(const Change& change, storage::ChangeList& list) {
  Change opposite = change;
  std::swap(opposite.before, opposite.after);
  if (change.kind == Change::Kind::kAdd) opposite.kind = Change::Kind::kDelete;
  if (change.kind == Change::Kind::kDelete) opposite.kind = Change::Kind::kAdd;
  if (change.kind != Change::Kind::kLargeObject) opposite.place_or_object = 0;
  list.Add(opposite);
  for (std::string_view rest = change.index_changes; !rest.empty();) {
    storage::IndexChange index = storage::TakeIndexChange(rest);
    index.added = !index.added;
    list.AddIndexChange(index);
  }
}

// The log has no before-image of ET data, so it comes from the ETID's earlier entries.
struct EtData {
  std::optional<LogEntry::Header> earlier;
  std::string earlier_data;
  bool undone = false;
  bool stored_later = false;
};

class Backing {
 public:
  Backing(Job& job, const Statement& statement)
      : job_(job), statement_(statement), selection_(SelectionOf(statement)) {}

  // Only reads.
  absl::Status Plan(const Store& store) {
    RETURN_IF_FAILED(OpenLogs(store));
    ASSIGN_OR_FAIL(range_, RangeOf(statement_, logs_, Direction::kBackward));
    RETURN_IF_FAILED(logs_.ForEach([&](const LoggedEntry& logged) {
      NoteBarrier(logged);
      return absl::OkStatus();
    }));
    if (!barrier_.empty() && (statement_.Has("TOCP") || statement_.Has("TOBLK"))) {
      return Failure("the way back leads over ", barrier_, ", which the log cannot undo; restore ",
                     "a save and regenerate instead");
    }
    return logs_.ForEach([&](const LoggedEntry& logged) {
      Collect(logged);
      return absl::OkStatus();
    });
  }

  absl::Status Run(Store& store) {
    Replay replay(store);
    storage::ChangeList opposites;
    for (const auto& [number, encoded] : transactions_) {
      const std::vector<Change> changes = storage::ParseChanges(encoded);
      for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
        if (!selection_.Has(change->file)) continue;
        RETURN_IF_FAILED(replay.Apply(*change, Direction::kBackward, number));
        AddOpposite(*change, opposites);
      }
    }
    if (const absl::Status broken = CheckConstraintsOf(store, replay.ChangedFiles());
        !broken.ok()) {
      return Failure("this would break ", std::string(broken.message()),
                     ". Back out both files, with all the work that depends on them");
    }
    BeginSwitch(job_, store.general().identity, store.general().last_entry);
    const int64_t now = nucleus::Clock().Now();
    if (!opposites.empty()) {
      store.Log({.header = {.time = now, .of_utility = 1}, .changes = opposites.Since(0)});
    }
    if (selection_.whole()) ResetEtData(store, now);
    store.LogCheckpoint("SYNS", Text("ADARES BACKOUT to block ", range_.after), now);
    store.Close();
    job_.report().Value("Backed out to block", range_.after);
    replay.Print(job_.report());
    if (!barrier_.empty()) job_.Warn(Text("stopped at ", barrier_, ", which the log cannot undo"));
    return {};
  }

 private:
  absl::Status OpenLogs(const Store& store) {
    std::vector<DataSet> parts = {{"PLOG", store.directory()}};
    if (!statement_.Has("MPLOG")) {
      ASSIGN_OR_FAIL(parts, job_.dds().Input("BACK"));
      std::ranges::reverse(parts);
    }
    const uint64_t own = store.general().identity;
    ASSIGN_OR_FAIL(logs_, LogSequence::Open(parts, {own}));
    if (logs_.empty()) return Failure("BACK holds no log entry");
    if (logs_.identity() != own) {
      return Failure("the logs belong to another database, or to this one before its restore: ",
                     IdentityText(logs_.identity()), ", not ", IdentityText(own));
    }
    const bool from =
        statement_.Has("FROMPLOG") || statement_.Has("FROMCP") || statement_.Has("FROMBLK");
    if (from || logs_.entries().last >= LastEffectiveEntry(store)) return {};
    return Failure("there is a gap after the newest log: it ends with block ", logs_.entries().last,
                   ", and the database is at block ", LastEffectiveEntry(store),
                   ". Add the later logs, or say FROMPLOG or FROMCP to keep the later work");
  }

  void NoteBarrier(const LoggedEntry& logged) {
    const LogEntry::Header& header = logged.entry.header;
    if (!range_.Has(header.number)) return;
    if (header.kind == LogEntry::Kind::kRefresh && selection_.Has(header.file)) {
      barrier_ = Text("the refresh of file ", Number(header.file), " in block ", header.number);
    } else if (header.kind == LogEntry::Kind::kCheckpoint &&
               IsBarrier(logged.Checkpoint(), selection_)) {
      barrier_ = Describe(logged.Checkpoint());
    } else {
      return;
    }
    range_.after = header.number;
  }

  void Collect(const LoggedEntry& logged) {
    const LogEntry::Header& header = logged.entry.header;
    if (header.kind != LogEntry::Kind::kCommit) return;
    if (range_.Has(header.number)) transactions_.emplace_front(header.number, logged.entry.changes);
    if (header.stores_user_data == 0 || header.etid == storage::kNoEtid) return;
    EtData& et_data = et_data_[header.etid];
    if (header.number <= range_.after) {
      et_data = {header, std::string(logged.entry.data)};
    } else {
      (range_.Has(header.number) ? et_data.undone : et_data.stored_later) = true;
    }
  }

  void ResetEtData(Store& store, int64_t now) {
    const bool from_creation =
        logs_.entries().first == 1 && PositionOf(store).identity == store.general().identity;
    for (const auto& [etid, et_data] : et_data_) {
      if (!et_data.undone || et_data.stored_later) continue;
      if (!et_data.earlier && !from_creation) {
        job_.Warn(Text("the ET data of ", std::string_view(etid.data(), etid.size()),
                       " stays as it is: these logs do not reach back to its earlier value"));
        continue;
      }
      LogEntry::Header header = et_data.earlier.value_or(
          LogEntry::Header{.etid = etid, .stores_user_data = 1, .closes_session = 1});
      header.time = now;
      header.of_utility = 1;
      store.Log({.header = header, .data = et_data.earlier_data});
    }
  }

  Job& job_;
  const Statement& statement_;
  const FileSelection selection_;
  LogSequence logs_;
  LogRange range_;
  std::string barrier_;                                        // the latest in the range, in words
  std::deque<std::pair<uint64_t, std::string>> transactions_;  // newest first
  std::map<storage::Etid, EtData> et_data_;
};

}  // namespace

absl::Status Backout(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  Backing backing(job, statement);
  RETURN_IF_FAILED(backing.Plan(*OpenStore(directory, Store::Mode::kScratch)));
  return backing.Run(*OpenStore(directory, Store::Mode::kDurable));
}

}  // namespace adamini::tools
