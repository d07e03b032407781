// Random values, and random format and record buffers together with what they mean.
#pragma once

#include <string>
#include <vector>

#include "tests/simulation/dialect.h"
#include "tests/simulation/schema.h"
#include "tests/support/seed.h"

namespace adamini::simulation {

// The null indicator of an NC field.
inline std::string_view Indicator(bool is_null) { return {is_null ? "\xFF\xFF" : "\0\0", 2}; }

// A field in a buffer, in its standard form or with another length and format.
struct Element {
  FieldId field;
  char format;
  int length;
  std::string overrides;  // Empty, or such as ",5,U".

  void Append(const Value& value, std::string& out, char packed_plus = 0x0C) const {
    Encode(FieldOf(field), value, format, length, out, packed_plus);
  }
};

// A format buffer for reading.
struct ReadFormat {
  // The record buffer that reading `record` must give.
  std::string Render(const Record& record) const;

  const Dialect* dialect;
  std::vector<Element> elements;
  std::string text;
};

// The buffers of an add or update, and the record that must result.
struct Change {
  std::string fb, rb;
  Record result;
};

class Generator {
 public:
  Generator(testing::Random& random, const Dialect& dialect);

  const Dialect& dialect() const { return dialect_; }

  Value ValueOf(FieldId id);
  Element ElementOf(FieldId id);

  // Names each stored field with the given chance, and at least one.
  ReadFormat Format(int percent);
  Change ChangeOf(const Record& old, int percent);

 private:
  std::string Letters(int min_length, int max_length);
  std::string Bulk(int max_length);
  std::vector<FieldId> SomeFields(int percent);
  std::string Title();
  void ChangeNullable(FieldId id, Change& change);
  void ChangeField(FieldId id, Change& change);

  testing::Random& random_;
  const Dialect& dialect_;
  // The fewer letters and numbers there are, the more records share a value.
  int letters_;
  int max_number_;
  int bulk_percent_;
};

}  // namespace adamini::simulation
