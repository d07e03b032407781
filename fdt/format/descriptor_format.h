// The format buffer of L9: one descriptor, with an optional length, format, mask and daylight
// indicator.
#pragma once

#include <cstdint>
#include <string_view>

#include "fdt/format/format.h"
#include "fdt/value/conversion.h"

namespace adamini::fdt {

// Its Fdt must outlive it.
struct DescriptorFormat {
  enum class Daylight : uint8_t { kNone, kBefore, kAfter };

  FieldName name;           // none for a lone period, which returns no bytes
  uint32_t occurrence = 0;  // the index after a descriptor in a PE group, if any
  ValueType type;
  BufferForm form;
  Daylight daylight = Daylight::kNone;
  uint32_t length = 0;     // 0 is variable
  size_t significant = 0;  // bytes of the text, up to and including the period
};

// Gives 40, 41 (/7: no descriptor) or 44/5 (more than the descriptor).
Response CompileDescriptorFormat(const Fdt& fdt, std::string_view text, DescriptorFormat* format);

// Writes one canonical value at the start of `buffer`. Gives 53 or 55.
Response ExpandDescriptorValue(const DescriptorFormat& format, std::string_view value,
                               OutputBuffer& buffer, FormatContext& context);

}  // namespace adamini::fdt
