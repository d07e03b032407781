#include "tools/utilities/frame/card.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "fdt/notation/text.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

constexpr size_t kLastColumn = 72;
constexpr size_t kSequenceWidth = 8;
// Editors number lines in all eight columns, or put a name in the first few.
constexpr size_t kSequenceDigits = 4;

constexpr std::string_view kSecretKeywords[] = {"PASSWORD", "CODE", "CIPHER"};

bool IsContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

// The bytes of the first `columns` characters of UTF-8 text.
size_t BytesOfColumns(std::string_view text, size_t columns) {
  size_t end = 0;
  for (; end < text.size(); ++end) {
    if (!IsContinuationByte(text[end]) && columns-- == 0) break;
  }
  return end;
}

bool IsSequenceNumber(std::string_view text) {
  return text.size() == kSequenceWidth && std::ranges::all_of(text, absl::ascii_isalnum) &&
         std::ranges::all_of(text.substr(kSequenceWidth - kSequenceDigits), absl::ascii_isdigit);
}

// Whether dropping what follows `kept` would cut a parameter rather than a comment.
bool CutsParameter(std::string_view kept, std::string_view dropped, bool with_comments) {
  while (dropped.ends_with(' ')) dropped.remove_suffix(1);
  if (dropped.empty() || kept.starts_with('*') || IsSequenceNumber(dropped)) return false;
  if (!with_comments) return !IsSequenceNumber(fdt::text::Trim(dropped));
  const size_t equals = kept.find('=');
  if (equals != kept.npos && fdt::text::FindOutside(kept.substr(equals), ' ') != kept.npos) {
    return false;
  }
  return !dropped.starts_with(' ') || std::ranges::count(kept, '\'') % 2 == 1;
}

absl::Status CheckIsText(std::string_view text) {
  constexpr std::string_view kAdaInEbcdic = "\u00C1\u00C4\u00C1";  // read as Windows-1252
  if (text.starts_with(kAdaInEbcdic)) {
    return Failure("the cards are in EBCDIC; transfer them as text, not in binary");
  }
  if (text.find('\0') == text.npos) return {};
  return Failure("the cards hold zero bytes, so this is no text file");
}

// Cards copied from a web page have no-break spaces. In apostrophes those are data.
std::string WithPlainBlanks(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::string plain;
  for (bool quoted = false; !text.empty();) {
    if (text.front() == '\'') quoted = !quoted;
    const bool blank = !quoted && text.starts_with(kNoBreakSpace);
    plain += blank ? ' ' : text.front();
    text.remove_prefix(blank ? kNoBreakSpace.size() : 1);
  }
  return plain;
}

// The end of the value that starts at `at`.
size_t EndOfValue(std::string_view text, size_t at) {
  for (bool quoted = false; at < text.size(); ++at) {
    if (text[at] == '\'') quoted = !quoted;
    if (!quoted && (text[at] == ',' || absl::ascii_isspace(text[at]))) break;
  }
  return at;
}

}  // namespace

absl::StatusOr<std::vector<Card>> ReadDeck(std::string_view text, bool with_comments) {
  RETURN_IF_FAILED(CheckIsText(text));
  std::vector<Card> cards;
  for (const fdt::text::Line& line : fdt::text::Lines(text)) {
    if (line.text.starts_with("/*")) break;
    if (line.text.starts_with("//*")) continue;
    if (line.text.starts_with("//")) {
      return Failure("card ", line.number,
                     ": this is job control; give only the cards that follow ",
                     "DDKARTE, and name the files with --dd");
    }
    const std::string whole = WithPlainBlanks(line.text);
    const std::string_view kept =
        std::string_view(whole).substr(0, BytesOfColumns(whole, kLastColumn));
    if (CutsParameter(kept, whole.substr(kept.size()), with_comments)) {
      return Failure("card ", line.number, ": the parameters run past column ", kLastColumn,
                     "; continue them on another card");
    }
    const std::string_view trimmed = fdt::text::Trim(kept);
    if (!trimmed.empty()) cards.push_back({line.number, std::string(trimmed)});
  }
  return cards;
}

std::vector<Card> CardsOfArguments(const std::vector<std::string>& arguments) {
  std::vector<Card> cards;
  for (const std::string& argument : arguments) {
    for (const fdt::text::Line& line : fdt::text::Lines(argument)) {
      const std::string text = WithPlainBlanks(fdt::text::Trim(line.text));
      if (!text.empty()) cards.push_back({static_cast<int>(cards.size()) + 1, text, true});
    }
  }
  return cards;
}

std::string MaskSecrets(std::string_view text) {
  std::string masked;
  while (!text.empty()) {
    const size_t word = std::ranges::find_if_not(text, absl::ascii_isalnum) - text.begin();
    const size_t equals = text.find_first_not_of(" \t", word);
    const bool secret = std::ranges::count(kSecretKeywords, fdt::text::Upper(text.substr(0, word)));
    if (secret && equals != text.npos && text[equals] == '=') {
      masked += Text(text.substr(0, equals + 1), "********");
      const size_t value = std::min(text.find_first_not_of(" \t", equals + 1), text.size());
      text.remove_prefix(EndOfValue(text, value));
    } else {
      masked += text.substr(0, std::max<size_t>(word, 1));
      text.remove_prefix(std::max<size_t>(word, 1));
    }
  }
  return masked;
}

}  // namespace adamini::tools
