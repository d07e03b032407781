// Where the values of a file lie in an uncompressed record.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fdt/definition/fdt.h"
#include "fdt/value/value.h"

namespace adamini::tools {

struct LayoutStep {
  enum class Kind : uint8_t {
    kValue,
    kCount,        // of an MU field's values or a PE group's occurrences
    kIndicator,    // of SQL null: 0, or -1
    kFiller,       // `length` blanks
    kOccurrences,  // `body` for each occurrence from `first` to `last`
    kValues,       // the same for each value of an MU field
  };
  // As `last`: up to the record's count.
  static constexpr uint32_t kToCount = 0;

  Kind kind = Kind::kValue;
  int field = fdt::kNoField;
  uint32_t length = 0;  // 0 is variable
  fdt::Format format = fdt::Format::kNone;
  fdt::ValueType type;
  uint32_t first = 1;
  uint32_t last = kToCount;
  bool counted = false;  // a count precedes the loop, and entries beyond it only fill the space
  std::vector<LayoutStep> body;
};

struct Layout {
  std::vector<LayoutStep> steps;
  // An empty MU field or PE group is written as a count of 1 and one empty entry.
  bool never_empty = false;
};

struct LayoutOptions {
  uint32_t count_size = 1;       // MUPECOUNT
  bool null_indicators = false;  // one stands before each NC field
  bool fixed_counts = false;     // MU(n) and PE(n) have n entries and no count
};

// All fields in FDT order, at standard length and format.
Layout StandardLayout(const fdt::Fdt& fdt, const LayoutOptions& options);

// One value of a field at its standard length and format.
LayoutStep ValueStep(const fdt::Fdt& fdt, int field);

// Why a record cannot be converted.
struct Rejection {
  // The codes that only ADACMP has.
  static constexpr uint8_t kInputTooShort = 231;
  static constexpr uint8_t kOutputTooLong = 232;

  uint8_t response = 0;  // 0 if it can
  fdt::FieldName field;
  uint32_t occurrence = 0;  // 0 outside a PE group
  size_t offset = 0;        // in the uncompressed record
  std::string reason;

  bool ok() const { return response == 0; }
};

// "field AS(2) at offset 40: <reason> (response 52)"
std::string Describe(const Rejection& rejection);

}  // namespace adamini::tools
