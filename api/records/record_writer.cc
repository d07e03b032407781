#include "api/records/record_writer.h"

#include <algorithm>
#include <cassert>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "api/records/csv_columns.h"

namespace adamini::api {
namespace {

bool IsControl(char c) { return static_cast<uint8_t>(c) < ' '; }

// Ends a list whose items were each followed by a comma.
void Close(char bracket, std::string& out) {
  if (out.back() == ',') out.pop_back();
  out += bracket;
}

// A spreadsheet that expects semicolons sees no quotes around our cells, and starts a new one after
// any semicolon or line end in them. Returns where that would make a formula, or npos.
size_t FindHiddenFormula(std::string_view text, size_t from = 0) {
  for (size_t at = from; (at = text.find_first_of(";\n", at)) != std::string_view::npos; ++at) {
    const size_t start = text.find_first_not_of("\" ", at + 1);
    if (start == std::string_view::npos) break;
    if (std::string_view("=+-@").find(text[start]) != std::string_view::npos) return at;
  }
  return std::string_view::npos;
}

// JSON has semicolons only in strings, and its line ends are escaped already.
std::string WithoutHiddenFormulas(std::string_view json) {
  std::string safe;
  size_t from = 0;
  for (size_t at = 0; (at = FindHiddenFormula(json, from)) != std::string_view::npos;
       from = at + 1) {
    safe.append(json.substr(from, at - from)).append("\\u003b");
  }
  return safe.append(json.substr(from));
}

// Whether a bare cell would be read as something else, or be changed by an editor.
bool NeedsMarking(std::string_view text, const fdt::Field& field) {
  if (text.empty()) return field.options.nullable;
  return IsMarkedValue(text) || FindHiddenFormula(text) != std::string_view::npos ||
         std::ranges::any_of(text, [](char c) { return IsControl(c) && c != '\n'; });
}

void AppendCell(std::string_view text, std::string& out) {
  const bool bare = text.find_first_of(",;\"\n") == std::string_view::npos &&
                    !text.starts_with(' ') && !text.ends_with(' ');
  if (bare) {
    out += text;
    return;
  }
  out += '"';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

}  // namespace

void AppendJsonString(std::string_view text, std::string& out) {
  out += '"';
  for (const char c : text) {
    if (c == '\n') {
      out += "\\n";
    } else if (IsControl(c)) {
      absl::StrAppendFormat(&out, "\\u%04x", c);
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += c;
    }
  }
  out += '"';
}

RecordWriter::RecordWriter(const fdt::Fdt& fdt) : fdt_(fdt) {
  for (const fdt::Field& field : fdt.fields) {
    if (field.periodic || (!field.is_group() && !field.in_periodic())) {
      csv_columns_.push_back(static_cast<int>(texts_.size()));
    }
    texts_.emplace_back(field);
  }
}

void RecordWriter::AppendJsonValue(int field, fdt::Value value, std::string& out) {
  assert(!value.is_reference());
  if (value.is_sql_null()) {
    out += "null";
    return;
  }
  const auto [spelling, text] = texts_[field].Spell(value.bytes(), scratch_);
  if (spelling == Spelling::kHex) out += "{\"hex\":";
  if (spelling == Spelling::kExact) out += "{\"exact\":";
  if (spelling == Spelling::kHex || texts_[field].is_text()) {
    AppendJsonString(text, out);
  } else {
    out += text;
  }
  if (spelling == Spelling::kHex || spelling == Spelling::kExact) out += '}';
}

void RecordWriter::AppendMembers(const fdt::Record& record, int first, int end, uint32_t occurrence,
                                 std::string& out) {
  for (int field = first; field < end; field = fdt_.fields[field].end) {
    out.append("\"").append(fdt_.fields[field].name.text()).append("\":");
    AppendField(record, field, occurrence, out);
    out += ',';
  }
  Close('}', out);
}

void RecordWriter::AppendField(const fdt::Record& record, int field, uint32_t occurrence,
                               std::string& out) {
  const fdt::Field& definition = fdt_.fields[field];
  if (definition.periodic) {
    out += '[';
    for (uint32_t each = 1; each <= record.Occurrences(field); ++each) {
      AppendMembers(record, field + 1, definition.end, each, out += '{');
      out += ',';
    }
    Close(']', out);
  } else if (definition.is_group()) {
    AppendMembers(record, field + 1, definition.end, occurrence, out += '{');
  } else if (definition.options.multiple) {
    out += '[';
    for (uint32_t index = 1; index <= record.Count(field, occurrence); ++index) {
      AppendJsonValue(field, record.Get(field, occurrence, index), out);
      out += ',';
    }
    Close(']', out);
  } else {
    AppendJsonValue(field, record.Get(field, occurrence), out);
  }
}

void RecordWriter::AppendJson(const fdt::Record& record, std::optional<uint32_t> isn,
                              std::string& out) {
  out += '{';
  if (isn) absl::StrAppend(&out, "\"ISN\":", *isn, ",");
  AppendMembers(record, 0, static_cast<int>(fdt_.fields.size()), 1, out);
}

void RecordWriter::AppendCsvHeader(std::string& out) const {
  out += "ISN";
  for (const int field : csv_columns_) out.append(",").append(fdt_.fields[field].name.text());
  out += '\n';
}

std::string RecordWriter::CsvCellText(const fdt::Record& record, int field) {
  const fdt::Field& definition = fdt_.fields[field];
  std::string cell;
  if (!definition.periodic && !definition.options.multiple) {
    const fdt::Value value = record.Get(field);
    if (value.is_sql_null()) return cell;
    const auto [spelling, text] = texts_[field].Spell(value.bytes(), scratch_);
    if (spelling == Spelling::kPlain && NeedsMarking(text, definition)) {
      AppendJsonString(text, cell = "{\"exact\":");
      return WithoutHiddenFormulas(cell + '}');
    }
    if (spelling == Spelling::kPlain)
      return cell.append(LooksLikeFormula(text) ? "'" : "").append(text);
  }
  AppendField(record, field, 1, cell);
  return cell == "[]" ? "" : WithoutHiddenFormulas(cell);
}

void RecordWriter::AppendCsvRow(const fdt::Record& record, uint32_t isn, std::string& out) {
  absl::StrAppend(&out, isn);
  for (const int field : csv_columns_) AppendCell(CsvCellText(record, field), out += ',');
  out += '\n';
}

}  // namespace adamini::api
