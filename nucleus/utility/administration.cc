#include "nucleus/utility/administration.h"

#include <algorithm>

#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

absl::Status Refuse(const std::string& why) { return absl::FailedPreconditionError(why); }

// `only_with_records`: an empty file that refers to this one does not count.
absl::Status CheckUnreferenced(const FileTable& files, const LoadedFile& file,
                               bool only_with_records) {
  for (const fdt::IncomingConstraint& incoming : file.incoming) {
    const LoadedFile& other = *files.Find(incoming.foreign_file);
    if (&other == &file || (only_with_records && other.stored->record_count() == 0)) continue;
    return Refuse(Words("constraint ", incoming.constraint.name, " of file ", other.number,
                        " refers to file ", file.number));
  }
  return absl::OkStatus();
}

}  // namespace

Administration::Administration(Nucleus& nucleus)
    : shared_(nucleus.shared()), exceptions_(std::uncaught_exceptions()) {
  std::unique_lock latch(shared_.latch);
  if (!shared_.stop_reason.empty()) {
    throw storage::Error(storage::Error::Kind::kInUse, shared_.stop_reason);
  }
  latch.release();
}

Administration::~Administration() {
  if (std::uncaught_exceptions() > exceptions_) {
    StopNucleus(shared_, "the nucleus has stopped after a failure of its storage");
  }
  shared_.latch.unlock();
}

absl::StatusOr<const LoadedFile*> Administration::File(FileNumber number) const {
  if (const LoadedFile* file = files().Find(number)) return file;
  return absl::NotFoundError(Words("file ", number, " is not loaded"));
}

absl::Status Administration::CheckUnused(FileNumber number) const {
  for (const auto& [record, entry] : shared_.holds.entries()) {
    if (record.file != number) continue;
    return Refuse(Words("file ", number, " is in use: ISN ", record.isn, " is held"));
  }
  for (const auto& [key, user] : shared_.users.all()) {
    const auto names_it = [&](const ListedFile& listed) { return listed.file == number; };
    if (!user->in_call || std::none_of(user->files.begin(), user->files.end(), names_it)) continue;
    return Refuse(Words("file ", number, " is in use by a call of ", user->Name()));
  }
  return absl::OkStatus();
}

void Administration::Publish(FileNumber file, std::string_view description) {
  Reload();
  checkpoints_.emplace_back(file, description);
  if (!store().in_draft()) WriteCheckpoints();
}

void Administration::KeepDraft() {
  store().KeepDraft();
  WriteCheckpoints();
}

void Administration::DropDraft() {
  store().DropDraft();
  checkpoints_.clear();
  Reload();
}

void Administration::WriteCheckpoints() {
  for (const auto& [file, description] : std::exchange(checkpoints_, {})) {
    store().Log({{.time = shared_.clock.Now(),
                  .name = storage::kUnloggedChange,
                  .file = file,
                  .kind = storage::LogEntry::Kind::kCheckpoint},
                 description});
  }
  if (store().durable()) store().Flush();
}

void Administration::Reload() {
  shared_.files.Reload(store());
  shared_.passwords = PasswordTable::Decode(store().security());
}

absl::Status Administration::DeleteFile(FileNumber number) {
  RETURN_IF_FAILED(File(number).status());
  RETURN_IF_FAILED(CheckUnused(number));
  RETURN_IF_FAILED(CheckUnreferenced(files(), *files().Find(number), false));
  store().RemoveFile(number);
  Publish(number, "delete");
  return absl::OkStatus();
}

absl::Status Administration::RefreshFile(FileNumber number) {
  RETURN_IF_FAILED(File(number).status());
  RETURN_IF_FAILED(CheckUnused(number));
  RETURN_IF_FAILED(CheckUnreferenced(files(), *files().Find(number), true));
  store().RefreshFile(number);
  Publish(number, "refresh");
  return absl::OkStatus();
}

absl::Status Administration::RenumberFile(FileNumber from, FileNumber to) {
  RETURN_IF_FAILED(File(from).status());
  RETURN_IF_FAILED(CheckUnused(from));
  RETURN_IF_FAILED(CheckFileNumber(to));
  if (files().Find(to) != nullptr) return Refuse(Words("file ", to, " is loaded already"));
  for (const fdt::IncomingConstraint& incoming : files().Find(from)->incoming) {
    RETURN_IF_FAILED(CheckUnused(FileNumber{incoming.foreign_file}));
  }
  for (const fdt::IncomingConstraint& incoming : files().Find(from)->incoming) {
    RenumberConstraints(*files().Find(incoming.foreign_file)->stored, {{from, to}},
                        shared_.clock.Now());
  }
  store().RenumberFile(from, to);
  shared_.passwords.Renumber(from, to);
  store().set_security(shared_.passwords.Encode());
  Publish(from, Words("renumber to ", to));
  return absl::OkStatus();
}

