#include "tools/shell/file_views.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "api/records/field_text.h"
#include "fdt/descriptor/key.h"
#include "fdt/record/compression.h"
#include "nucleus/utility/administration.h"
#include "tools/shell/table.h"

namespace adamini::tools {
namespace {

using absl::StrCat;
using nucleus::LoadedFile;

// What fits a screen.
constexpr uint32_t kValuesPerPage = 40;
constexpr size_t kIsnsPerValue = 8;

std::string DisplayValues(const fdt::Record& record, int field, uint32_t occurrence) {
  const api::FieldText text(record.fdt().fields[field]);
  std::vector<std::string> values;
  for (uint32_t index = 1; index <= record.Count(field, occurrence); ++index) {
    values.push_back(text.Display(record.Get(field, occurrence, index)));
  }
  return text.field().options.multiple ? StrCat("[", absl::StrJoin(values, ", "), "]") : values[0];
}

std::string DisplayKey(const fdt::Fdt& fdt, const fdt::Descriptor& descriptor,
                       std::string_view key) {
  fdt::Field field{.name = descriptor.name, .format = descriptor.type.format};
  if (descriptor.field != fdt::kNoField) field = fdt.fields[descriptor.field];
  if (descriptor.kind == fdt::Descriptor::Kind::kCollation) field.format = fdt::Format::kBinary;
  std::string buffer;
  return api::FieldText(field).Display(fdt::Value(fdt::ValueOfKey(descriptor, key, &buffer)));
}

// The row of the value at the cursor, which it leaves on the next value.
Row TakeValue(const fdt::Fdt& fdt, const fdt::Descriptor& descriptor,
              storage::InvertedList::Cursor& cursor) {
  const storage::IndexEntry first = cursor.entry();
  std::string key, isns;
  first.CopyValue(&key);
  size_t count = 0;
  for (; cursor.valid() && cursor.entry().SameValue(first); cursor.Next(), ++count) {
    if (count == kIsnsPerValue) isns += "...";
    if (count >= kIsnsPerValue) continue;
    const storage::IndexEntry entry = cursor.entry();
    absl::StrAppend(&isns, entry.isn,
                    entry.occurrence == 0 ? "" : StrCat("(", entry.occurrence, ")"), " ");
  }
  return {DisplayKey(fdt, descriptor, key), StrCat(count), isns};
}

}  // namespace

std::string ShowFiles(const nucleus::FileTable& files) {
  std::vector<Row> rows = {{"FILE", "NAME", "RECORDS", "TOP ISN", "BLOCKS", "DESCRIPTORS"}};
  for (const auto& [number, file] : files.all()) {
    std::string descriptors;
    for (const fdt::Descriptor& descriptor : file.schema->descriptors.indexed()) {
      descriptors.append(descriptor.name.text()).push_back(' ');
    }
    rows.push_back({StrCat(storage::Number(number)), file.schema->options().name,
                    StrCat(file.stored->record_count()), StrCat(file.stored->top_isn()),
                    StrCat(file.stored->data().state().block_count), descriptors});
  }
  return Tabulate(rows);
}

absl::StatusOr<std::string> ShowFields(const LoadedFile& file, storage::Isn isn,
                                       const fdt::CompiledFormat* format) {
  const storage::StoredRecord stored = file.stored->data().Find(isn);
  if (!stored) return absl::NotFoundError(StrCat("the file has no record with ISN ", isn));
  const fdt::Fdt& fdt = file.schema->fdt();
  fdt::Record record;
  RETURN_IF_FAILED(nucleus::StatusOf(fdt::Decompress(fdt, stored.bytes, &record)));
  std::vector<Row> rows;
  for (int i = 0; i < std::ssize(fdt.fields); ++i) {
    const fdt::Field& field = fdt.fields[i];
    if (field.is_group() || (format != nullptr && !format->Names(i))) continue;
    for (uint32_t occurrence = 1; occurrence <= record.Occurrences(i); ++occurrence) {
      std::string name(field.name.text());
      if (field.in_periodic()) absl::StrAppend(&name, occurrence);
      rows.push_back({"  " + name, field.long_names.empty() ? "" : field.long_names[0],
                      DisplayValues(record, i, occurrence)});
    }
  }
  return absl::StrFormat("ISN %d, in block %d:\n%s", isn,
                         storage::DataStorage::RabnOf(stored.place), Tabulate(rows));
}

absl::StatusOr<std::string> ShowInvertedList(const LoadedFile& file, std::string_view name,
                                             uint32_t first) {
  const fdt::Descriptor* descriptor = file.schema->descriptors.Find(fdt::FieldName(name));
  if (name.size() != 2 || descriptor == nullptr || !descriptor->indexed) {
    return absl::NotFoundError(
        absl::StrFormat("the file has no descriptor %s; 'files' lists its descriptors", name));
  }
  std::vector<Row> rows = {{"VALUE", "COUNT", "ISNS"}};
  storage::InvertedList::Cursor cursor;
  cursor.SeekFirst(file.ListOf(*descriptor));
  uint64_t number = 1;
  for (; cursor.valid() && rows.size() <= kValuesPerPage; ++number) {
    Row row = TakeValue(file.schema->fdt(), *descriptor, cursor);
    if (number >= first) rows.push_back(std::move(row));
  }
  if (!cursor.valid()) return Tabulate(rows);
  return absl::StrFormat("%sFor more: index %d %s %d\n", Tabulate(rows),
                         storage::Number(file.number), name, number);
}

}  // namespace adamini::tools
