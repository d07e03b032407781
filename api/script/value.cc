#include "api/script/value.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "api/script/number_pieces.h"
#include "fdt/response.h"

namespace adamini::script {
namespace {

// From this length on, equal bytes are written as a repeat.
constexpr size_t kShortestRepeat = 16;

// Fewer printable bytes amid binary ones are taken for part of a number.
constexpr size_t kShortestText = 3;

absl::Status Invalid(const char* why) { return absl::InvalidArgumentError(why); }

// Takes a number and the character after it off the front of `word`, if both are there.
bool ConsumeCount(std::string_view& word, char after, size_t& count) {
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, count);
  if (stop == word.data() || stop == end || *stop != after) return false;
  if (error != std::errc()) count = SIZE_MAX;
  word.remove_prefix(stop + 1 - word.data());
  return true;
}

bool ConsumeType(std::string_view& word, char& format, size_t& length) {
  if (word.find_first_of("ABFGPU") != 0) return false;
  std::string_view rest = word.substr(1);
  if (!ConsumeCount(rest, ':', length)) return false;
  format = word[0];
  word = rest;
  return true;
}

absl::Status CheckRoom(const Value& value, size_t length, size_t count = 1) {
  if (length == 0 || count <= (kMaxBufferLength - value.bytes.size()) / length) return {};
  return Invalid("a value holds at most 2147483647 bytes");
}

absl::Status AppendGap(size_t length, int secret, Value& value) {
  RETURN_IF_FAILED(CheckRoom(value, length));
  value.gaps.push_back({value.bytes.size(), length, secret});
  value.bytes.append(length, '\0');
  return {};
}

absl::Status AppendQuoted(std::string_view word, std::string& out) {
  for (size_t i = 1; i < word.size(); ++i) {
    if (word[i] == '"') {
      return i + 1 == word.size() ? absl::OkStatus() : Invalid("expected a blank after the text");
    }
    if (word[i] == '\\' && (++i == word.size() || (word[i] != '"' && word[i] != '\\'))) {
      return Invalid("the escapes are \\\" and \\\\; write other bytes as x:0A");
    }
    out.push_back(word[i]);
  }
  return Invalid("the closing quote is missing");
}

absl::Status AppendHex(std::string_view digits, std::string& out) {
  if (digits.size() % 2 != 0 || !std::ranges::all_of(digits, absl::ascii_isxdigit)) {
    return Invalid("expected pairs of hexadecimal digits");
  }
  out += absl::HexStringToBytes(std::string(digits));
  return {};
}

absl::Status AppendTypedItem(char format, size_t length, std::string_view item, Value& value) {
  if (item == "?") return AppendGap(length, 0, value);
  RETURN_IF_FAILED(CheckRoom(value, length));
  if (format != 'A') {
    const absl::StatusOr<std::string> number = EncodeNumber(format, length, item);
    if (number.ok()) value.bytes += *number;
    return number.status();
  }
  const size_t end = value.bytes.size() + length;
  if (item.starts_with('"')) {
    RETURN_IF_FAILED(AppendQuoted(item, value.bytes));
  } else {
    value.bytes += item;
  }
  if (value.bytes.size() > end) return Invalid("the text is longer than its stated length");
  value.bytes.resize(end, ' ');
  return {};
}

absl::Status AppendOnce(std::string_view word, Value& value) {
  if (word.starts_with('"')) return AppendQuoted(word, value.bytes);
  if (word.starts_with("x:")) return AppendHex(word.substr(2), value.bytes);
  if (word.starts_with("secret:")) {
    int number = 0;
    if (absl::SimpleAtoi(std::string(word.substr(7)), &number) && number > 0) {
      return AppendGap(kSecretLength, number, value);
    }
    return Invalid("expected a number from 1 after secret:");
  }
  // As text it would swallow an expectation: Adabas ignores what follows a buffer's period.
  if (word.substr(0, word.find('"')).find("->") != word.npos) {
    return Invalid("expected blanks around ->, or quotes around text that holds it");
  }
  char format = 0;
  size_t length = 0;
  if (!ConsumeType(word, format, length)) {
    if (word.find_first_of(":\"") != word.npos) {
      return Invalid("expected \"text\", x:0A0B, or one of A B F G P U with a length, as in P2:12");
    }
    value.bytes += word;
    return {};
  }
  if (length == 0) return Invalid("expected a length from 1");
  if (word.starts_with('"')) return AppendTypedItem(format, length, word, value);
  for (const std::string& item : std::vector<std::string>(absl::StrSplit(std::string(word), ','))) {
    RETURN_IF_FAILED(AppendTypedItem(format, length, item, value));
  }
  return {};
}

size_t RunLength(std::string_view bytes) {
  return std::min(bytes.find_first_not_of(bytes[0]), bytes.size());
}

std::string Quoted(std::string_view text) {
  std::string out = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') out.push_back('\\');
    out.push_back(c);
  }
  return out + '"';
}

