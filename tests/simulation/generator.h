// Random values, and random format and record buffers together with what they mean.
#pragma once

#include <string>
#include <vector>

#include "tests/simulation/schema.h"
#include "tests/support/seed.h"

namespace adamini::simulation {

// A field in a buffer, in its standard form or with another length and format.
struct Element {
  FieldId field;
  char format;
  int length;
  std::string overrides;  // Empty, or such as ",5,U".

  void Append(const Value& value, std::string& out) const {
    Encode(FieldOf(field), value, format, length, out);
  }
};

// A format buffer for reading.
struct ReadFormat {
  // The record buffer that reading `record` must give.
  std::string Render(const Record& record) const;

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
  explicit Generator(testing::Random& random);

  Value ValueOf(FieldId id);
  Element ElementOf(FieldId id);

  // Names each stored field with the given chance, and at least one.
  ReadFormat Format(int percent);
  Change ChangeOf(const Record& old, int percent);

 private:
  std::string Letters(int min_length, int max_length);
  std::string Bulk(int max_length);
  std::vector<FieldId> SomeFields(int percent);
  void ChangeField(FieldId id, Change& change);

  testing::Random& random_;
  // The fewer letters and numbers there are, the more records share a value.
  int letters_;
  int max_number_;
  int bulk_percent_;
};

}  // namespace adamini::simulation
