// Adabas record compression. Fields follow each other in FDT order; empty ones at the end are left
// out, so a field that is appended to the FDT reads as empty from older records.
//
//   01-7F             a value's length, counting this byte; 01 is the null value
//   80-BF xx          the same in two bytes: 8000 + length + 2
//   C1-FF             so many (1-63) empty NU fields or SQL nulls; ends with a PE occurrence
//   C0 0C id length   a reference to a large object: 8 and 4 bytes, high-order first
//   C0 04 length      a value too long for two length bytes follows; never in Data Storage
//   FI field          the value at its standard length (U: packed), with no length byte
//   MU field, PE      a count, then the values or occurrences; above 191 it is C0 02 xx xx
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fdt/record/record.h"
#include "fdt/response.h"

namespace adamini::fdt {

// Replaces `*compressed`, which the record must not view. The record is normalised and its values
// fit their fields.
void Compress(const Record& record, std::string* compressed);

// Resets `*record` and fills it with views of `compressed`. Malformed input gives kDamagedBlock
// with the field and offset. Nothing outside `compressed` is read.
Response Decompress(const Fdt& fdt, std::string_view compressed, Record* record);

// One range of a compressed record's bytes.
struct RecordPiece {
  enum class Kind { kCount, kLength, kValue, kEmptyFields, kReference };

  Kind kind = Kind::kValue;
  uint32_t offset = 0;
  uint32_t size = 0;
  int field = kNoField;     // of kEmptyFields, the first
  uint32_t occurrence = 0;  // 0 outside a PE occurrence
  uint32_t index = 0;       // 0 unless an MU value
  uint32_t number = 0;      // the count, the value's length, or how many fields are empty
  Value value;              // of kValue and kReference
};

// Appends pieces that cover `compressed` without gaps, as far as it is well-formed.
Response Annotate(const Fdt& fdt, std::string_view compressed, std::vector<RecordPiece>* pieces);

}  // namespace adamini::fdt
