// The shortest way to expand a record: one pass over the compressed bytes, for a format whose
// elements are single fields that are copied plainly.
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
    uint8_t quick_below = 0;  // a value of a smaller size is copied in `lanes` of 16 bytes
    uint8_t lanes = 0;
    uint8_t length = 0;
    bool nullable = false;
    uint32_t position = 0;
  };

  std::vector<Step> steps;  // none if the format is not flat
  uint32_t length = 0;
  bool has_wide = false;
};

// Fills `plan.length` bytes. False if the record needs more than padding, or any response but 0.
bool ExpandFlat(const FlatPlan& plan, std::string_view compressed, const BufferSettings& settings,
                char* out);

}  // namespace adamini::fdt
