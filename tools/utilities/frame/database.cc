#include "tools/utilities/frame/database.h"

#include "api/database/location.h"
#include "nucleus/security/password_table.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

absl::StatusOr<std::unique_ptr<nucleus::Nucleus>> Open(std::string_view location, api::Use use) {
  if (location.empty()) return Failure("no database is named; add --db LOCATION");
  return api::OpenLocation(location, use);
}

absl::Status Administer(nucleus::Nucleus& nucleus, const DatabaseWork& work) {
  nucleus::Administration admin(nucleus);
  return work(admin);
}

}  // namespace

absl::Status ReadDatabase(const Job& job, const DatabaseWork& work) {
  return ReadLocation(job.location(), work);
}

absl::Status ReadLocation(std::string_view location, const DatabaseWork& work) {
  ASSIGN_OR_FAIL(const auto nucleus, Open(location, api::Use::kReadOnly));
  return Administer(*nucleus, work);
}

absl::Status ChangeDatabase(Job& job, const DatabaseWork& work) {
  ASSIGN_OR_FAIL(const auto nucleus, Open(job.location(), api::Use::kDurable));
  absl::Status status = Administer(*nucleus, [&](nucleus::Administration& admin) {
    admin.BeginDraft();
    absl::Status drafted = work(admin);
    if (drafted.ok()) drafted = job.CompleteOutputs();
    if (drafted.ok()) {
      BeginSwitch(job, admin.store().general().identity, admin.store().general().last_entry);
      admin.KeepDraft();
    } else {
      admin.DropDraft();
    }
    return drafted;
  });
  if (status.ok()) status = job.PublishOutputs();
  status.Update(nucleus->Close());
  return status;
}

void BeginSwitch(Job& job, uint64_t identity, uint64_t entry) {
  job.NoteMainWork([directory = job.location(), identity, entry] {
    if (!storage::Store::IsDatabase(directory)) return false;
    try {
      const storage::Store store(storage::Store::Mode::kScratch, directory, {}, 0);
      const auto& checkpoints = store.checkpoint_file().checkpoints();
      return store.general().identity == identity && !checkpoints.empty() &&
             checkpoints.back().entry_number > entry;
    } catch (const std::exception&) {
      return true;  // nobody must count on an unchanged database
    }
  });
}

absl::StatusOr<const nucleus::LoadedFile*> OpenFile(nucleus::Administration& admin, uint64_t number,
                                                    Access access, const Statement& statement) {
  ASSIGN_OR_FAIL(const nucleus::LoadedFile* file, admin.File(storage::FileNumber(number)));
  const bool update = access == Access::kUpdate;
  const fdt::FileOptions& options = file->schema->options();
  const uint8_t needed = update ? options.update_level : options.access_level;
  if (needed == 0) return file;
  if (!statement.Has("PASSWORD")) return Failure("file ", number, " is protected; add PASSWORD=");
  const auto table = nucleus::PasswordTable::Decode(admin.store().security());
  const nucleus::Permissions* permissions =
      table.Find(table.DigestOf(statement.String("PASSWORD")));
  if (permissions != nullptr && permissions->contains(file->number)) {
    const nucleus::Permission permission = permissions->at(file->number);
    if ((update ? permission.update_level : permission.access_level) >= needed) return file;
  }
  return Failure("the PASSWORD does not allow file ", number, " to be ",
                 update ? "changed" : "read");
}

absl::StatusOr<std::vector<const nucleus::LoadedFile*>> SelectFiles(nucleus::Administration& admin,
                                                                    const Statement& statement) {
  for (const NumberRange& range : statement.Ranges("FILE")) {
    if (range.first != range.last) continue;
    RETURN_IF_FAILED(admin.File(storage::FileNumber(range.first)).status());
  }
  std::vector<const nucleus::LoadedFile*> files;
  for (const auto& [number, file] : admin.files().all()) {
    if (statement.Selects("FILE", storage::Number(number))) files.push_back(&file);
  }
  if (files.empty() && statement.Has("FILE")) return Failure("no file of the FILE list is loaded");
  return files;
}

absl::StatusOr<const fdt::Descriptor*> FindDescriptor(const nucleus::LoadedFile& file,
                                                      std::string_view name) {
  std::string names;
  for (const fdt::Descriptor& descriptor : file.schema->descriptors.indexed()) {
    if (descriptor.name.text() == name) return &descriptor;
    names += Text(names.empty() ? "" : ", ", descriptor.name.text());
  }
  return Failure(name, " is not a descriptor of file ", storage::Number(file.number),
                 ", which has ", names.empty() ? "none" : names);
}

}  // namespace adamini::tools
