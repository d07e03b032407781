// A key is a value in the form that inverted lists keep. Keys compare bytewise as if padded with
// blanks, and none ends in a blank, so equal keys have equal bytes. This is a stored format.
//
//   A, W        the text
//   B, F, P, U  80 + n, then the n canonical bytes. Below zero: 80 - n, and P and U are inverted
//   G           the IEEE bytes with the sign bit flipped; below zero, all bits
//   phonetic    the code's digits
//   collation   the ICU sort key with its closing zero
#pragma once

#include <string>
#include <string_view>

#include "fdt/descriptor/descriptors.h"

namespace adamini::fdt {

// Negative, zero or positive.
inline int CompareKeys(std::string_view left, std::string_view right) {
  return CompareValues(Format::kAlpha, left, right);
}

// The key of a canonical value, which for a phonetic or collation descriptor is the parent's text.
// It views `value` or `*buffer`. A collation descriptor must have its collator.
std::string_view KeyOf(const Descriptor& descriptor, std::string_view value, std::string* buffer);

// The canonical value of a key; of a phonetic or collation descriptor, the key itself.
// It views `key` or `*buffer`.
std::string_view ValueOfKey(const Descriptor& descriptor, std::string_view key,
                            std::string* buffer);

// Whether equal values of the two have equal keys.
bool HaveSameKeys(const Descriptor& left, const Descriptor& right);

}  // namespace adamini::fdt
