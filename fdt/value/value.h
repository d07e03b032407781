// The canonical form of a value: what compression stores, whatever buffer it came from. Equal
// values have equal bytes, and the null value (blank, zero) has none.
//
//   A     the bytes without trailing blanks; with NB, all the bytes
//   W     the same, in UTF-8
//   B     high-order byte first, without leading zero bytes
//   F     two's complement, high-order byte first, as short as the sign allows
//   G     IEEE, high-order byte first, without trailing zero bytes; minus zero is zero
//   P, U  packed with sign C or D, without leading zero bytes; minus zero is zero
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "fdt/definition/fdt.h"

namespace adamini::fdt {

// The longest value of each kind, in buffer bytes.
inline constexpr uint32_t kMaxAlphaLength = 253;
inline constexpr uint32_t kMaxLongAlphaLength = 16381;
inline constexpr uint32_t kMaxLargeObjectLength = 0x7FFFFFFB;  // its 4-byte prefix counts itself
inline constexpr uint32_t kMaxBinaryLength = 126;
inline constexpr uint32_t kMaxPackedLength = 15;
inline constexpr uint32_t kMaxUnpackedLength = 29;

constexpr bool IsText(Format format) { return format == Format::kAlpha || format == Format::kWide; }
constexpr bool IsDecimal(Format format) {
  return format == Format::kPacked || format == Format::kUnpacked;
}
constexpr bool IsInteger(Format format) {
  return format == Format::kBinary || format == Format::kFixed || IsDecimal(format);
}

// What conversions need to know of a field or a derived field.
struct ValueType {
  Format format = Format::kAlpha;
  uint32_t length = 0;      // the standard length
  uint32_t max_length = 0;  // of the canonical form
  uint8_t prefix_size = 1;  // of the length that precedes a variable-length value in a buffer
  bool fixed = false;       // FI: no value is longer than the standard length
  bool keep_blanks = false;
  bool no_conversion = false;
  bool high_order_first = false;
  bool time_zone = false;
  DateTimeMask mask = DateTimeMask::kNone;
  // Set for a superfield, whose slices have a byte order each. They must outlive the type.
  const Fdt* fdt = nullptr;
  const DerivedField* super = nullptr;
};

ValueType TypeOf(const Field& field);
// The canonical value of a superfield is its slices joined, each high-order byte first, and then
// shortened like any value of its format (so packed, if that is U).
ValueType TypeOf(const Fdt& fdt, const DerivedField& derived);

// The bytes that an FI field's value takes in a compressed record.
inline uint32_t FixedSize(const Field& field) {
  return field.format == Format::kUnpacked ? field.length / 2 + 1 : field.length;
}

// Without trailing blanks. The first is the faster for text that is likely to have some.
std::string_view ShortenPaddedText(std::string_view text);
inline std::string_view ShortenText(std::string_view text) {
  return text.ends_with(' ') ? ShortenPaddedText(text) : text;
}

// Drops the padding of bytes that are in canonical order and, if packed, have a canonical sign.
// For an NB field do not call it.
std::string_view Shorten(Format format, std::string_view bytes);

// The reverse: fills `out`, high-order byte first, with zoned digits for U. A value that is too
// long loses its right end (A, W, G) or its high-order end, and false is returned.
bool Widen(Format format, std::string_view value, std::span<char> out);

// Of a canonical number.
bool IsNegative(Format format, std::string_view value);

// Negative, zero or positive. Text compares as if padded with blanks, numbers by value.
int CompareValues(Format format, std::string_view left, std::string_view right);

}  // namespace adamini::fdt
