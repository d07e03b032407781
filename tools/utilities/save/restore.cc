// ADASAV RESTORE and RESTONL.
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>

#include "absl/cleanup/cleanup.h"
#include "api/database/location.h"
#include "nucleus/clock.h"
#include "storage/log/log_file.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/plog/log_part.h"
#include "tools/utilities/recovery/constraints.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery/log_range.h"
#include "tools/utilities/save/adasav.h"
#include "tools/utilities/save/staging.h"
#include "tools/utilities/save/staging_directory.h"

namespace adamini::tools {
namespace {

using storage::DiskFile;
using storage::FileNumber;
using storage::Store;
using RestoredFiles = absl::StatusOr<std::map<FileNumber, storage::FileControlBlock>>;

void Move(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) storage::ThrowIoError("rename", from, errno);
}

// Ends a crashed session, so that its last commits reach the numbered log. If the database is too
// damaged for that, its protection.log is kept instead.
void RescueLog(Job& job, const std::string& directory) {
  try {
    if (!OpenStore(directory, Store::Mode::kScratch)->general().closed) {
      OpenStore(directory, Store::Mode::kDurable)->Close();
    }
  } catch (const storage::Error& error) {
    if (error.kind() == storage::Error::Kind::kInUse) throw;
    if (!DiskFile::Exists(directory + "/protection.log")) return;
    std::string kept = directory + "/protection.log.old";
    while (DiskFile::Exists(kept)) kept += ".old";
    Move(directory + "/protection.log", kept);
    job.report().Line(Text("The old database cannot be opened: ", error.what()));
    job.report().Line(Text("Its latest commits may be only in ", kept,
                           "; give that to REGENERATE after the numbered logs."));
  }
}

// Files that go back in time alone may break a constraint until REGENERATE has brought them up to
// date, so that is only a warning where `regenerates` is possible.
absl::Status JudgeConstraints(Job& job, Store& store, const std::set<FileNumber>& files,
                              bool regenerates) {
  const absl::Status status = CheckConstraintsOf(store, files);
  if (status.ok()) return {};
  const std::string finding(status.message());
  if (!regenerates || !absl::IsNotFound(status)) {
    return Failure("this would break ", finding, ". Restore both files");
  }
  job.Warn(finding +
           ". Before the database is used, regenerate what was restored, or restore both files");
  return {};
}

absl::Status CheckTarget(const std::string& directory, const Statement& statement) {
  if (directory.empty() || directory.starts_with("memory:") || directory.starts_with("scratch:") ||
      directory.find("://") != std::string::npos) {
    return Failure("a restore needs --db with a directory, which need not exist");
  }
  if (statement.Has("OVERWRITE")) return {};
  if (Store::IsDatabase(directory)) {
    return Failure(directory, " holds a database; add OVERWRITE to replace it");
  }
  if (!std::filesystem::exists(directory) || std::filesystem::is_empty(directory)) return {};
  return Failure(directory,
                 " is not empty; name a new directory, or add OVERWRITE to make it a database");
}

// The new database has an identity of its own, so that its logs cannot be mistaken for those that
// the saved one went on to write. Their numbers follow all that are in the directory.
RestoredFiles RestoreDatabase(Job& job, const Statement& statement, const SaveChain& chain) {
  const std::string& directory = job.location();
  RETURN_IF_FAILED(CheckTarget(directory, statement));
  ASSIGN_OR_FAIL(const nucleus::Parameters parameters, api::ReadParameters());
  const bool replaces = Store::IsDatabase(directory);
  const bool made = std::filesystem::create_directories(directory);
  const absl::Cleanup unmake = [&] {
    if (made) rmdir(directory.c_str());  // it succeeds only if the restore has not
  };
  const StagingDirectory staging(directory);
  std::unique_ptr<Store> store = OpenStore(staging.path(), Store::Mode::kCreate);
  ASSIGN_OR_FAIL(const LogPosition position, Stage(job, chain, SelectionOf(statement), *store));
  std::set<FileNumber> restored;
  for (const auto& [number, file] : store->files()) restored.insert(number);
  if (restored.size() < chain.catalog().files.size() || chain.label().whole_database == 0) {
    RETURN_IF_FAILED(JudgeConstraints(job, *store, restored, true));
  }

  if (replaces) RescueLog(job, directory);
  DiskFile lock(directory + "/lock", DiskFile::Mode::kCreate);
  if (!lock.TryLock(true)) return Failure("the database ", directory, " is in use");
  const storage::GeneralControlBlock& saved = chain.catalog().general;
  const std::vector<uint32_t> logs = NumberedLogs(directory);
  store->Flush();
  store->general().log_number = std::max(saved.log_number, logs.empty() ? 0 : logs.back()) + 1;
  store->general().keep_logs = parameters.store.keep_logs.value_or(saved.keep_logs);
  RecoveryMark{Text("ADASAV ", statement.function()), position}.Write(*store);
  store->Close();
  storage::Catalog catalog = store->CurrentCatalog();
  store.reset();

  for (const uint32_t number : NumberedLogs(staging.path())) {
    Move(storage::NumberedLogPath(staging.path(), number),
         storage::NumberedLogPath(directory, number));
  }
  BeginSwitch(job, catalog.general.identity, 0);
  Store::MoveDatabase(staging.path(), directory);
  return std::move(catalog.files);
}

// Each file's number in the database, by its number in the save.
absl::StatusOr<std::map<FileNumber, FileNumber>> NewNumbers(const Statement& statement,
                                                            std::string_view keyword) {
  const std::vector<uint32_t> from = statement.Numbers(keyword);
  const std::vector<uint32_t> to = statement.Has("NEWFILES") ? statement.Numbers("NEWFILES") : from;
  if (std::set(to.begin(), to.end()).size() != from.size() || to.size() != from.size()) {
    return Failure("name each file once, and in NEWFILES one new number for each of FMOVE");
  }
  std::map<FileNumber, FileNumber> numbers;
  for (size_t i = 0; i < from.size(); ++i) {
    numbers[static_cast<FileNumber>(from[i])] = static_cast<FileNumber>(to[i]);
  }
  return numbers;
}

// Puts the staged files into the draft of `store`, and notes them in `mark`.
absl::Status TakeFiles(Job& job, const Statement& statement, Store& staged, Store& store,
                       RecoveryMark& mark) {
  const bool moves = statement.Has("FMOVE");
  ASSIGN_OR_FAIL(const auto numbers, NewNumbers(statement, moves ? "FMOVE" : "FILE"));
  const bool same_database = staged.general().created == store.general().created;
  if (!moves && !same_database) {
    return Failure("the save is of another database; say FMOVE instead of FILES");
  }
  storage::Catalog catalog;
  for (const auto& [from, file] : staged.files()) {
    const FileNumber to = numbers.at(from);
    if (store.files().contains(to) && !statement.Has("OVERWRITE")) {
      return Failure("file ", Number(to), " is loaded; add OVERWRITE to replace it");
    }
    nucleus::RenumberConstraints(*staged.FindFile(from), numbers, nucleus::Clock().Now());
    catalog.files[to] = file.ControlBlock();
    mark.files.insert(to);
    // No log speaks of a file under its new number.
    if (to != from) mark.position = {};
  }
  if (mark.files.empty()) return Failure("EXCLUDE leaves no file to restore");
  RETURN_IF_FAILED(CopyFiles(catalog, BlocksOf(staged.pool(), catalog), store));
  return JudgeConstraints(job, store, mark.files, same_database && mark.position != LogPosition{});
}

RestoredFiles RestoreFiles(Job& job, const Statement& statement, const SaveChain& chain) {
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  const std::unique_ptr<Store> staged = OpenStore("", Store::Mode::kMemory);
  const FileSelection selection = SelectionOf(statement, statement.Has("FMOVE") ? "FMOVE" : "FILE");
  RecoveryMark mark{Text("ADASAV ", statement.function())};
  ASSIGN_OR_FAIL(mark.position, Stage(job, chain, selection, *staged));

  const std::unique_ptr<Store> store = OpenStore(directory, Store::Mode::kDurable);
  store->BeginDraft();
  const absl::Status status = TakeFiles(job, statement, *staged, *store, mark);
  if (status.ok()) {
    BeginSwitch(job, store->general().identity, store->general().last_entry);
    mark.Write(*store);
  } else {
    store->DropDraft();
  }
  store->Close();
  RETURN_IF_FAILED(status);
  auto files = store->CurrentCatalog().files;
  std::erase_if(files, [&](const auto& file) { return !mark.files.contains(file.first); });
  return files;
}

absl::Status CheckCards(const Statement& statement, const SaveChain& chain) {
  const bool online = statement.function() == "RESTONL";
  if (chain.label().online() != online) {
    return Failure("this save was taken ", online ? "offline" : "online", "; it needs ",
                   online ? "RESTORE" : "RESTONL");
  }
  if (statement.Has("FMOVE") && (statement.Has("FILE") || statement.Has("GCB"))) {
    return Failure("FMOVE goes with neither FILES nor GCB");
  }
  if (statement.Has("NEWFILES") && !statement.Has("FMOVE")) return Failure("NEWFILES needs FMOVE");
  if (chain.pattern().size() > 1 && !statement.Has("DELTA")) {
    return Failure("the deltas would not be read; say RESTORE DELTA");
  }
  const bool names_files = statement.Has("FILE") || statement.Has("FMOVE");
  if (chain.label().whole_database == 0 && !names_files && !statement.Has("GCB")) {
    return Failure("this is a save of files; name them with FILES or FMOVE, or add GCB to make a ",
                   "database of only them");
  }
  return chain.CheckPattern(statement);
}

}  // namespace

absl::Status Restore(Job& job, const Statement& statement) {
  std::vector<std::string> dds;
  for (uint32_t drive = 1; drive <= kMaxDrives; ++drive) dds.push_back(Text("REST", drive));
  dds.emplace_back("FULL");
  ASSIGN_OR_FAIL(const SaveChain chain, SaveChain::Open(job, dds));
  RETURN_IF_FAILED(CheckCards(statement, chain));
  const bool files = (statement.Has("FILE") || statement.Has("FMOVE")) && !statement.Has("GCB");
  storage::Catalog restored = chain.catalog();
  ASSIGN_OR_FAIL(restored.files, (files ? RestoreFiles : RestoreDatabase)(job, statement, chain));
  PrintSave(chain.label(), restored, job.report());
  return {};
}

}  // namespace adamini::tools
