// Opening, logging, flushing and autorestart.
#include "storage/store.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <random>

#include "absl/strings/str_cat.h"
#include "storage/control_blocks.h"
#include "storage/lmdb_environment.h"
#include "storage/log/protection_log.h"

namespace adamini::storage {
namespace {

constexpr char kDataName[] = "/data.mdb";
constexpr char kLogName[] = "/protection.log";
constexpr char kLockName[] = "/lock";
// The log of a database that is being moved in, until its data file has arrived.
constexpr char kArrivingLogName[] = "/protection.log.new";

void Rename(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) ThrowIoError("rename", from, errno);
}

// A move that was cut short after the data file is finished by the next writer.
std::string FindLog(const std::string& directory, uint64_t identity, bool writes) {
  const std::string arriving = directory + kArrivingLogName;
  if (DiskFile::Exists(arriving) &&
      LogFileHeader::Read(DiskFile(arriving, DiskFile::Mode::kRead)).identity == identity) {
    if (!writes) return directory + kArrivingLogName;
    Rename(arriving, directory + kLogName);
    DiskFile::SyncDirectory(directory);
  }
  return directory + kLogName;
}

uint64_t NewIdentity() {
  std::random_device random;
  return uint64_t{random()} << 32 | random();
}

ProtectionLog::Mode WritingMode(const StoreOptions& options) {
  return options.sync ? ProtectionLog::Mode::kSynced : ProtectionLog::Mode::kMapped;
}

}  // namespace

bool Store::IsDatabase(const std::string& directory) {
  return DiskFile::Exists(directory + kDataName) || DiskFile::Exists(directory + kLogName);
}

void Store::MoveDatabase(const std::string& from, const std::string& to) {
  Rename(from + kLogName, to + kArrivingLogName);
  DiskFile::SyncDirectory(to);
  Rename(from + kDataName, to + kDataName);
  DiskFile::SyncDirectory(to);
  Rename(to + kArrivingLogName, to + kLogName);
  DiskFile::SyncDirectory(to);
}

Store::Store(Mode mode, std::string directory, const StoreOptions& options, int64_t now)
    : directory_(std::move(directory)),
      options_(options),
      sealed_(mode == Mode::kScratch || mode == Mode::kFlushed) {
  if (mode != Mode::kMemory && mode != Mode::kFlushed) Lock(mode != Mode::kScratch);
  if (mode == Mode::kCreate || mode == Mode::kMemory) {
    general_ = {.identity = NewIdentity(), .created = now, .next_space = kFirstFileSpace};
    checkpoint_file_ = std::make_shared<CheckpointFile>();
    if (mode == Mode::kCreate) CreateFiles();
  } else {
    Autorestart(mode);
  }
  if (!durable()) return;
  // The new cycle disowns any entry that a crash left beyond the end of the log.
  general_.closed = false;
  SwitchLog();
  general_.keep_logs = options.keep_logs.value_or(general_.keep_logs);
  const std::string counters = general_.keep_logs ? EncodeCounters() : "";
  Log({{.time = now, .name = {'S', 'Y', 'N', 'C'}, .kind = LogEntry::Kind::kCheckpoint},
       "nucleus start",
       counters});
  if (options.keep_logs.has_value()) Flush();
}

Store::~Store() = default;

void Store::Lock(bool exclusive) {
  const std::string path = directory_ + kLockName;
  if (!exclusive && !DiskFile::Exists(path)) return;  // nobody has opened this copy for writing
  lock_ = DiskFile(path, exclusive ? DiskFile::Mode::kCreate : DiskFile::Mode::kRead);
  if (lock_.TryLock(exclusive)) return;
  throw Error(Error::Kind::kInUse,
              absl::StrCat("the database ", directory_,
                           " is in use by another process or database ID; a directory has one "
                           "writer or any number of scratch: readers. To share it, run `adamini "
                           "serve` and use adatcp://"));
}

