// What utilities, fixtures and the control API do to a database, past the call interface.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "nucleus/nucleus.h"

namespace adamini::nucleus {

// Has the nucleus to itself for as long as it lives, so its thread must make no call meanwhile.
//
// Whatever takes an Administration reports bad input by a status, having changed nothing, and may
// throw storage::Error. The disk then holds the state before or after the operation, and an
// exception that leaves the Administration's scope stops the nucleus.
class Administration {
 public:
  // Throws if the nucleus has stopped.
  explicit Administration(Nucleus& nucleus);
  ~Administration();
  Administration(const Administration&) = delete;
  Administration& operator=(const Administration&) = delete;

  SharedState& shared() { return shared_; }
  storage::Store& store() { return *shared_.store; }
  const FileTable& files() const { return shared_.files; }
  absl::StatusOr<const LoadedFile*> File(FileNumber number) const;

  // Fails if a user holds a record of the file.
  absl::Status CheckUnused(FileNumber number) const;
  // Ends a change that is not in the log: follows the catalog, writes checkpoint SYNP, flushes.
  void Publish(FileNumber file, std::string_view description);
  // Makes the operations in between one: their checkpoints wait for KeepDraft(), and until that has
  // returned the disk holds the state before the first.
  void BeginDraft() { store().BeginDraft(); }
  void KeepDraft();
  void DropDraft();
  // Follows the catalog and the security file after a direct change of the store.
  void Reload();

  // They fail if the file is missing or in use, and delete and refresh also while a constraint of
  // another file refers to it, or to its records.
  absl::Status DeleteFile(FileNumber number);
  absl::Status RefreshFile(FileNumber number);
  absl::Status RenumberFile(FileNumber from, FileNumber to);

  // The password has 1 to 8 characters, and is stored as a hash.
  absl::Status Grant(std::string_view password, FileNumber file, Permission permission);

  // Backs out and ends every session. A call that is waiting gets `response`.
  void EndSessions(Response response);
  // For private databases. A snapshot has the committed state only. Restoring ends every session.
  absl::StatusOr<storage::Store::Snapshot> TakeSnapshot();
  void Restore(const storage::Store::Snapshot& snapshot);

  // Fixes the clock, and lets the time limits that have run out take effect.
  void SetClock(Microseconds time);

 private:
  void WriteCheckpoints();

  SharedState& shared_;
  int exceptions_;
  std::vector<std::pair<FileNumber, std::string>> checkpoints_;  // that wait
};

absl::Status CheckFileNumber(FileNumber number);

// Makes the file's constraints follow primary files that get the new numbers in `numbers`.
void RenumberConstraints(storage::File& file, const std::map<FileNumber, FileNumber>& numbers,
                         Microseconds now);

// The cipher of a file: none if it is not ciphered, PermissionDenied for a wrong code.
absl::StatusOr<std::optional<Cipher>> UnlockFile(const LoadedFile& file, std::string_view code);

// "field AA: response 55, subcode 1", as InvalidArgument; OK for response 0.
absl::Status StatusOf(Response response);

}  // namespace adamini::nucleus
