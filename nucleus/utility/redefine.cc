// Redefine(), which file_loader.h declares.
#include <algorithm>

#include "fdt/notation/fdt_text.h"
#include "nucleus/utility/file_loader.h"
#include "nucleus/utility/verify.h"

namespace adamini::nucleus {
namespace {

// What decides how a field's values lie in a stored record.
std::string StoredForm(fdt::Field field) {
  fdt::FieldOptions& options = field.options;
  options.descriptor = options.unique = options.exclude_occurrence = options.truncate_key = false;
  return fdt::PrintDefinition(field);
}

absl::Status CheckRecordsStayValid(const LoadedFile& file, const fdt::Fdt& fdt) {
  const std::vector<fdt::Field>& old = file.schema->fdt().fields;
  if (file.stored->record_count() == 0) return absl::OkStatus();
  for (size_t i = 0; i < std::max(old.size(), fdt.fields.size()); ++i) {
    if (i >= old.size()) {
      const fdt::Field& added = fdt.fields[i];
      const bool joins_group = added.in_periodic() && added.periodic_group < std::ssize(old);
      if (!joins_group && !added.options.not_null) continue;
      return absl::FailedPreconditionError(
          Words("field ", added.name, ": a field added to a file with records can neither have ",
                "option NN nor join a periodic group; unload and load the file instead"));
    }
    if (i < fdt.fields.size() && StoredForm(old[i]) == StoredForm(fdt.fields[i])) continue;
    return absl::FailedPreconditionError(Words(
        "field ", old[i].name, ": in a file with records it cannot be changed, moved or removed"));
  }
  return absl::OkStatus();
}

bool KeepsItsList(const Schema& old, const Schema& schema, const fdt::Descriptor& descriptor) {
  const fdt::Descriptor* former = old.descriptors.Find(descriptor.name);
  if (former == nullptr || !former->indexed || former->kind != descriptor.kind) return false;
  if (descriptor.derived == nullptr) {
    return PrintDefinition(old.fdt().fields[former->field]) ==
           PrintDefinition(schema.fdt().fields[descriptor.field]);
  }
  return PrintDefinition(*former->derived) == PrintDefinition(*descriptor.derived) &&
         (descriptor.collator == nullptr || old.collation_version == schema.collation_version);
}

absl::Status BuildLists(Administration& admin, const LoadedFile& file,
                        std::span<const fdt::Descriptor* const> descriptors,
                        std::string_view cipher_code) {
  if (descriptors.empty()) return absl::OkStatus();
  const absl::StatusOr<std::optional<Cipher>> cipher = UnlockFile(file, cipher_code);
  RETURN_IF_FAILED(cipher.status());
  FileAccess access(file, *cipher ? &**cipher : nullptr);
  ListBuilder lists;
  fdt::Record record;
  fdt::KeyList keys;
  std::string bytes;
  storage::DataStorage::Cursor cursor;
  while (const storage::StoredRecord stored = file.stored->data().Next(cursor)) {
    RETURN_IF_FAILED(StatusOf(access.Decode(stored.bytes, &bytes, &record)));
    keys.Clear();
    for (const fdt::Descriptor* descriptor : descriptors) {
      RETURN_IF_FAILED(StatusOf(fdt::AppendKeys(
          *descriptor, record, KeyContextFor(admin.shared(), access, stored.isn), &keys)));
    }
    lists.Add(keys, stored.isn);
  }
  return lists.Build(admin, file, "");
}

}  // namespace

absl::Status Redefine(Administration& admin, FileNumber number, fdt::FileDefinition definition,
                      const FileLoader::Options& options) {
  RETURN_IF_FAILED(admin.File(number).status());
  RETURN_IF_FAILED(admin.CheckUnused(number));
  const LoadedFile& old = *admin.files().Find(number);
  RETURN_IF_FAILED(CheckRecordsStayValid(old, definition.fdt));
  const auto schema =
      std::make_shared<Schema>(std::move(definition), admin.shared().clock.Now(), old.schema->lock);

  // The new version shares the blocks of the old one, apart from the lists that it builds.
  storage::FileControlBlock control = old.stored->ControlBlock();
  control.definition = std::make_shared<std::string>(schema->Encode());
  control.data.padding = schema->options().data_padding;
  control.data.reuse_space = schema->options().reuse_space;
  control.lists.clear();
  std::vector<const fdt::Descriptor*> to_build;
  for (const fdt::Descriptor& descriptor : schema->descriptors.indexed()) {
    if (KeepsItsList(*old.schema, *schema, descriptor)) {
      control.lists.push_back(old.stored->FindList(descriptor.name.code())->state());
    } else {
      control.lists.push_back({descriptor.name.code(), admin.store().NewSpace()});
      to_build.push_back(&descriptor);
    }
  }
  storage::File stored(admin.store().pool(), control);
  const LoadedFile file{number, &stored, schema};
  absl::Status status = BuildLists(admin, file, to_build, options.cipher_code);
  if (status.ok() && options.check_constraints) status = CheckConstraints(admin.files(), file);
  if (!status.ok()) {
    admin.store().DiscardFile(stored);
    return status;
  }
  admin.store().InstallFile(number, std::move(stored));
  admin.Publish(number, options.description);
  return absl::OkStatus();
}

}  // namespace adamini::nucleus