void Store::CreateFiles() {
  if (IsDatabase(directory_)) ThrowIoError("create a database in", directory_, EEXIST);
  ProtectionLog::Create(directory_ + kLogName, general_.identity);
  log_ = std::make_unique<ProtectionLog>(directory_ + kLogName, WritingMode(options_),
                                         general_.identity, 0, 0);
  environment_ = std::make_unique<LmdbEnvironment>(
      directory_ + kDataName, LmdbEnvironment::Mode::kCreate, options_.map_bytes);
  pool_.set_environment(environment_.get());
  DiskFile::SyncDirectory(directory_);
}

void Store::Autorestart(Mode mode) {
  const bool writes = mode == Mode::kDurable;
  environment_ = std::make_unique<LmdbEnvironment>(
      directory_ + kDataName, writes ? LmdbEnvironment::Mode::kWrite : LmdbEnvironment::Mode::kRead,
      options_.map_bytes);
  pool_.set_environment(environment_.get());
  const ControlData flushed = ReadControlBlocks(pool_, environment_->path());
  const Catalog catalog = Catalog::Decode(flushed.catalog);
  general_ = catalog.general;
  Adopt(catalog);
  if (mode == Mode::kFlushed) return Undo(flushed.open_changes);
  auto log =
      std::make_unique<ProtectionLog>(FindLog(directory_, general_.identity, writes),
                                      writes ? WritingMode(options_) : ProtectionLog::Mode::kRead,
                                      general_.identity, general_.cycle, general_.last_entry);

  if (!general_.closed) {
    if (writes) DropOrphans();
    Undo(flushed.open_changes);
    for (const LogEntry& entry : log->Recover()) Redo(entry);
    general_.last_entry = log->last_number();
    // A flush that did not complete may have left entries there which the log has now lost.
    if (writes && DiskFile::Exists(NumberedLogPath(directory_, general_.log_number)) &&
        general_.log_bytes > 0) {
      ExtendNumberedLog(directory_, {general_.identity, general_.log_number}, general_.log_bytes,
                        {});
    }
  }
  if (writes) log_ = std::move(log);
}

void Store::Adopt(const Catalog& catalog) {
  files_.clear();
  for (const auto& [number, control] : catalog.files) files_.try_emplace(number, pool_, control);
  checkpoint_file_ = catalog.checkpoint_file;
  security_ = catalog.security;
}

// A utility that was killed leaves the blocks of the file that it was building.
void Store::DropOrphans() {
  std::set<SpaceId> used;
  for (auto& [number, control] : CurrentCatalog().files) {
    for (const SpaceId* space : control.Spaces()) used.insert(*space);
  }
  for (BlockKey key{SpaceId{kFirstFileSpace}, 0}; environment_->NextKey(key, &key);
       key = {SpaceId{static_cast<uint32_t>(key.space) + 1}, 0}) {
    if (!used.contains(key.space)) pool_.DropSpace(key.space);
  }
}

void Store::Close() {
  if (!durable()) return;
  general_.closed = true;
  flushes_paused_ = false;
  Flush();
  environment_->Trim();
  log_->Trim(2 * options_.log_bytes);
}

Catalog Store::CurrentCatalog() const {
  Catalog catalog{general_, {}, checkpoint_file_, security_};
  for (const auto& [number, file] : files_) catalog.files.emplace(number, file.ControlBlock());
  return catalog;
}

CheckpointFile& Store::ChangeCheckpointFile() {
  if (checkpoint_file_.use_count() > 1) {
    checkpoint_file_ = std::make_shared<CheckpointFile>(*checkpoint_file_);
  }
  return const_cast<CheckpointFile&>(*checkpoint_file_);
}

uint64_t Store::Log(LogEntry entry) {
  entry.header.number = general_.last_entry =
      durable() ? log_->Append(entry) : general_.last_entry + 1;
  if (entry.header.kind == LogEntry::Kind::kCheckpoint || entry.header.etid != kNoEtid) {
    ChangeCheckpointFile().Note(entry, general_.log_number);
  }
  return entry.header.number;
}

