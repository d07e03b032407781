#include "fdt/notation/text.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"

namespace adamini::fdt::text {
namespace {

constexpr size_t kNone = std::string_view::npos;
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr size_t kLongestQuote = 60;

}  // namespace

std::vector<Line> Lines(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  if (text.ends_with('\x1A')) text.remove_suffix(1);
  std::vector<Line> lines;
  for (int number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    if (!Trim(text.substr(0, end)).empty()) lines.push_back({number, text.substr(0, end)});
    text.remove_prefix(end);
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(1, text.size()));
  }
  return lines;
}

std::string_view Trim(std::string_view text) {
  for (size_t before = kNone; before != text.size();) {
    before = text.size();
    if (!text.empty() && absl::ascii_isspace(text.front())) text.remove_prefix(1);
    if (!text.empty() && absl::ascii_isspace(text.back())) text.remove_suffix(1);
    if (text.starts_with(kNoBreakSpace)) text.remove_prefix(2);
    if (text.ends_with(kNoBreakSpace)) text.remove_suffix(2);
  }
  return text;
}

std::string Upper(std::string_view text) { return absl::AsciiStrToUpper(std::string(text)); }

std::vector<std::string_view> Words(std::string_view text) {
  std::vector<std::string_view> words;
  while (!(text = Trim(text)).empty()) {
    words.push_back(text.substr(0, text.find_first_of(" \t")));
    text.remove_prefix(words.back().size());
  }
  return words;
}

size_t FindOutside(std::string_view text, char wanted) {
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == wanted && !quoted && depth <= 0) return i;
    if (text[i] == '\'') quoted = !quoted;
    if (!quoted) depth += (text[i] == '(') - (text[i] == ')');
  }
  return kNone;
}

std::vector<std::string_view> Entries(std::string_view text, char separator) {
  std::vector<std::string_view> entries;
  while (true) {
    const size_t end = FindOutside(text, separator);
    entries.push_back(Trim(text.substr(0, end)));
    if (end == kNone) return entries;
    text.remove_prefix(end + 1);
  }
}

std::optional<Application> AsApplication(std::string_view text) {
  const size_t open = text.find('(');
  if (open == kNone || !text.ends_with(')')) return std::nullopt;
  return Application{Trim(text.substr(0, open)),
                     Trim(text.substr(open + 1, text.size() - open - 2))};
}

std::optional<uint32_t> AsNumber(std::string_view text, uint32_t highest) {
  uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number > highest) {
    return std::nullopt;
  }
  return number;
}

std::string Quoted(std::string_view text) {
  if (text.empty()) return "nothing";
  const std::string shown = absl::Utf8SafeCEscape(std::string(text.substr(0, kLongestQuote)));
  return "\"" + shown + (text.size() > kLongestQuote ? "...\"" : "\"");
}

absl::Status Unexpected(std::string_view text, std::string_view expected) {
  return absl::InvalidArgumentError("found " + Quoted(text) + "; expected " +
                                    std::string(expected));
}

absl::Status AtLine(int line, const absl::Status& status, std::string_view field) {
  if (status.ok()) return status;
  std::string place = "line " + std::to_string(line);
  if (!field.empty()) place += ", field " + absl::CEscape(std::string(field));
  return {status.code(), place + ": " + std::string(status.message())};
}

}  // namespace adamini::fdt::text
