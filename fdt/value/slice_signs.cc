#include "fdt/value/slice_signs.h"

#include "fdt/value/decimal.h"

namespace adamini::fdt {
namespace {

void ReplaceSigns(const ValueType& type, int from, int to, std::string& value) {
  // Text lacks its trailing blanks, and a number its leading zeros.
  ptrdiff_t end = IsText(type.format) ? 0 : std::ssize(value) - type.length;
  for (const DerivedField::Parent& slice : type.super->parents) {
    end += slice.to - slice.from + 1;
    const bool has_sign =
        slice.from == 1 && type.fdt->fields[slice.field].format == Format::kPacked;
    if (!has_sign || end < 1 || end > std::ssize(value)) continue;
    char& last = value[end - 1];
    if (LowHalf(last) == from) last = static_cast<char>(HighHalf(last) << 4 | to);
  }
}

}  // namespace

void SignsToBuffer(const ValueType& type, std::string& value) {
  ReplaceSigns(type, kPackedPlus, kPackedUnsigned, value);
}

// As on the mainframe, a caller's C equals no stored sign and sorts below the stored plus.
void SignsFromBuffer(const ValueType& type, std::string& value) {
  ReplaceSigns(type, kPackedPlus, kPackedPlus - 1, value);
  ReplaceSigns(type, kPackedUnsigned, kPackedPlus, value);
}

}  // namespace adamini::fdt
