// The shortest way to expand a record: one pass over the compressed bytes, for a format whose
// elements are single fields that are copied plainly.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "fdt/format/plain_copy.h"

namespace adamini::fdt {

// The pass lays the fields out in a row of its own, in FDT order, where a wide copy may spill
// over those still to come. The row then goes to the record buffer in runs.
struct FlatPlan {
  // One per stored field, in FDT order, up to the last that is read.
  struct Step {
    PlainCopy copy = PlainCopy::kNone;  // kNone passes over the field
    uint8_t fixed_size = 0;
    uint8_t quick_below = 0;  // a value of a smaller size takes one wide copy
    uint8_t length = 0;
    bool nullable = false;
    uint16_t position = 0;  // in the row
  };
  // Fields that are neighbours both in the row and in the record buffer.
  struct Run {
    uint16_t position;
    uint16_t length;
  };

  std::vector<Step> steps;  // none if the format is not flat
  std::vector<Run> runs;    // in the format's order
  uint32_t length = 0;
  bool has_wide = false;
};

// Fills `plan.length` bytes. False, with nothing written, if the record needs more than padding, or
// any response but 0.
bool ExpandFlat(const FlatPlan& plan, std::string_view compressed, const BufferSettings& settings,
                char* out);

}  // namespace adamini::fdt