uint64_t Store::LogCheckpoint(std::string_view name, std::string_view description, int64_t now) {
  LogEntry entry{.header = {.time = now, .kind = LogEntry::Kind::kCheckpoint}, .data = description};
  name.copy(entry.header.name.data(), entry.header.name.size());
  return Log(entry);
}

void Store::AwaitSync(uint64_t entry_number) {
  if (durable()) log_->AwaitSync(entry_number);
}

void Store::Redo(const LogEntry& entry) {
  if (entry.header.kind == LogEntry::Kind::kRefresh) RefreshFile(entry.header.file);
  const bool commits = entry.header.kind == LogEntry::Kind::kCommit;
  for (std::string_view rest = entry.changes; commits && !rest.empty();) {
    const Change change = TakeChange(rest);
    ExistingFile(change.file).Redo(change);
  }
  ChangeCheckpointFile().Note(entry, general_.log_number);
}

void Store::Undo(std::string_view changes) {
  const std::vector<Change> parsed = ParseChanges(changes);
  for (size_t i = parsed.size(); i-- > 0;) ExistingFile(parsed[i].file).Undo(parsed[i]);
}

// Each flush writes the open transactions again. Waiting for as much new work as that keeps the
// cost of a huge transaction in proportion to its size.
void Store::FlushAbove(uint64_t pool_bytes) {
  if (pool_.changed_bytes() > std::max(pool_bytes, flushed_open_bytes_) ||
      (durable() && log_->used_bytes() > std::max(options_.log_bytes, flushed_open_bytes_))) {
    Flush();
  }
}

void Store::Flush() { Flush(false); }
void Store::SwitchLog() { Flush(true); }

void Store::Flush(bool next_log) {
  if (sealed_ || flushes_paused_) return;
  if (environment_ == nullptr) {
    environment_ = std::make_unique<LmdbEnvironment>("", LmdbEnvironment::Mode::kTemporary,
                                                     options_.map_bytes);
    pool_.set_environment(environment_.get());
  }
  if (durable()) {
    log_->AwaitSync(log_->last_number());
    if (general_.keep_logs && log_->used_bytes() > 0) {
      ExtendNumberedLog(directory_, {general_.identity, general_.log_number}, general_.log_bytes,
                        log_->Entries());
      general_.log_bytes += log_->used_bytes();
    }
  }
  if (next_log) {
    ++general_.log_number;
    general_.log_bytes = 0;
  }
  ++general_.cycle;
  Catalog catalog = before_draft_ ? *before_draft_ : CurrentCatalog();
  catalog.general = general_;
  ControlData control{catalog.Encode(), {}};
  // Transactions hold their records, so those of different users can be undone in any order.
  for (const ChangeList* changes : open_transactions_) control.open_changes += changes->Since(0);
  flushed_open_bytes_ = control.open_changes.size();
  WriteControlBlocks(pool_, control);
  pool_.Flush();
  if (durable()) log_->StartCycle(general_.cycle);
}

void Store::Seal() {
  if (environment_ != nullptr) Flush();
  sealed_ = true;
}

Store::Snapshot Store::TakeSnapshot() { return {pool_.TakeSnapshot(), CurrentCatalog()}; }

// Space numbers go on from where they are: other snapshots may use the ones given out since.
void Store::Restore(const Snapshot& snapshot) {
  pool_.Restore(snapshot.blocks);
  general_.last_entry = snapshot.catalog.general.last_entry;
  // A test that defines or refreshes a file must not leave that file's block tables behind.
  std::vector<File> abandoned;
  for (const auto& [number, file] : files_) {
    const auto kept = snapshot.catalog.files.find(number);
    if (kept == snapshot.catalog.files.end() ||
        kept->second.data.space != file.data().state().space) {
      abandoned.push_back(file);
    }
  }
  Adopt(snapshot.catalog);
  for (const File& file : abandoned) DiscardFile(file);
}

}  // namespace adamini::storage
