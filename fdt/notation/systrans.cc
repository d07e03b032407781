// A SYSTRANS export is made of records in fixed columns, each after a tag of four characters:
//
//   *H**  the header
//   *C**  an object: its name in columns 40-71, its type in 72 (V for a DDM)
//   *D04  of a DDM, the database number in columns 0-4 and the file number in 5-9
//   *S**  a source line. In a DDM: T, L, DB (2), name (32), F, length (3), decimals, S, D, remark
#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "fdt/notation/ddm.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

constexpr size_t kTagSize = 4;

// `text` without its first `characters`, which in UTF-8 may be more bytes.
std::string_view Skip(std::string_view text, size_t characters) {
  size_t at = 0;
  for (; characters > 0 && at < text.size(); --characters) {
    do ++at;
    while (at < text.size() && (text[at] & 0xC0) == 0x80);
  }
  return text.substr(at);
}

std::string_view Columns(std::string_view text, size_t first, size_t count) {
  text = Skip(text, first);
  return text::Trim(text.substr(0, text.size() - Skip(text, count).size()));
}

char Letter(std::string_view text, size_t column) {
  const std::string_view letter = Columns(text, column, 1);
  return letter.empty() ? ' ' : absl::ascii_toupper(letter[0]);
}

absl::Status ReadSourceLine(std::string_view source, int line, Ddm& ddm) {
  if (source.starts_with('*') || !absl::ascii_isdigit(Letter(source, 1))) {
    return ReadDdmAnnotation(source, ddm);
  }
  DdmRow row;
  row.line = line;
  row.type = Letter(source, 0);
  row.level = static_cast<uint8_t>(Letter(source, 1) - '0');
  row.short_name = FieldName(Columns(source, 2, 2));
  row.name = Columns(source, 4, 32);
  row.format = Letter(source, 36);
  const std::string_view digits = Columns(source, 37, 4);
  const auto length = digits.empty() ? 0 : text::AsNumber(digits, UINT32_MAX);
  if (!length)
    return text::Unexpected(digits, "four digits for length and decimals in columns 42-45");
  row.length = *length / 10;
  row.decimals = static_cast<uint8_t>(*length % 10);
  row.suppression = Letter(source, 41);
  row.descriptor = Letter(source, 42);
  ReadDdmRemark(Skip(source, 43), row);
  return AddDdmRow(std::move(row), ddm);
}

std::string Tag(const text::Line& line) { return text::Upper(line.text.substr(0, kTagSize)); }

}  // namespace

bool IsSystrans(std::span<const text::Line> lines) {
  const auto has = [&](std::string_view tag) {
    return std::any_of(lines.begin(), lines.end(), [&](const auto& l) { return Tag(l) == tag; });
  };
  return has("*C**") && (has("*H**") || has("*S**"));
}

absl::StatusOr<std::vector<Ddm>> ReadSystrans(std::span<const text::Line> lines) {
  std::vector<Ddm> ddms;
  bool in_ddm = false;
  for (const text::Line& line : lines) {
    const std::string tag = Tag(line);
    const std::string_view content = Skip(line.text, kTagSize);
    if (tag == "*C**") {
      in_ddm = Letter(content, 72) == 'V';
      if (in_ddm) ddms.emplace_back().name = Columns(content, 40, 32);
    } else if (in_ddm && tag == "*D04") {
      ddms.back().file = text::AsNumber(Columns(content, 5, 5), UINT16_MAX).value_or(0);
    } else if (in_ddm && tag == "*S**") {
      RETURN_IF_FAILED(
          text::AtLine(line.number, ReadSourceLine(content, line.number, ddms.back())));
    } else if (tag.starts_with("*E")) {
      in_ddm = false;
    } else if (in_ddm && !tag.starts_with('*')) {
      return text::AtLine(line.number, text::Unexpected(line.text, "a record such as *S**"));
    }
  }
  if (ddms.empty()) return absl::InvalidArgumentError("this SYSTRANS export holds no DDM");
  return ddms;
}

}  // namespace adamini::fdt
