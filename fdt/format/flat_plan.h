// The shortest way to expand a record: one pass over the compressed bytes, for a format whose
// elements are single fields that are copied plainly.
//
// The pass moves a fixed number of bytes per text field, whatever its size. So that this touches
// nothing outside the record or the record buffer, it works between two padded areas on the stack.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "fdt/format/plain_copy.h"

namespace adamini::fdt {

struct FlatPlan {
  // One per stored field, in FDT order, up to the last that is read.
  struct Step {
    PlainCopy copy = PlainCopy::kNone;  // kNone passes over the field
    uint8_t fixed_size = 0;
    uint8_t quick_below = 0;  // a value of a smaller size is moved whole
    bool nullable = false;
    uint16_t length = 0;
    uint16_t position = 0;  // in the output area, which has the fields in FDT order
  };
  // The record buffer is these pieces of the output area; one, if the format is in FDT order too.
  struct Run {
    uint16_t position = 0;
    uint16_t length = 0;
  };

  std::vector<Step> steps;  // none if the format is not flat
  std::vector<Run> runs;
  uint32_t length = 0;
  uint32_t staged = 0;  // how much of a record is worth copying to the input area
  bool has_wide = false;
};

// Fills `plan.length` bytes. False if the record needs more than padding, or any response but 0.
bool ExpandFlat(const FlatPlan& plan, std::string_view compressed, const BufferSettings& settings,
                char* out);

}  // namespace adamini::fdt
