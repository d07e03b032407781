// Packed and zoned decimal digits.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace adamini::fdt {

inline constexpr int kPackedPlus = 0xC;
inline constexpr int kPackedMinus = 0xD;
inline constexpr int kPackedUnsigned = 0xF;  // the mainframe's plus
inline constexpr int kZonePlus = 0x30;
inline constexpr int kZoneMinus = 0x70;

constexpr int HighHalf(char byte) { return static_cast<uint8_t>(byte) >> 4; }
constexpr int LowHalf(char byte) { return byte & 0x0F; }

// Of a canonical value.
constexpr bool IsNegativePacked(std::string_view value) {
  return !value.empty() && LowHalf(value.back()) == kPackedMinus;
}

// Whether the digits are digits and the sign is one of A to F.
bool IsValidPacked(std::string_view bytes);

// Buffer bytes to a canonical value, which replaces `*value`. False if a digit or the sign is bad.
bool FromPacked(std::string_view bytes, std::string* value);
bool FromZoned(std::string_view bytes, std::string* value);

// Fills `out`, which is not empty, with the zoned digits of a packed value. False if any was lost.
bool Unpack(std::string_view packed, std::span<char> out);

}  // namespace adamini::fdt
