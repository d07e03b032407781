// The last flushed state: checksummed blocks in one LMDB file.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "storage/disk_file.h"
#include "storage/pool/block.h"

struct MDB_env;
struct MDB_txn;

namespace adamini::storage {

class LmdbPageCheck;

// LMDB's own locking is off: the caller keeps other processes out, and keeps Find() from running
// during Write(). Any number of threads may Find() at once.
class LmdbEnvironment {
 public:
  enum class Mode { kRead, kWrite, kCreate, kTemporary };  // kTemporary is never synced

  // A null `block` deletes the key.
  struct Update {
    BlockKey key;
    const char* block;
  };

  LmdbEnvironment(const std::string& path, Mode mode, uint64_t map_bytes);
  ~LmdbEnvironment();
  LmdbEnvironment(const LmdbEnvironment&) = delete;
  LmdbEnvironment& operator=(const LmdbEnvironment&) = delete;

  const std::string& path() const { return file_.path(); }

  // The block, with its checksum verified, or null. It points into the map until the next Write().
  const char* Find(BlockKey key) const;

  // The lowest key that is not below `from`; false if there is none.
  bool NextKey(BlockKey from, BlockKey* found) const;

  // Checks all of LMDB's own pages and the checksum of every block.
  void CheckStructure() const;

  // Deletes the spaces, then applies `updates`, which are in key order, in one synced
  // transaction. The map grows as needed.
  void Write(std::span<const SpaceId> dropped, std::span<const Update> updates);

  // Gives back the part of the file that is reserved for growth.
  void Trim();

  uint64_t UsedBytes() const;

 private:
  void Open(uint64_t map_bytes);
  void Close();
  void BeginReading();
  void CheckNeighbours(BlockKey absent) const;
  void CheckBeforeWrite(std::span<const SpaceId> dropped, std::span<const Update> updates) const;
  void Reserve(uint64_t bytes);
  int TryWrite(std::span<const SpaceId> dropped, std::span<const Update> updates);
  void Check(int code, const char* action) const;

  Mode mode_;
  DiskFile file_;
  MDB_env* environment_ = nullptr;
  unsigned database_ = 0;
  mutable std::mutex reader_mutex_;  // an LMDB transaction serves one thread at a time
  MDB_txn* reader_ = nullptr;
  std::unique_ptr<LmdbPageCheck>
      pages_;  // null if this process made the file; guarded like reader_
};

}  // namespace adamini::storage
