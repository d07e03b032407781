// The machine's byte order, in which buffers hold binary numbers.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

namespace adamini::fdt {

inline constexpr bool kLittleEndian = std::endian::native == std::endian::little;

// From high-order first to the machine's order, or back.
inline void SwapNative(std::span<char> bytes) {
  if (kLittleEndian) std::reverse(bytes.begin(), bytes.end());
}

// An unsigned number of up to 8 bytes.
inline uint64_t LoadNative(std::string_view bytes) {
  uint64_t number = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    number = number << 8 | static_cast<uint8_t>(bytes[kLittleEndian ? bytes.size() - 1 - i : i]);
  }
  return number;
}

// The low-order `out.size()` bytes of `number`.
inline void StoreNative(uint64_t number, std::span<char> out) {
  for (size_t i = 0; i < out.size(); ++i, number >>= 8) {
    out[kLittleEndian ? i : out.size() - 1 - i] = static_cast<char>(number);
  }
}

}  // namespace adamini::fdt
