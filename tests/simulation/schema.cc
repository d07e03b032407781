#include "tests/simulation/schema.h"

#include <algorithm>
#include <cstdlib>

namespace adamini::simulation {
namespace {

constexpr int kSparse = kDescriptor | kNullSuppressed;

constexpr std::array<Field, kFieldCount> kFields = {{
    {"AA", 'A', 4, kSparse},
    {"AB", 'U', 3, kDescriptor},
    {"AC", 'A', 6, kSparse},
    {"AD", 'P', 2, 0},
    {"AE", 'F', 4, kSparse},
    {"MF", 'A', 3, kSparse | kMultiple},
    {"BA", 'B', 1, kSparse | kPeriodic},
    {"BB", 'A', 2, kNullSuppressed | kPeriodic},
    {"LT", 'A', 0, kSparse | kLongAlpha},
    {"PA", 'A', 0, kNullSuppressed | kLongAlpha},
    {"LO", 'A', 0, kNullSuppressed | kLargeObject},
    {"AN", 'P', 2, kDescriptor | kNullable},
    {"S1", 'A', 2, kSparse, {{{kName, 2}}}},
    {"S2", 'A', 5, kSparse, {{{kName, 3}, {kKey, 2}}}},
    {"S3", 'A', 3, kSparse | kMultiple, {{{kTags, 2}, {kName, 1}}}},
    {"S4", 'A', 3, kSparse | kPeriodic, {{{kCode, 2}, {kName, 1}}}},
}};

// Only the first parent of a derived field repeats. A null parent gives no value.
Value Derive(const Field& field, const Value& first, const Record& record) {
  Value derived;
  for (const Slice& slice : field.slices) {
    if (slice.length == 0) break;
    const Value& parent = derived.text.empty() ? first : record.values[slice.parent][0];
    if (parent.IsNull()) return {};
    const size_t end = derived.text.size() + slice.length;
    derived.text.append(parent.text, 0, slice.length).resize(end, ' ');
  }
  derived.text.erase(derived.text.find_last_not_of(' ') + 1);
  return derived;
}

void AppendBinary(int64_t number, int length, std::string& out) {
  for (int i = 0; i < length; ++i) out += static_cast<char>(number >> (8 * i));
}

std::string Digits(int64_t number, size_t count) {
  const std::string digits = std::to_string(std::abs(number));
  return std::string(count - digits.size(), '0') + digits;
}

void AppendPacked(int64_t number, int length, char plus, std::string& out) {
  const std::string nibbles = Digits(number, 2 * length - 1) + (number < 0 ? '\x0D' : plus);
  for (size_t i = 0; i < nibbles.size(); i += 2) {
    out += static_cast<char>((nibbles[i] & 15) << 4 | (nibbles[i + 1] & 15));
  }
}

void AppendVariable(const Field& field, std::string_view text, std::string& out) {
  const int prefix = field.Has(kLargeObject) ? 4 : field.Has(kLongAlpha) ? 2 : 1;
  // Only the large object keeps blanks, so only it can be shorter than one.
  if (text.empty() && !field.Has(kLargeObject)) text = " ";
  AppendBinary(static_cast<int64_t>(text.size()) + prefix, prefix, out);
  out += text;
}

}  // namespace

const std::string_view kFdt = R"(1,AA,4,A,DE,UQ,NU
1,AB,3,U,DE
1,AC,6,A,DE,NU
1,AD,2,P
1,AE,4,F,DE,NU
1,MF,3,A,DE,MU,NU
1,GB,PE
2,BA,1,B,DE,NU
2,BB,2,A,NU
1,LT,0,A,LA,DE,NU
1,PA,0,A,LA,NU
1,LO,0,A,LB,NB,NU
1,AN,2,P,DE,NC
S1=AC(1,2)
S2=AC(1,3),AA(1,2)
S3=MF(1,2),AC(1,1)
S4=BB(1,2),AC(1,1)
)";

const std::string_view kReusingFdu = "reuse=(isn,ds)\npgm_refresh\n";

const Field& FieldOf(FieldId id) { return kFields[id]; }

Record::Record() {
  for (int id = 0; id < kStoredFieldCount; ++id) {
    if (!kFields[id].Has(kMultiple | kPeriodic | kNullable)) values[id].resize(1);
  }
}

void Record::Settle() {
  std::erase_if(values[kTags], [](const Value& value) { return value.IsNull(); });
  std::vector<Value>& grades = values[kGrade];
  std::vector<Value>& codes = values[kCode];
  grades.resize(std::max(grades.size(), codes.size()));
  codes.resize(grades.size());
  while (!grades.empty() && grades.back().IsNull() && codes.back().IsNull()) {
    grades.pop_back();
    codes.pop_back();
  }
  for (int id = kStoredFieldCount; id < kFieldCount; ++id) {
    values[id].clear();
    for (const Value& first : values[kFields[id].slices[0].parent]) {
      values[id].push_back(Derive(kFields[id], first, *this));
    }
  }
}

void Encode(const Field& field, const Value& value, char format, int length, std::string& out,
            char packed_plus) {
  if (length == 0) {
    AppendVariable(field, value.text, out);
  } else if (format == 'A') {
    out.append(value.text).append(length - value.text.size(), ' ');
  } else if (format == 'P') {
    AppendPacked(value.number, length, packed_plus, out);
  } else if (format == 'U') {
    out += Digits(value.number, length);
    if (value.number < 0) out.back() |= 0x70;
  } else {
    AppendBinary(value.number, length, out);
  }
}

}  // namespace adamini::simulation
