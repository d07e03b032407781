#include "tools/utilities/uncompressed/hex_float.h"

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

constexpr int kExponentBias = 64;
constexpr int kHighestExponent = 127;

void Replace(std::string& bytes, uint64_t bits) {
  const size_t size = bytes.size();
  bytes.clear();
  AppendBigEndian(bytes, bits, size);
}

}  // namespace

bool HexFloatToIeee(std::string& bytes) {
  const int fraction_bits = static_cast<int>(8 * bytes.size()) - 8;
  const int exponent = (bytes[0] & kHighestExponent) - kExponentBias;
  const auto fraction = static_cast<double>(BigEndian(std::string_view(bytes).substr(1)));
  const double size = std::ldexp(fraction, 4 * exponent - fraction_bits);
  const double value = (bytes[0] & 0x80) != 0 ? -size : size;
  if (bytes.size() == sizeof(double)) {
    Replace(bytes, std::bit_cast<uint64_t>(value));
    return true;
  }
  if (size > std::numeric_limits<float>::max()) return false;
  Replace(bytes, std::bit_cast<uint32_t>(static_cast<float>(value)));
  return size == 0 || static_cast<float>(size) != 0;
}

bool IeeeToHexFloat(std::string& bytes) {
  const uint64_t bits = BigEndian(bytes);
  const double value = bytes.size() == sizeof(double)
                           ? std::bit_cast<double>(bits)
                           : std::bit_cast<float>(static_cast<uint32_t>(bits));
  if (!std::isfinite(value)) return false;
  if (value == 0) {
    Replace(bytes, 0);
    return true;
  }
  const int fraction_bits = static_cast<int>(8 * bytes.size()) - 8;
  int power_of_two = 0;
  std::frexp(value, &power_of_two);
  const int exponent = (power_of_two + 3) >> 2;
  if (exponent + kExponentBias < 0 || exponent + kExponentBias > kHighestExponent) return false;
  // Only a fraction whose first digit is below 8 is rounded, so it cannot overflow.
  const auto fraction = static_cast<uint64_t>(
      std::llround(std::ldexp(std::abs(value), fraction_bits - 4 * exponent)));
  const uint64_t first_byte = (value < 0 ? 0x80 : 0) | (exponent + kExponentBias);
  Replace(bytes, first_byte << fraction_bits | fraction);
  return true;
}

}  // namespace adamini::tools
