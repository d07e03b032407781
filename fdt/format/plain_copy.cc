#include "fdt/format/plain_copy.h"

namespace adamini::fdt {

bool CopyNumber(PlainCopy copy, std::string_view value, const BufferSettings& settings, char* out,
                size_t length) {
  if (copy == PlainCopy::kUnpacked) return Unpack(value, {out, length});
  if (value.size() > length) return false;
  const size_t padding = length - value.size();
  if (copy == PlainCopy::kPacked) {
    for (size_t i = 0; i < length; ++i) out[i] = i < padding ? '\0' : value[i - padding];
    if (!IsNegativePacked(value)) out[length - 1] |= settings.packed_plus_f ? 0x0F : kPackedPlus;
    return true;
  }
  const bool negative = copy == PlainCopy::kFixed && !value.empty() && (value[0] & 0x80) != 0;
  const char filler = negative ? '\xFF' : '\0';
  for (size_t i = 0; i < length; ++i) {
    out[kLittleEndian ? length - 1 - i : i] = i < padding ? filler : value[i - padding];
  }
  return true;
}

}  // namespace adamini::fdt