std::string Hex(std::string_view bytes) {
  return "x:" + absl::AsciiStrToUpper(absl::BytesToHexString(std::string(bytes)));
}

void WriteMixed(std::string_view bytes, std::vector<std::string>& words) {
  size_t written = 0;
  for (size_t start = 0, end = 0; start < bytes.size(); start = ++end) {
    while (end < bytes.size() && absl::ascii_isprint(bytes[end])) ++end;
    if (end - start < std::min(kShortestText, bytes.size())) continue;
    if (written < start) words.push_back(Hex(bytes.substr(written, start - written)));
    words.push_back(Quoted(bytes.substr(start, end - start)));
    written = end;
  }
  if (written < bytes.size()) words.push_back(Hex(bytes.substr(written)));
}

void WriteBytes(std::string_view bytes, std::vector<std::string>& words) {
  size_t written = 0;
  for (size_t at = 0, run = 0; at < bytes.size(); at += run) {
    run = RunLength(bytes.substr(at));
    if (run < kShortestRepeat) continue;
    WriteMixed(bytes.substr(written, at - written), words);
    WriteMixed(bytes.substr(at, 1), words);
    words.back().insert(0, std::to_string(run) + "*");
    written = at + run;
  }
  WriteMixed(bytes.substr(written), words);
}

}  // namespace

bool IsPiece(std::string_view word) {
  char format = 0;
  size_t number = 0;
  return word == "..." || word.starts_with('"') || word.starts_with("x:") ||
         word.starts_with("secret:") || ConsumeCount(word, '*', number) ||
         ConsumeType(word, format, number);
}

absl::Status AppendPiece(std::string_view word, Value& value) {
  if (value.open_ended) return Invalid("nothing may follow ...");
  value.open_ended = word == "...";
  if (value.open_ended) return {};
  size_t count = 1;
  if (!ConsumeCount(word, '*', count)) return AppendOnce(word, value);
  Value unit;
  RETURN_IF_FAILED(AppendOnce(word, unit));
  if (unit.bytes.empty() || !unit.gaps.empty()) return Invalid("expected bytes to repeat");
  RETURN_IF_FAILED(CheckRoom(value, unit.bytes.size(), count));
  if (unit.bytes.size() == 1) {
    value.bytes.append(count, unit.bytes[0]);
    return {};
  }
  for (size_t i = 0; i < count; ++i) value.bytes += unit.bytes;
  return {};
}

std::string WritePieces(const Value& value) {
  const std::string_view bytes = value.bytes;
  std::vector<std::string> words;
  size_t written = 0;
  for (const Gap& gap : value.gaps) {
    WriteBytes(bytes.substr(written, gap.offset - written), words);
    words.push_back(gap.secret != 0 ? "secret:" + std::to_string(gap.secret)
                                    : "A" + std::to_string(gap.length) + ":?");
    written = gap.offset + gap.length;
  }
  WriteBytes(bytes.substr(written), words);
  if (value.open_ended) words.emplace_back("...");
  return words.empty() ? "\"\"" : absl::StrJoin(words, " ");
}

}  // namespace adamini::script
