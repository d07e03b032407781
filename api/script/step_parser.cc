#include "api/script/step_parser.h"

#include <algorithm>
#include <charconv>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/time/time.h"
#include "fdt/response.h"

namespace adamini::script {
namespace {

using Words = std::span<const std::string_view>;

constexpr std::string_view kBlanks = " \t\r\n";
constexpr size_t kLongestCitation = 40;

// File -4 and its like are two-byte numbers in both control blocks.
constexpr uint64_t kFileNumbers = 0x10000;

absl::Status Invalid(const std::string& why) { return absl::InvalidArgumentError(why); }

absl::Status ParseNumber(const FieldInfo& info, std::string_view word, uint64_t& number) {
  const bool minus = info.field == Field::kFile && word.starts_with('-');
  const bool hex = word.starts_with("0x");
  const uint64_t limit = minus ? kFileNumbers - 1
                         : info.kind == FieldInfo::kLength
                             ? kMaxBufferLength
                             : UINT64_MAX >> (64 - 8 * info.acbx.size);
  const char* end = word.data() + word.size();
  const auto [stop, error] =
      std::from_chars(word.data() + minus + 2 * hex, end, number, hex ? 16 : 10);
  if (error != std::errc() || stop != end || number > limit) {
    return Invalid("found " + Cite(word) + ", expected a number up to " + std::to_string(limit));
  }
  if (minus) number = (kFileNumbers - number) % kFileNumbers;
  return {};
}

absl::Status ParseValue(const FieldInfo& info, Words pieces, bool is_input, Value& value) {
  if (info.kind == FieldInfo::kNumber || info.kind == FieldInfo::kLength) {
    if (pieces.size() > 1) return Invalid("expected one number");
    return ParseNumber(info, pieces[0], value.number);
  }
  if (pieces[0].empty()) return Invalid("the value is missing; an empty one is \"\"");
  const bool is_secret = info.field == Field::kAdd3 || info.field == Field::kAdd4;
  for (const std::string_view piece : pieces) {
    if (const absl::Status status = AppendPiece(piece, value); !status.ok()) {
      return Invalid((is_secret ? "" : "found " + Cite(piece) + ", ") +
                     std::string(status.message()));
    }
  }
  const bool has_wildcard = std::ranges::count(value.gaps, 0, &Gap::secret) > 0;
  if (is_input && (has_wildcard || value.open_ended)) return Invalid("? and ... belong after ->");
  if (info.kind == FieldInfo::kBuffer) return {};
  if (value.bytes.size() > info.acbx.size) {
    return Invalid("found " + std::to_string(value.bytes.size()) + " bytes, expected at most " +
                   std::to_string(info.acbx.size));
  }
  if (!value.open_ended) value.bytes.resize(info.acbx.size, ' ');
  return {};
}

absl::Status UnknownField(std::string_view name, FieldInfo::Use use) {
  std::string names = use == FieldInfo::kIn ? " via" : "";
  for (const FieldInfo& info : AllFields()) {
    if ((info.use & use) != 0) names.append(" ").append(info.name);
  }
  return Invalid("found " + Cite(name) + ", expected NAME=VALUE with one of" + names);
}

absl::Status ParseFields(Words words, FieldInfo::Use use, Step& step) {
  Fields& fields = use == FieldInfo::kIn ? step.call : step.expected;
  for (size_t i = 0; i < words.size();) {
    const std::string_view word = words[i++];
    if (use == FieldInfo::kIn && word.starts_with("via=")) {
      if (word != "via=acb" && word != "via=acbx") return Invalid("via: expected acb or acbx");
      step.via = word == "via=acb" ? Interface::kAcb : Interface::kAcbx;
      continue;
    }
    const std::string name(word.substr(0, word.find('=')));
    const FieldInfo* info = name.size() < word.size() ? FindField(name) : nullptr;
    if (info == nullptr || (info->use & use) == 0) return UnknownField(name, use);
    if (fields.Has(info->field) && !info->per_segment()) return Invalid(name + ": given twice");
    std::vector<std::string_view> pieces = {word.substr(name.size() + 1)};
    while (i < words.size() && IsPiece(words[i])) pieces.push_back(words[i++]);
    const absl::Status status =
        ParseValue(*info, pieces, use == FieldInfo::kIn, fields.Add(info->field));
    if (!status.ok()) return Invalid(name + ": " + std::string(status.message()));
  }
  return {};
}

// What follows the first word of a call: its fields, `->` and what is expected.
absl::Status ParseExchange(Words words, Step& step) {
  const size_t arrow = std::ranges::find(words, "->") - words.begin();
  if (step.kind == Step::Kind::kResume && arrow > 0) return Invalid("expected -> after resume");
  RETURN_IF_FAILED(ParseFields(words.first(arrow), FieldInfo::kIn, step));
  if (arrow == words.size()) return {};
  const Words expected = words.subspan(arrow + 1);
  if (expected.empty()) return Invalid("expected fields or `waits` after ->");
  step.waits = expected.size() == 1 && expected[0] == "waits";
  return step.waits ? absl::OkStatus() : ParseFields(expected, FieldInfo::kOut, step);
}

absl::Status ParseClock(Words words, Step& step) {
  const std::string word(words.size() == 1 ? words[0] : "");
  absl::Duration span;
  absl::Time time;
  if (word.starts_with('+') && absl::ParseDuration(word, &span) &&
      span < absl::InfiniteDuration()) {
    step.kind = Step::Kind::kAdvanceClock;
    step.microseconds = absl::ToInt64Microseconds(span);
  } else if (word.find('T') != word.npos &&
             absl::ParseTime(absl::RFC3339_full, word, &time, nullptr)) {
    step.kind = Step::Kind::kSetClock;
    step.microseconds = absl::ToUnixMicros(time);
  } else {
    return Invalid("clock: found " + Cite(word) + ", expected +90s or 2024-07-01T12:00:00Z");
  }
  return {};
}

absl::Status ParseIdentity(Words words, Step& step) {
  Value id;
  for (const std::string_view word : words) RETURN_IF_FAILED(AppendPiece(word, id));
  if (id.bytes.size() != kAdabasIdLength || !id.gaps.empty() || id.open_ended) {
    return Invalid("id: expected the 32 bytes of an Adabas ID");
  }
  step.kind = Step::Kind::kIdentify;
  step.adabas_id = id.bytes;
  return {};
}

absl::Status ParseAction(std::string_view head, Words rest, Step& step) {
  if (head == "clock") return ParseClock(rest, step);
  if (head == "id") return ParseIdentity(rest, step);
  if (head == "resume") {
    step.kind = Step::Kind::kResume;
  } else if (head == "again") {
    step.kind = Step::Kind::kAgain;
    if (!rest.empty() && IsCommandCode(rest[0])) {
      step.earlier_command = rest[0];
      rest = rest.subspan(1);
    }
  } else if (IsCommandCode(head)) {
    step.call.Set(Field::kCmd, {.bytes = std::string(head)});
  } else if (head != "call") {
    return Invalid("found " + Cite(head.substr(0, head.find('='))) +
                   ", expected a command code such as L1, or call, again, resume, clock or id");
  }
  RETURN_IF_FAILED(ParseExchange(rest, step));
  if (head == "call" && !step.call.Has(Field::kCmd)) return Invalid("call: cmd= is missing");
  return {};
}

}  // namespace

std::vector<std::string_view> SplitWords(std::string_view statement) {
  std::vector<std::string_view> words;
  size_t at = 0;
  while ((at = statement.find_first_not_of(kBlanks, at)) != statement.npos) {
    if (statement[at] == '#') {
      at = statement.find('\n', at);
      continue;
    }
    const size_t start = at;
    bool quoted = false;
    for (bool escaped = false; at < statement.size() && statement[at] != '\n'; ++at) {
      const char c = statement[at];
      if (!quoted && (c == ' ' || c == '\t' || c == '\r')) break;
      if (c == '"' && !escaped) quoted = !quoted;
      escaped = quoted && !escaped && c == '\\';
    }
    words.push_back(statement.substr(start, at - start));
  }
  return words;
}

absl::StatusOr<Step> ParseStep(std::string_view statement) {
  const std::vector<std::string_view> all = SplitWords(statement);
  Words words = all;
  Step step;
  if (!words.empty() && words[0].ends_with(':')) {
    step.user = words[0].substr(0, words[0].size() - 1);
    const auto is_name_part = [](char c) { return absl::ascii_isalnum(c) || c == '_' || c == '-'; };
    if (step.user.empty() || !std::ranges::all_of(step.user, is_name_part)) {
      return Invalid("found " + Cite(words[0]) +
                     ", expected a user's name: letters, digits, - or _");
    }
    words = words.subspan(1);
  }
  if (words.empty()) return Invalid("expected a call");
  RETURN_IF_FAILED(ParseAction(words[0], words.subspan(1), step));
  return step;
}

bool IsCommandCode(std::string_view word) {
  return word.size() == 2 && absl::ascii_isupper(word[0]) &&
         (absl::ascii_isupper(word[1]) || absl::ascii_isdigit(word[1]));
}

std::string Cite(std::string_view word) {
  return "'" + absl::CHexEscape(std::string(word.substr(0, kLongestCitation))) +
         (word.size() > kLongestCitation ? "...'" : "'");
}

}  // namespace adamini::script
