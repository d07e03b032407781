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

std::string Quoted(CommandId id) { return Quoted(storage::BytesOf(id)); }

void Words::Append(uint64_t number) { text_ += std::to_string(number); }

}  // namespace adamini::nucleus
