// CheckConstraints(), which verify.h declares.
#include "fdt/definition/build.h"
#include "nucleus/update/key_checks.h"
#include "nucleus/utility/verify.h"

namespace adamini::nucleus {
namespace {

absl::Status Check(const LoadedFile& foreign, const fdt::Constraint& constraint,
                   const LoadedFile* primary) {
  const std::string subject =
      Words("constraint ", constraint.name, " of file ", foreign.number, ": ");
  if (primary == nullptr) {
    return absl::FailedPreconditionError(
        Words(subject, "file ", constraint.primary_file, " is not loaded"));
  }
  const absl::Status status =
      fdt::CheckPrimaryKey(constraint, foreign.schema->fdt(), primary->schema->fdt());
  if (!status.ok()) {
    return absl::FailedPreconditionError(Words("file ", foreign.number, ": ", status));
  }
  const fdt::Descriptor& foreign_key = *foreign.schema->descriptors.Find(constraint.foreign_key);
  const storage::InvertedList& values = foreign.ListOf(foreign_key);
  const storage::InvertedList& keys =
      primary->ListOf(*primary->schema->descriptors.Find(constraint.primary_key));
  std::string key;
  storage::InvertedList::Cursor cursor;
  for (cursor.SeekFirst(values); cursor.valid();
       cursor.Seek(values, storage::IndexEntry::After(key))) {
    cursor.entry().CopyValue(&key);
    if (RefersToNothing(*foreign.schema, foreign_key, key) || FindIsnWithKey(keys, key) != 0)
      continue;
    return absl::NotFoundError(Words(subject, "ISN ", cursor.entry().isn, ", field ",
                                     foreign_key.name, ": file ", primary->number,
                                     " has no record whose ", constraint.primary_key, " is ",
                                     DescribeKey(foreign_key, key)));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckConstraints(const FileTable& files, const LoadedFile& file,
                              std::span<const LoadedFile* const> also_new) {
  std::map<int, const LoadedFile*> versions;
  for (const auto& [number, installed] : files.all()) versions[Number(number)] = &installed;
  for (const LoadedFile* other : also_new) versions[Number(other->number)] = other;
  versions[Number(file.number)] = &file;
  absl::Status dangling;
  for (const auto& [number, foreign] : versions) {
    for (const fdt::Constraint& constraint : foreign->schema->fdt().constraints) {
      if (foreign != &file && constraint.primary_file != Number(file.number)) continue;
      const auto primary = versions.find(constraint.primary_file);
      absl::Status status =
          Check(*foreign, constraint, primary != versions.end() ? primary->second : nullptr);
      if (!status.ok() && !absl::IsNotFound(status)) return status;
      dangling.Update(status);
    }
  }
  return dangling;
}

}  // namespace adamini::nucleus
