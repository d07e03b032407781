#include "nucleus/words.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "storage/bytes.h"

namespace adamini::nucleus {

std::string Quoted(std::span<const char> bytes) {
  std::string text(bytes.data(), bytes.size());
  if (!std::all_of(text.begin(), text.end(), absl::ascii_isprint)) {
    return "X'" + absl::AsciiStrToUpper(absl::BytesToHexString(text)) + "'";
  }
  absl::StripTrailingAsciiWhitespace(&text);
  return "'" + text + "'";
}

void AppendWord(std::string& text, std::string_view piece) { text += piece; }
void AppendWord(std::string& text, uint64_t number) { text += std::to_string(number); }
void AppendWord(std::string& text, FileNumber file) { AppendWord(text, Number(file)); }
void AppendWord(std::string& text, fdt::FieldName name) { text += name.text(); }
void AppendWord(std::string& text, CommandCode code) { text.append(code.data(), code.size()); }
void AppendWord(std::string& text, CommandId id) { text += Quoted(storage::BytesOf(id)); }
void AppendWord(std::string& text, const absl::Status& status) {
  text += std::string(status.message());
}

}  // namespace adamini::nucleus
