// T L DB Name                              F Leng  S D Remark
// - - -- --------------------------------  - ----  - - ------
// M 2 AT BONUS                             P  9.0  N D
#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "fdt/notation/ddm.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

using Words = std::span<const std::string_view>;

// Where columns end or start, counted from column F.
constexpr ptrdiff_t kLengthEnd = 6;
constexpr ptrdiff_t kDescriptorColumn = 10;
constexpr ptrdiff_t kRemarkColumn = 12;

constexpr size_t kLineNumberDigits = 4;

std::string_view WithoutLineNumber(std::string_view line) {
  if (line.starts_with('\f')) line.remove_prefix(1);
  const size_t start = std::min(line.find_first_not_of(' '), line.size());
  const std::string_view digits = line.substr(start, kLineNumberDigits);
  const bool numbered = digits.size() == kLineNumberDigits && text::AsNumber(digits, UINT32_MAX);
  return numbered ? line.substr(start + kLineNumberDigits) : line;
}

bool IsTitle(const std::string& line) {
  return line.starts_with("DB:") && line.find("FILE:") != line.npos;
}

bool IsColumnHeading(std::string line) {
  std::erase_if(line, absl::ascii_isspace);
  return line.starts_with("TLDBNAME") || line.starts_with("TYLDBNAME");
}

// What a listing repeats on each page or puts at its end.
bool IsFrame(const std::string& line) {
  const size_t page = line.rfind("PAGE ");
  return line.starts_with("TYPE:") || line.starts_with("CATALOGED BY") || IsColumnHeading(line) ||
         line.find_first_not_of("- \t") == line.npos ||
         (line.find("*****") != line.npos && !line.starts_with('*')) ||
         (page != line.npos && !line.starts_with('*') &&
          text::AsNumber(text::Trim(line.substr(page + 4)), UINT32_MAX));
}

// "DB: 012 FILE: 011  - EMPLOYEES   DEFAULT SEQUENCE:"
Ddm ReadTitle(const std::string& line) {
  const std::string rest = line.substr(line.find("FILE:") + 5);
  const std::vector<std::string_view> words = text::Words(rest);
  Ddm ddm;
  if (!words.empty()) ddm.file = text::AsNumber(words[0], UINT16_MAX).value_or(0);
  if (words.size() > 2 && words[1] == "-") ddm.name = words[2];
  return ddm;
}

// "20", "9.2" or "9,2"
absl::Status ReadLength(std::string_view word, DdmRow& row) {
  const size_t point = word.find_first_of(".,");
  const auto length = point == 0 ? 0 : text::AsNumber(word.substr(0, point), INT32_MAX);
  const auto decimals = point == word.npos ? 0 : text::AsNumber(word.substr(point + 1), 29);
  if (!length || !decimals) return text::Unexpected(word, "a length such as 20 or 9.2");
  row.length = *length;
  row.decimals = static_cast<uint8_t>(*decimals);
  return absl::OkStatus();
}

// From column F on. Hand-made listings do not keep to the columns, so these only settle which of
// S, D and the remark a lone letter belongs to.
absl::Status ReadColumns(Words words, DdmRow& row) {
  if (words.empty() || words[0].size() > 2) {
    return text::Unexpected(words.empty() ? "" : words[0], "a format letter");
  }
  const char* const origin = words[0].data();
  row.format = absl::ascii_toupper(*origin);
  words = words.subspan(1);
  bool aligned = true;
  if (!words.empty() && (absl::ascii_isdigit(words[0][0]) || words[0][0] == '.') &&
      (words[0].data() - origin < kRemarkColumn ||
       words[0].find_first_not_of("0123456789.,") == words[0].npos)) {
    RETURN_IF_FAILED(ReadLength(words[0], row));
    aligned = words[0].data() + words[0].size() - origin == kLengthEnd;
    words = words.subspan(1);
  }
  for (; !words.empty() && words[0].size() == 1 && row.descriptor == ' ';
       words = words.subspan(1)) {
    const ptrdiff_t column = words[0].data() - origin;
    if (aligned && column >= kRemarkColumn) break;
    const char letter = absl::ascii_toupper(words[0][0]);
    const bool in_column_s = row.suppression == ' ' && !(aligned && column >= kDescriptorColumn) &&
                             std::string_view("NFMR").find(letter) != std::string_view::npos;
    (in_column_s ? row.suppression : row.descriptor) = letter;
  }
  if (!words.empty()) ReadDdmRemark({words.front().data(), words.back().end()}, row);
  return absl::OkStatus();
}

absl::Status ReadLine(const text::Line& line, Ddm& ddm) {
  const std::vector<std::string_view> all = text::Words(line.text);
  Words words = all;
  DdmRow row;
  row.line = line.number;
  if (words[0].size() == 1 && absl::ascii_isalpha(words[0][0])) {
    row.type = absl::ascii_toupper(words[0][0]);
    words = words.subspan(1);
  }
  if (words.size() < 3 || !text::AsNumber(words[0], 9) || words[1].size() != 2) {
    if (IsFrame(text::Upper(text::Trim(line.text)))) return absl::OkStatus();
    return text::AtLine(line.number, ReadDdmAnnotation(line.text, ddm));
  }
  row.level = static_cast<uint8_t>(*text::AsNumber(words[0], 9));
  row.short_name = FieldName(words[1]);
  row.name = words[2];
  const absl::Status status = ReadColumns(words.subspan(3), row);
  // What follows the name of a group is a remark, unless it describes a periodic superdescriptor.
  if (row.type == ' ' || row.type == 'M') {
    RETURN_IF_FAILED(text::AtLine(line.number, status, words[1]));
  }
  return text::AtLine(line.number, AddDdmRow(std::move(row), ddm));
}

std::string Normalised(const text::Line& line) {
  return text::Upper(text::Trim(WithoutLineNumber(line.text)));
}

bool StartsListing(const text::Line& line) {
  const std::string content = Normalised(line);
  return IsTitle(content) || IsColumnHeading(content);
}

}  // namespace

bool IsDdmListing(std::span<const text::Line> lines) {
  return std::any_of(lines.begin(), lines.end(), StartsListing);
}

absl::StatusOr<std::vector<Ddm>> ReadDdmListing(std::span<const text::Line> lines) {
  std::vector<Ddm> ddms;
  for (auto line = std::find_if(lines.begin(), lines.end(), StartsListing); line != lines.end();
       ++line) {
    const std::string content = Normalised(*line);
    if (IsTitle(content)) {
      Ddm next = ReadTitle(content);
      if (ddms.empty() || next.name != ddms.back().name) ddms.push_back(std::move(next));
    } else if (!content.empty()) {
      if (ddms.empty()) ddms.emplace_back();
      RETURN_IF_FAILED(ReadLine({line->number, WithoutLineNumber(line->text)}, ddms.back()));
    }
  }
  return ddms;
}

}  // namespace adamini::fdt
