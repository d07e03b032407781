// The simulated files: their fields, and records as plain values.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::simulation {

// A number, or a text without trailing blanks. Texts hold no byte below the blank, so this order
// is that of blank-padded values.
struct Value {
  int64_t number = 0;
  std::string text;

  bool IsNull() const { return number == 0 && text.empty(); }
  bool operator==(const Value&) const = default;
  std::strong_ordering operator<=>(const Value&) const = default;
};

enum FieldId {
  kKey,
  kAmount,
  kName,
  kAge,
  kBalance,
  kTags,
  kGrade,
  kCode,
  kTitle,
  kFiller,
  kLob,
  kBonus,
  kInitials,
  kNameKey,
  kTagName,
  kCodeName,
  kFieldCount
};
inline constexpr int kStoredFieldCount = kInitials;

enum Option {
  kDescriptor = 1,
  kNullSuppressed = 2,
  kMultiple = 4,
  kPeriodic = 8,
  kLongAlpha = 16,
  kLargeObject = 32,
  kNullable = 64
};

// The first bytes of a parent field.
struct Slice {
  FieldId parent = kFieldCount;
  size_t length = 0;
};

struct Field {
  std::string_view name;
  char format;
  int length;
  int options;
  std::array<Slice, 2> slices = {};

  bool Has(int any_option) const { return (options & any_option) != 0; }
};

const Field& FieldOf(FieldId id);

// Both files have this definition. The second reuses ISNs and space, and may be refreshed.
extern const std::string_view kFdt;
extern const std::string_view kReusingFdu;
inline constexpr uint32_t kPlainFile = 1;
inline constexpr uint32_t kReusingFile = 2;

// One value for a plain field, and none for an SQL null; otherwise one for each MU value or
// occurrence.
struct Record {
  Record();

  // Applies the rules for empty MU values and occurrences, and derives the descriptors.
  void Settle();

  std::array<std::vector<Value>, kFieldCount> values;
};

// Whether a search or an index read can meet this value.
inline bool IsFindable(const Field& field, const Value& value) {
  return !field.Has(kNullSuppressed) || !value.IsNull();
}

// Appends a value as record and value buffers hold it. Length 0 is the field's variable form.
void Encode(const Field& field, const Value& value, char format, int length, std::string& out,
            char packed_plus = 0x0C);

}  // namespace adamini::simulation
