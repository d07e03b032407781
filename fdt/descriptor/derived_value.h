// The values of sub- and superfields.
#pragma once

#include <cstdint>
#include <string>

#include "fdt/definition/fdt.h"
#include "fdt/record/large_objects.h"
#include "fdt/record/record.h"
#include "fdt/response.h"

namespace adamini::fdt {

// The counts of its PE and MU parent, as Record gives them for a field.
uint32_t DerivedOccurrences(const Record& record, const DerivedField& derived);
uint32_t DerivedCount(const Record& record, const DerivedField& derived, uint32_t occurrence);

// Replaces `*value` with the canonical value. Occurrence and index count from 1 and apply to the
// parents that have them. A null parent contributes blanks or zeros, even where it keeps the value
// out of the index. Fails only if a large object cannot be read.
Response DerivedValue(const Record& record, const DerivedField& derived, uint32_t occurrence,
                      uint32_t index, LargeObjects* objects, std::string* value);

}  // namespace adamini::fdt
