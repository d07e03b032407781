// The values of one field, from and to the text that users write and read.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "api/records/habits.h"
#include "fdt/record/record.h"
#include "fdt/value/value.h"

namespace adamini::api {

enum class Spelling {
  kPlain,   // a CSV cell or JSON string
  kNumber,  // a JSON number
  kExact,   // {"exact": ...}: may exceed the standard length; no date is read or checked
  kHex,     // {"hex": "..."}: the bytes, high-order first
};

struct SpelledValue {
  Spelling spelling;
  std::string_view text;
};

class FieldText {
 public:
  // `field` must outlive this.
  explicit FieldText(const fdt::Field& field);

  // `value` views the text or `scratch`. A message starts with the text that was refused.
  absl::Status Parse(SpelledValue spelled, Habits& habits, std::string& scratch,
                     fdt::Value& value) const;

  // Whether plain `text` is its own canonical value, as most text is.
  bool TakesAsItIs(std::string_view text) const {
    return is_text() && text.size() <= type_.length && !text.ends_with(' ');
  }

  // The simplest spelling that Parse turns back into the canonical `value`; it may view `scratch`.
  SpelledValue Spell(std::string_view value, std::string& scratch) const;

  // What a missing value is: SQL null where the field has it.
  fdt::Value Missing() const {
    return field_->options.nullable ? fdt::Value::SqlNull() : fdt::Value();
  }

  const fdt::Field& field() const { return *field_; }
  bool is_text() const { return fdt::IsText(type_.format); }
  // "field AE (NAME)"
  std::string Label() const;

  // For people: quoted text, a number with its decimals, a date, hex digits or NULL.
  std::string Display(fdt::Value value) const;

 private:
  absl::Status Convert(SpelledValue spelled, Habits& habits, std::string& scratch,
                       fdt::Value& value) const;
  absl::Status FromHex(std::string_view text, std::string& value) const;
  absl::Status FromNumber(SpelledValue spelled, Habits& habits, std::string& value) const;
  absl::Status FromFloat(std::string_view text, Habits& habits, std::string& value) const;
  absl::Status FromDate(std::string_view text, Habits& habits, std::string& value) const;
  absl::Status OutOfRange() const;
  bool FitsStandardLength(std::string_view value) const;
  bool IsPlausibleDate(std::string_view value) const;
  std::string NumberText(std::string_view value) const;

  const fdt::Field* field_;
  fdt::ValueType type_;
  fdt::DateTimeMask mask_;  // Adabas's or Natural's
};

}  // namespace adamini::api
