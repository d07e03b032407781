#include "tools/run/differences.h"

#include <algorithm>
#include <optional>

#include "api/script/writer.h"

namespace adamini::tools {
namespace {

using script::Field;
using script::FieldInfo;
using script::Value;

// How many bytes of a buffer are shown before its first difference, and in all.
constexpr size_t kContext = 24;
constexpr size_t kExcerpt = 72;

bool IsSecret(Field field, std::string_view bytes) {
  const size_t first_set = bytes.find_first_not_of(std::string_view(" \0", 2));
  return (field == Field::kAdd3 && first_set != bytes.npos) ||
         (field == Field::kAdd4 && first_set < script::kBlankedCipherBytes);
}

std::string Show(Field field, const Value& value, size_t from) {
  if (IsSecret(field, value.bytes)) return "(a secret)";
  const size_t to = std::min(value.bytes.size(), from + kExcerpt);
  Value excerpt = {value.number,
                   value.bytes.substr(from, to - from),
                   {},
                   value.open_ended || to < value.bytes.size()};
  for (const script::Gap& gap : value.gaps) {
    const size_t start = std::max(gap.offset, from);
    const size_t end = std::min(gap.offset + gap.length, to);
    if (start < end) excerpt.gaps.push_back({start - from, end - start});
  }
  return (from > 0 ? "... " : "") + script::WriteValue(field, excerpt);
}

std::optional<std::string> Compare(Field field, const Value& expected, Value actual,
                                   bool whole_buffer) {
  if (whole_buffer || expected.open_ended) {
    actual.bytes.resize(std::min(actual.bytes.size(), expected.bytes.size()));
  }
  for (const script::Gap& gap : expected.gaps) {
    if (gap.offset + gap.length > actual.bytes.size()) break;
    actual.bytes.replace(gap.offset, gap.length, gap.length, '\0');
    actual.gaps.push_back(gap);
  }
  if (actual.number == expected.number && actual.bytes == expected.bytes) return std::nullopt;
  if (script::InfoOf(field).kind != FieldInfo::kBuffer) {
    return "expected " + Show(field, expected, 0) + ", actual " + Show(field, actual, 0);
  }
  const size_t at =
      std::ranges::mismatch(expected.bytes, actual.bytes).in1 - expected.bytes.begin();
  const size_t from = at < kExcerpt - kContext ? 0 : at - kContext;
  std::string text = "differs at offset " + std::to_string(at);
  if (actual.bytes.size() != expected.bytes.size()) {
    text += "; expected " + std::to_string(expected.bytes.size()) + " bytes, actual " +
            std::to_string(actual.bytes.size());
  }
  return text + "\n    expected " + Show(field, expected, from) + "\n    actual   " +
         Show(field, actual, from);
}

std::string WrongResponse(const script::Fields& expected, const Outcome& outcome) {
  const script::Fields& result = outcome.result;
  std::string text = "rsp: expected " + std::to_string(expected.Number(Field::kRsp)) + ", actual " +
                     std::to_string(result.Number(Field::kRsp));
  if (result.Number(Field::kRsp) == 0) return text;
  text += " (subcode " + std::to_string(result.Number(Field::kSub)) + ")";
  return outcome.explanation.empty() ? text : text + "\n    " + outcome.explanation;
}

}  // namespace

std::vector<std::string> Differences(const script::Fields& expected, const Outcome& outcome) {
  std::vector<std::string> differences = outcome.damage;
  if (expected.Number(Field::kRsp) != outcome.result.Number(Field::kRsp)) {
    differences.push_back(WrongResponse(expected, outcome));
    return differences;
  }
  for (const auto& [field, values] : expected.all()) {
    const FieldInfo& info = script::InfoOf(field);
    if (!info.per_segment() && info.In(outcome.interface).size == 0) continue;
    const bool whole_buffer = info.per_segment() && outcome.interface == script::Interface::kAcb;
    const auto actual = outcome.result.Get(field);
    for (size_t i = 0; i < values.size(); ++i) {
      const auto difference = i < actual.size() ? Compare(field, values[i], actual[i], whole_buffer)
                                                : "the call has no such buffer";
      if (!difference) continue;
      const std::string segment = values.size() > 1 ? " " + std::to_string(i + 1) : "";
      differences.push_back(std::string(info.name) + segment + ": " + *difference);
    }
  }
  return differences;
}

}  // namespace adamini::tools
