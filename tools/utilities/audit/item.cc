#include "tools/utilities/audit/item.h"

#include <algorithm>

#include "absl/strings/escaping.h"
#include "api/records/field_text.h"
#include "fdt/notation/text.h"
#include "fdt/value/value.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

// The end of a session's ID is what tells the users of one process apart.
constexpr size_t kTerminalIdSize = 8;

std::string NumberValue(uint32_t number) {
  std::string bytes;
  AppendBigEndian(bytes, number, sizeof number);
  return std::string(fdt::Shorten(fdt::Format::kBinary, bytes));
}

std::string TextValue(std::string_view text) {
  return std::string(fdt::Shorten(fdt::Format::kAlpha, text));
}

struct FactRow {
  std::string_view name;
  bool number;
  Item::Fact value;
};

constexpr FactRow kFacts[] = {
    {"ISN", true,
     [](const Event& event) {
       return NumberValue(event.change == nullptr ? 0 : event.change->isn);
     }},
    {"USERID", false,
     [](const Event& event) {
       return TextValue(storage::BytesOf(event.logged->entry.header.etid));
     }},
    {"USERTID", false,
     [](const Event& event) {
       const std::string_view session = storage::BytesOf(event.logged->entry.header.session);
       return TextValue(session.substr(session.size() - kTerminalIdSize));
     }},
    {"SESSNUM", true, [](const Event& event) { return NumberValue(event.logged->log_number); }},
    {"ETUSERDA", false, [](const Event& event) { return TextValue(event.logged->entry.data); }},
};

Item FactItem(const FactRow& row) {
  static const fdt::Field kNumber{.format = fdt::Format::kBinary, .length = sizeof(uint32_t)};
  static const fdt::Field kText{.format = fdt::Format::kAlpha, .options = {.long_alpha = true}};
  return {.name = std::string(row.name),
          .definition = row.number ? &kNumber : &kText,
          .fact = row.value};
}

std::vector<Item> FieldItems(const fdt::Fdt& fdt, int begin, int end) {
  std::vector<Item> items;
  for (int index = begin; index < end; ++index) {
    const fdt::Field& field = fdt.fields[index];
    if (!field.is_group())
      items.push_back({.name = Text(field.name.text()), .definition = &field, .field = index});
  }
  return items;
}

// n, n-m or n-N.
bool ParseRange(std::string_view text, NumberRange& range) {
  const size_t dash = text.find('-');
  const std::string_view end = dash == text.npos ? text : text.substr(dash + 1);
  range.first = fdt::text::AsNumber(text.substr(0, dash), fdt::kMaxCount).value_or(0);
  range.last = end == "N" ? fdt::kMaxCount : fdt::text::AsNumber(end, fdt::kMaxCount).value_or(0);
  return range.first > 0 && range.first <= range.last;
}

bool ParseIndexes(std::string_view text, Item& item) {
  if (text.empty()) return true;
  const bool periodic = item.definition->in_periodic();
  const bool multiple = item.definition->options.multiple;
  const size_t mark = text.find('#');
  if (mark == text.npos)
    return (periodic || multiple) && ParseRange(text, periodic ? item.occurrences : item.indexes);
  return periodic && multiple && ParseRange(text.substr(0, mark), item.occurrences) &&
         ParseRange(text.substr(mark + 1), item.indexes);
}

}  // namespace

absl::StatusOr<std::vector<Item>> FindItems(std::string_view word, const fdt::Fdt* fdt) {
  const auto* fact = std::ranges::find(kFacts, fdt::text::Upper(word), &FactRow::name);
  if (fact != std::end(kFacts)) return std::vector{FactItem(*fact)};
  const int index = fdt == nullptr ? fdt::kNoField : fdt->FindField(fdt::FieldName(word));
  if (index == fdt::kNoField) {
    return fdt::text::Unexpected(
        word, Text(fdt == nullptr ? "" : "a field of the file, or ", "one of ", NamesOf(kFacts)));
  }
  std::vector<Item> items = FieldItems(*fdt, index, fdt->fields[index].end);
  for (Item& item : items) {
    if (ParseIndexes(word.substr(2), item)) continue;
    return fdt::text::Unexpected(word,
                                 "a field's name; that of an MU field or in a periodic group may "
                                 "have indexes, as in MF2, MF1-3 or AT2#1");
  }
  return items;
}

std::vector<Item> AllFields(const fdt::Fdt& fdt) {
  return FieldItems(fdt, 0, static_cast<int>(fdt.fields.size()));
}

std::vector<ItemValue> FieldValues(const Item& item, const fdt::Record& record) {
  const bool periodic = item.definition->in_periodic();
  const bool multiple = item.definition->options.multiple;
  std::vector<ItemValue> values;
  const uint32_t occurrences =
      std::min<uint32_t>(item.occurrences.last, record.Occurrences(item.field));
  for (uint32_t occurrence = item.occurrences.first; occurrence <= occurrences; ++occurrence) {
    const uint32_t count =
        std::min<uint32_t>(item.indexes.last, record.Count(item.field, occurrence));
    for (uint32_t index = item.indexes.first; index <= count; ++index) {
      values.push_back({Text(item.name, periodic ? Text(occurrence) : "",
                             periodic && multiple ? "#" : "", multiple ? Text(index) : ""),
                        record.Get(item.field, occurrence, index)});
    }
  }
  return values;
}

std::vector<ItemValue> ValuesOf(const Item& item, const Event& event, std::string& buffer) {
  if (item.fact == nullptr) return FieldValues(item, *event.image);
  buffer = item.fact(event);
  return {{item.name, fdt::Value(buffer)}};
}

std::string Display(const Item& item, fdt::Value value) {
  if (value.is_reference()) return Text("(", value.size(), " bytes that are not in this log)");
  if (!item.hex || value.is_sql_null()) return api::FieldText(*item.definition).Display(value);
  return Text("X'", absl::BytesToHexString(std::string(value.bytes())), "'");
}

}  // namespace adamini::tools
