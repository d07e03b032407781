#include "api/control/difference_text.h"

#include <map>
#include <tuple>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "api/records/field_text.h"

namespace adamini::api {
namespace {

// What one entry of a field reads as, before and after; empty where it does not exist.
struct Entry {
  std::string name;
  std::string text[2];
  bool is_default = false;
};

// By field, occurrence and MU index.
using Entries = std::map<std::tuple<int, uint32_t, uint32_t>, Entry>;

std::string EntryName(const fdt::Field& field, uint32_t occurrence, uint32_t index) {
  std::vector<uint32_t> indexes;
  if (field.in_periodic()) indexes.push_back(occurrence);
  if (field.options.multiple) indexes.push_back(index);
  const std::string name(field.name.text());
  return indexes.empty() ? name : absl::StrCat(name, "(", absl::StrJoin(indexes, ","), ")");
}

void Collect(const fdt::Record& record, int side, Entries& entries) {
  const std::vector<fdt::Field>& fields = record.fdt().fields;
  for (int field = 0; field < static_cast<int>(fields.size()); ++field) {
    if (fields[field].is_group()) continue;
    const FieldText text(fields[field]);
    for (uint32_t occurrence = 1; occurrence <= record.Occurrences(field); ++occurrence) {
      for (uint32_t index = 1; index <= record.Count(field, occurrence); ++index) {
        const fdt::Value value = record.Get(field, occurrence, index);
        Entry& entry = entries[{field, occurrence, index}];
        entry.name = EntryName(fields[field], occurrence, index);
        entry.text[side] = text.Display(value);
        entry.is_default = value == text.Missing();
      }
    }
  }
}

}  // namespace

std::string DifferenceText(const nucleus::RecordDifference& difference) {
  const auto& [file, isn, before, after] = difference;
  Entries entries;
  if (before) Collect(before->record, 0, entries);
  if (after) Collect(after->record, 1, entries);
  const auto or_none = [](const std::string& text) { return text.empty() ? "none" : text; };
  std::vector<std::string> items;
  for (const auto& [place, entry] : entries) {
    if (before && after && entry.text[0] != entry.text[1]) {
      items.push_back(
          absl::StrCat(entry.name, " ", or_none(entry.text[0]), " -> ", or_none(entry.text[1])));
    } else if (!(before && after) && !entry.is_default) {
      items.push_back(absl::StrCat(entry.name, " ", entry.text[0], entry.text[1]));
    }
  }
  const char* kind = !before ? "added" : after ? "changed" : "deleted";
  return absl::StrCat("file ", storage::Number(file), " ISN ", isn, " ", kind,
                      items.empty() ? "" : ": ", absl::StrJoin(items, ", "));
}

}  // namespace adamini::api
