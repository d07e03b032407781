#include "api/script/writer.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/time/time.h"
#include "api/script/step_parser.h"

namespace adamini::script {
namespace {

// Whether text needs no quotes.
bool IsPlainWord(std::string_view text) {
  const auto is_plain = [](char c) { return absl::ascii_isgraph(c) && c != '"' && c != ':'; };
  return !text.empty() && std::ranges::all_of(text, is_plain) && !IsPiece(text) &&
         text.find("->") == text.npos;
}

std::string WriteAction(const Step& step) {
  switch (step.kind) {
    case Step::Kind::kSetClock:
      return "clock " + absl::FormatTime("%Y-%m-%dT%H:%M:%E*SZ",
                                         absl::FromUnixMicros(step.microseconds),
                                         absl::UTCTimeZone());
    case Step::Kind::kAdvanceClock:
      return "clock +" + absl::FormatDuration(absl::Microseconds(step.microseconds));
    case Step::Kind::kIdentify:
      return "id " + WritePieces({.bytes = step.adabas_id});
    case Step::Kind::kResume:
      return "resume";
    case Step::Kind::kAgain:
      return (step.earlier_command.empty() ? "again" : "again " + step.earlier_command) +
             WriteFields(step.call);
    case Step::Kind::kCall:
      break;
  }
  // The command code is the first field.
  const std::string fields = WriteFields(step.call);
  return IsCommandCode(step.call.Bytes(Field::kCmd)) ? fields.substr(fields.find('=') + 1)
                                                     : "call" + fields;
}

}  // namespace

std::string WriteValue(Field field, const Value& value) {
  const FieldInfo::Kind kind = InfoOf(field).kind;
  if (kind == FieldInfo::kNumber || kind == FieldInfo::kLength) return std::to_string(value.number);
  if (!value.gaps.empty() || value.open_ended) return WritePieces(value);
  std::string_view text = value.bytes;
  if (kind == FieldInfo::kText) text = text.substr(0, text.find_last_not_of(' ') + 1);
  const std::string pieces = WritePieces({.bytes = std::string(text)});
  return IsPlainWord(text) && text.size() < pieces.size() ? std::string(text) : pieces;
}

std::string WriteFields(const Fields& fields) {
  std::string out;
  for (const auto& [field, values] : fields.all()) {
    for (const Value& value : values) {
      out.append(" ").append(InfoOf(field).name).append("=").append(WriteValue(field, value));
    }
  }
  return out;
}

std::string WriteStep(const Step& step) {
  std::string out = (step.user.empty() ? "" : step.user + ": ") + WriteAction(step);
  if (step.via) out.append(" via=").append(NameOf(*step.via));
  if (step.waits) return out + " -> waits";
  return step.expected.all().empty() ? out : out + " ->" + WriteFields(step.expected);
}

}  // namespace adamini::script