absl::Status Administration::Grant(std::string_view password, FileNumber file,
                                   Permission permission) {
  if (IsBlank(password) || password.size() > sizeof(Additions)) {
    return absl::InvalidArgumentError("a password has 1 to 8 characters");
  }
  if (std::max(permission.access_level, permission.update_level) > Permission::kHighestLevel) {
    return absl::InvalidArgumentError(
        Words("the levels of a password go from 0 to ", Permission::kHighestLevel));
  }
  shared_.passwords.Grant(password, file, permission);
  store().set_security(shared_.passwords.Encode());
  Publish(file, "password");
  return absl::OkStatus();
}

void Administration::EndSessions(Response response) {
  DrainCalls(shared_, response);
  // Another thread may have closed the database meanwhile.
  if (!shared_.stop_reason.empty()) {
    throw storage::Error(storage::Error::Kind::kInUse, shared_.stop_reason);
  }
  EndAllSessions(shared_, response);
}

absl::StatusOr<storage::Store::Snapshot> Administration::TakeSnapshot() {
  if (store().durable()) return Refuse(Words("only a private database has snapshots"));
  storage::Store::Snapshot present = store().TakeSnapshot();
  const uint64_t version = store().pool().version();
  for (const auto& [key, user] : shared_.users.all()) {
    store().Undo(user->transaction.changes.Since(0));
  }
  if (store().pool().version() == version) return present;
  storage::Store::Snapshot committed = store().TakeSnapshot();
  // A waiting call refers to the files, so they are put back in place.
  store().pool().Restore(present.blocks);
  for (const auto& [number, control] : present.catalog.files) {
    *store().FindFile(number) = storage::File(store().pool(), control);
  }
  return committed;
}

void Administration::Restore(const storage::Store::Snapshot& snapshot) {
  EndSessions(kUserStopped);
  shared_.events.Clear();
  shared_.global_formats.clear();
  store().Restore(snapshot);
  Reload();
}

void Administration::SetClock(Microseconds time) {
  const Microseconds jump = time - shared_.clock.Now();
  shared_.clock.Set(time);
  // Limits count time that has passed, so setting the clock back must not lengthen them.
  for (const auto& [key, user] : shared_.users.all()) {
    if (jump >= 0) break;
    user->last_activity += jump;
    if (user->transaction.deadline != 0) user->transaction.deadline += jump;
  }
  if (jump < 0 && shared_.next_deadline != 0) shared_.next_deadline += jump;
  EnforceTimeLimits(shared_);
}

absl::Status CheckFileNumber(FileNumber number) {
  if (Number(number) >= 1 && Number(number) <= int{kHighestFileNumber}) return absl::OkStatus();
  return absl::InvalidArgumentError(
      Words("there is no file number ", number, "; they go from 1 to ", kHighestFileNumber));
}

void RenumberConstraints(storage::File& file, const std::map<FileNumber, FileNumber>& numbers,
                         Microseconds now) {
  const std::shared_ptr<const Schema> old = Schema::Decode(*file.definition());
  fdt::FileDefinition definition = old->definition;
  bool changed = false;
  for (fdt::Constraint& constraint : definition.fdt.constraints) {
    const auto found = numbers.find(FileNumber{constraint.primary_file});
    if (found == numbers.end() || found->first == found->second) continue;
    constraint.primary_file = Number(found->second);
    changed = true;
  }
  if (changed) file.set_definition(Schema(definition, now, old->lock).Encode());
}

absl::StatusOr<std::optional<Cipher>> UnlockFile(const LoadedFile& file, std::string_view code) {
  if (!file.schema->lock) return std::optional<Cipher>();
  if (std::optional<Cipher> cipher = Cipher::Unlock(*file.schema->lock, code)) return cipher;
  return absl::PermissionDeniedError(Words("file ", file.number,
                                           " is ciphered, and the cipher code is ",
                                           code.empty() ? "missing" : "wrong"));
}

absl::Status StatusOf(Response response) {
  if (response.ok()) return absl::OkStatus();
  std::string text = response.field.empty() ? "" : Words("field ", response.field, ": ");
  if (response.code == Rsp::kRecordTooLong) text += "the compressed record is too long: ";
  if (response.code == Rsp::kDescriptorValueTooLong) text += "the value is too long to index: ";
  if (response.code == Rsp::kHyperExitMissing) text += "its hyperexit is not registered: ";
  text += Words("response ", static_cast<uint64_t>(response.code));
  if (response.subcode != 0) text += Words(", subcode ", response.subcode);
  return absl::InvalidArgumentError(text);
}

}  // namespace adamini::nucleus
