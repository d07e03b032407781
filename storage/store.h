// A database as stored: its files over the buffer pool, the protection log and LMDB.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "absl/functional/function_ref.h"
#include "storage/catalog.h"
#include "storage/disk_file.h"
#include "storage/store_options.h"

namespace adamini::storage {

class ProtectionLog;

// Const functions need the nucleus's shared latch and the others its exclusive one, but
// AwaitSync(). All may throw storage::Error. If one that changes something throws, the store is
// fit only to be destroyed; what is on disk stays good.
class Store {
 public:
  enum class Mode {
    kCreate,   // a new database in an existing directory
    kDurable,  // a database directory, for this process alone
    kScratch,  // a database directory, read-only, with private changes
    kMemory,   // empty and private
    kFlushed,  // as kScratch, but only the flushed state, while its owner has paused flushes
  };

  // A private store's state at one moment.
  struct Snapshot {
    BufferPool::Snapshot blocks;
    Catalog catalog;
  };

  static bool IsDatabase(const std::string& directory);
  // Moves the closed database in `from` over any in `to`, whose lock the caller holds. A crash
  // leaves the one or the other there.
  static void MoveDatabase(const std::string& from, const std::string& to);

  // Opens the store and does the autorestart. `now` dates the session's checkpoint.
  Store(Mode mode, std::string directory, const StoreOptions& options, int64_t now);
  // Without Close(), as after a crash.
  ~Store();
  void Close();

  bool durable() const { return log_ != nullptr; }
  const std::string& directory() const { return directory_; }
  const GeneralControlBlock& general() const { return general_; }
  GeneralControlBlock& general() { return general_; }
  const BufferPool& pool() const { return pool_; }
  BufferPool& pool() { return pool_; }
  // Null if nothing has been flushed.
  const LmdbEnvironment* environment() const { return environment_.get(); }
  const CheckpointFile& checkpoint_file() const { return *checkpoint_file_; }
  CheckpointFile& ChangeCheckpointFile();
  const std::string& security() const { return security_; }
  void set_security(std::string security) { security_ = std::move(security); }
  Catalog CurrentCatalog() const;

  // A file keeps its address until it is removed, a snapshot is restored or a draft is dropped.
  const std::map<FileNumber, File>& files() const { return files_; }
  File* FindFile(FileNumber number);

  // A file is built outside the catalog, over any number of flushes, and then installed or
  // discarded. A crash in between leaves no trace of it. None of these is logged: flush after.
  SpaceId NewSpace() { return SpaceId{general_.next_space++}; }
  // An empty file with the definition, placement and descriptors of `pattern`.
  File NewFile(FileControlBlock pattern);
  File CopyFile(const File& file);
  // Drops the spaces that only the replaced file had.
  void InstallFile(FileNumber number, File file);
  void DiscardFile(const File& file);
  void RemoveFile(FileNumber number);
  void RenumberFile(FileNumber from, FileNumber to);
  void RefreshFile(FileNumber number);

  // Makes several changes that are not logged one. During a draft a flush writes the catalog as it
  // was at its beginning, and those files keep their blocks: so change only copies of them, and log
  // nothing. After KeepDraft(), the next flush is the switch.
  void BeginDraft() { before_draft_ = CurrentCatalog(); }
  bool in_draft() const { return before_draft_.has_value(); }
  void KeepDraft();
  void DropDraft();

  // A flush keeps what these lists hold, so that an autorestart can back it out.
  void Watch(const ChangeList* changes) { open_transactions_.insert(changes); }
  void Unwatch(const ChangeList* changes) { open_transactions_.erase(changes); }

  // Records something that has been done. Returns the entry's number, for AwaitSync().
  uint64_t Log(LogEntry entry);
  uint64_t LogCheckpoint(std::string_view name, std::string_view description, int64_t now);
  bool syncs() const { return durable() && options_.sync; }
  void AwaitSync(uint64_t entry_number);
  // Does again, or undoes, what an entry records.
  void Redo(const LogEntry& entry);
  void Undo(std::string_view changes);
  // Work that was backed out uses up ISNs and large object IDs without reaching the log. So that a
  // utility gives out the same ones when it is run again during a recovery, a session's first
  // checkpoint holds each file's highest in place of changes.
  void RedoCounters(const LogEntry& checkpoint, absl::FunctionRef<bool(FileNumber)> wanted);

  // These do nothing in a sealed store. They end the life of every view into a block.
  void FlushIfFull() { FlushAbove(options_.pool_bytes); }
  void FlushAbove(uint64_t pool_bytes);
  void Flush();
  // Flushes, and starts the next numbered log.
  void SwitchLog();
  // Keeps the LMDB file as it is, for another process to read. Meanwhile the pool and the log grow,
  // and a change that is not logged must not be made.
  void PauseFlushes(bool paused) { flushes_paused_ = paused; }

  // Ends the loading of a memory store, which until then may flush to a temporary file. A scratch
  // store is sealed from the start. Only a sealed store has snapshots.
  void Seal();
  Snapshot TakeSnapshot();
  void Restore(const Snapshot& snapshot);

 private:
  void Lock(bool exclusive);
  void CreateFiles();
  void Autorestart(Mode mode);
  void Adopt(const Catalog& catalog);
  void DropOrphans();
  std::string EncodeCounters() const;
  void Flush(bool next_log);
  File& ExistingFile(FileNumber number);

  std::string directory_;
  StoreOptions options_;
  bool sealed_ = false;
  bool flushes_paused_ = false;
  DiskFile lock_;
  std::unique_ptr<LmdbEnvironment> environment_;
  std::unique_ptr<ProtectionLog> log_;
  BufferPool pool_;
  GeneralControlBlock general_;
  std::map<FileNumber, File> files_;
  std::shared_ptr<const CheckpointFile> checkpoint_file_;  // shared with snapshots
  std::string security_;
  std::optional<Catalog> before_draft_;
  std::set<const ChangeList*> open_transactions_;
  uint64_t flushed_open_bytes_ = 0;
};

}  // namespace adamini::storage
