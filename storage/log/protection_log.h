// What has been committed since the last flush. Each flush starts a new cycle, which overwrites
// the file from its start.
#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <string>
#include <vector>

#include "storage/log/log_entry.h"
#include "storage/log/log_file.h"

namespace adamini::storage {

// AwaitSync() is called without the nucleus's latch, by many threads; the rest needs it
// exclusively.
class ProtectionLog {
 public:
  enum class Mode {
    kRead,
    kSynced,  // one write and one sync serve all the commits that are waiting
    kMapped,  // never synced: entries survive a killed process, but not a power cut
  };

  static void Create(const std::string& path, uint64_t identity);

  // `cycle` and `last_number` are the database's, as of its last flush.
  ProtectionLog(const std::string& path, Mode mode, uint64_t identity, uint64_t cycle,
                uint64_t last_number);

  // The entries of this cycle that reached the disk, valid until the next change of the log.
  // Throws if one is bad although it had been synced.
  std::vector<LogEntry> Recover();

  // Numbers the entry and returns that number. It is durable once AwaitSync() has returned.
  uint64_t Append(LogEntry& entry);
  void AwaitSync(uint64_t number);

  uint64_t last_number() const { return last_number_; }
  uint64_t used_bytes() const { return end_ - LogFileHeader::kSize; }
  // The bytes of this cycle's entries, valid until the next change of the log. All must be synced.
  std::string_view Entries();

  // The database has been flushed with everything appended so far.
  void StartCycle(uint64_t cycle);
  // Gives back the space of an empty log if it has more than `limit`.
  void Trim(uint64_t limit);

 private:
  void Grow(uint64_t needed);
  void CheckNothingSyncedFollows(std::string_view log) const;

  Mode mode_;
  DiskFile file_;
  LogFileHeader header_;
  uint64_t capacity_;
  uint64_t cycle_;
  char* map_ = nullptr;

  // Changed under both the latch and the mutex, so either is enough to read them.
  uint64_t last_number_;
  uint64_t end_ = LogFileHeader::kSize;

  std::mutex mutex_;  // guards the members below
  std::condition_variable sync_done_;
  std::string pending_;  // appended but not written; it ends at end_
  std::string writing_;  // belongs to the thread that syncs
  bool syncing_ = false;
  uint64_t synced_number_;
  std::exception_ptr failure_;  // after a failed sync, nothing is known about the file
};

}  // namespace adamini::storage
