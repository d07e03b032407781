// Writing a part of an LB value, at the cost of that part.
#pragma once

#include <cstdint>
#include <string_view>

#include "fdt/record/large_objects.h"
#include "fdt/record/record.h"
#include "fdt/response.h"

namespace adamini::fdt {

struct SegmentUpdate {
  uint32_t offset = 0;  // a gap before it is filled with blanks
  std::string_view bytes;
  bool keeps_rest = false;   // otherwise the value ends with the segment
  bool keep_blanks = false;  // NB
};

// Changes `*value`; if the result is inline, `record` keeps its bytes. With null `objects` it
// always is.
Response UpdateSegment(SegmentUpdate update, LargeObjects* objects, Record& record, Value* value);

}  // namespace adamini::fdt
