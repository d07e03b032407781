#include "api/records/csv_columns.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "api/records/text_input.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

constexpr std::string_view kIndexPunctuation = "()[],._- ";

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

bool ByOccurrence(const fdt::Field& field) { return field.periodic || field.in_periodic(); }

// Whether a cell that is not empty means nothing but its text.
bool IsBare(CsvCell cell) {
  const char first = cell.text[0];
  return first != '\'' && first != '=' && first != '{' && first != '[' &&
         (!cell.quoted || cell.text.find('\r') == std::string_view::npos);
}

// ="007" is how spreadsheets are made to keep leading zeros.
bool IsTextFormula(std::string_view text) {
  return text.starts_with("=\"") && text.find('"', 2) == text.size() - 1;
}

}  // namespace

bool LooksLikeFormula(std::string_view text) {
  const size_t first = text.find_first_not_of("' \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

bool IsMarkedValue(std::string_view text) {
  return text.starts_with("{\"hex\"") || text.starts_with("{\"exact\"");
}

std::optional<CsvColumns::Column> CsvColumns::WithIndexes(int field,
                                                          std::string_view suffix) const {
  const fdt::Field& definition = builder_.fdt().fields[field];
  Column column{.place = {field}};
  std::vector<uint32_t*> slots;
  if (ByOccurrence(definition)) slots.push_back(&column.place.occurrence);
  if (definition.options.multiple) slots.push_back(&column.place.index);
  const std::vector<std::string> numbers = absl::StrSplit(
      std::string(suffix), absl::ByAnyChar(std::string(kIndexPunctuation)), absl::SkipEmpty());
  if (numbers.size() > slots.size() || numbers.empty() != suffix.empty()) return std::nullopt;
  for (const std::string& number : numbers) {
    uint32_t& slot = *slots[column.indexes++];
    if (!absl::SimpleAtoi(number, &slot) || slot < 1 || slot > fdt::kMaxCount) return std::nullopt;
  }
  column.takes_array = numbers.size() < slots.size();
  return column;
}

// The longest known name wins, so ADDRESS-LINE-2 is a field of that name before it is an entry.
std::optional<CsvColumns::Column> CsvColumns::Resolve(std::string_view name) const {
  for (size_t size = name.size(); size > 0; --size) {
    const int field = builder_.Find(name.substr(0, size));
    if (field >= 0) return WithIndexes(field, name.substr(size));
    if (size == name.size() && (field == RecordBuilder::kIsn || field == RecordBuilder::kDerived)) {
      return Column{.place = {field}};
    }
    const char last = name[size - 1];
    if (!IsDigit(last) && kIndexPunctuation.find(last) == std::string_view::npos) break;
  }
  return std::nullopt;
}

bool CsvColumns::Overlap(const Column& outer, const Column& inner) const {
  const Place& a = outer.place;
  const Place& b = inner.place;
  if (a.field < 0) return a.field == RecordBuilder::kIsn && b.field == a.field;
  const fdt::Field& field = builder_.fdt().fields[a.field];
  if (b.field < a.field || b.field >= field.end) return false;
  const int shared = std::min(outer.indexes, inner.indexes);
  if (shared == 0) return true;
  return a.occurrence == b.occurrence &&
         ((ByOccurrence(field) && shared == 1) || a.index == b.index);
}

absl::Status CsvColumns::Bind(const std::vector<std::string>& header) {
  for (const std::string& name : header) {
    const std::optional<Column> column =
        name.empty() ? Column{.place = {RecordBuilder::kUnknown}} : Resolve(name);
    if (!column) return builder_.NoSuchField(name);
    for (size_t i = 0; i < columns_.size(); ++i) {
      if (!Overlap(columns_[i], *column) && !Overlap(*column, columns_[i])) continue;
      return absl::InvalidArgumentError(absl::StrCat("the columns ", Quoted(header[i]), " and ",
                                                     Quoted(name), " give the same value"));
    }
    columns_.push_back(*column);
  }
  return absl::OkStatus();
}

absl::Status CsvColumns::FillCell(const Column& column, std::string_view text) {
  const FieldText& field = builder_.text(column.place.field);
  const bool group = field.field().is_group();
  if (group || (column.takes_array && text.starts_with('[')) || IsMarkedValue(text)) {
    return json_.ParseCell(column.place, column.indexes, text);
  }
  if (text.starts_with('\'') && LooksLikeFormula(text)) {
    text.remove_prefix(1);
  } else if (IsTextFormula(text)) {
    text = text.substr(2, text.size() - 3);
  }
  if (text.find('\r') == std::string_view::npos) {
    return builder_.Set(column.place, {Spelling::kPlain, text});
  }
  const std::string lines = absl::StrReplaceAll(std::string(text), {{"\r\n", "\n"}, {"\r", "\n"}});
  return builder_.Set(column.place, {Spelling::kPlain, lines});
}

absl::Status CsvColumns::Fill(const std::vector<CsvCell>& cells) {
  for (size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    const std::string_view text = cells[i].text;
    if (text.empty()) continue;
    if (column.place.field >= 0) {
      if (IsBare(cells[i]) && builder_.View(column.place, text)) continue;
      const bool blank = text.find_first_not_of(' ') == std::string_view::npos;
      if (blank && !builder_.fdt().fields[column.place.field].options.keep_blanks) continue;
      RETURN_IF_FAILED(FillCell(column, text));
    } else if (column.place.field == RecordBuilder::kIsn) {
      RETURN_IF_FAILED(builder_.SetIsn(text));
    } else if (column.place.field == RecordBuilder::kUnknown && !Trimmed(text).empty()) {
      return absl::InvalidArgumentError(absl::StrCat("column ", i + 1, " holds ", Quoted(text),
                                                     " but has no name in the header"));
    }
  }
  return absl::OkStatus();
}

}  // namespace adamini::api
