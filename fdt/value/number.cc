#include "fdt/value/number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>

#include "fdt/value/decimal.h"
#include "fdt/value/native.h"

namespace adamini::fdt {
namespace {

__extension__ using Uint128 = unsigned __int128;

constexpr Response kBadText{Rsp::kInvalidValue};
constexpr Response kNoFit{Rsp::kConversion};
// 2^(8 * 126) has 304 digits, and no other format holds as many.
constexpr size_t kMaxDigits = 304;
constexpr size_t kMaxInt128Digits = 38;

template <typename Float>
Response FloatFromText(std::string_view text, std::string* value) {
  Float number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return kBadText;
  if (error != std::errc()) return kNoFit;
  std::array<char, sizeof number> bytes;
  std::memcpy(bytes.data(), &number, sizeof number);
  SwapNative(bytes);
  value->assign(Shorten(Format::kFloat, {bytes.data(), bytes.size()}));
  return {};
}

template <typename Float>
std::string FloatToText(std::string_view value) {
  std::array<char, sizeof(Float)> bytes;
  Widen(Format::kFloat, value, bytes);
  SwapNative(bytes);
  Float number = 0;
  std::memcpy(&number, bytes.data(), sizeof number);
  std::array<char, 32> text;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

// B values are too long for any machine integer, so these two work digit by digit.
void BinaryFromDigits(std::string_view digits, std::string* value) {
  value->clear();
  for (const char digit : digits) {
    unsigned carry = digit - '0';
    for (auto byte = value->rbegin(); byte != value->rend(); ++byte) {
      carry += static_cast<uint8_t>(*byte) * 10U;
      *byte = static_cast<char>(carry);
      carry >>= 8;
    }
    if (carry != 0) value->insert(value->begin(), static_cast<char>(carry));
  }
}

std::string BinaryToDigits(std::string bytes) {
  std::string digits;
  do {
    unsigned rest = 0;
    for (char& byte : bytes) {
      rest = rest << 8 | static_cast<uint8_t>(byte);
      byte = static_cast<char>(rest / 10);
      rest %= 10;
    }
    digits.push_back(static_cast<char>('0' + rest));
    bytes.erase(0, bytes.find_first_not_of('\0'));
  } while (!bytes.empty());
  std::reverse(digits.begin(), digits.end());
  return digits;
}

// Divides and returns the remainder. Dividing 128 bits is many times slower than 64.
template <unsigned Divisor>
unsigned TakeDigit(Uint128* number) {
  const Uint128 quotient =
      *number >> 64 == 0 ? static_cast<uint64_t>(*number) / Divisor : *number / Divisor;
  const auto digit = static_cast<unsigned>(*number - quotient * Divisor);
  *number = quotient;
  return digit;
}

Uint128 Magnitude(Int128 number) {
  return number < 0 ? -static_cast<Uint128>(number) : static_cast<Uint128>(number);
}

// Room for the 39 digits and the sign of any Int128.
using IntegerBytes = std::array<char, 20>;

void PackInteger(Int128 number, IntegerBytes& bytes) {
  Uint128 rest = Magnitude(number);
  auto byte = bytes.rbegin();
  *byte = static_cast<char>(TakeDigit<10>(&rest) << 4 | (number < 0 ? kPackedMinus : kPackedPlus));
  while (rest != 0) {
    const unsigned pair = TakeDigit<100>(&rest);
    *++byte = static_cast<char>(pair / 10 << 4 | pair % 10);
  }
}

}  // namespace

bool Fits(const ValueType& type, std::string_view value) {
  if (value.size() != type.max_length) return value.size() < type.max_length;
  // An even number of digits leaves the first half-byte of a packed value unused.
  const bool even_digits = type.fixed && type.format == Format::kUnpacked && type.length % 2 == 0;
  return !even_digits || HighHalf(value.front()) == 0;
}

bool ToInteger(Format format, std::string_view value, Int128* number) {
  *number = 0;
  if (value.empty()) return true;
  if (value.size() > sizeof(Int128)) return false;
  if (IsDecimal(format)) {
    for (const char byte : value.substr(0, value.size() - 1)) {
      *number = *number * 100 + HighHalf(byte) * 10 + LowHalf(byte);
    }
    *number = *number * 10 + HighHalf(value.back());
    if (IsNegativePacked(value)) *number = -*number;
    return true;
  }
  Uint128 bits = format == Format::kFixed && (value.front() & 0x80) != 0 ? ~Uint128{0} : 0;
  for (const char byte : value) bits = bits << 8 | static_cast<uint8_t>(byte);
  *number = static_cast<Int128>(bits);
  return format == Format::kFixed || *number >= 0;
}

Response FromInteger(const ValueType& type, Int128 number, std::string* value) {
  if (!IsInteger(type.format) || (type.format == Format::kBinary && number < 0)) return kNoFit;
  IntegerBytes bytes{};
  if (IsDecimal(type.format)) {
    PackInteger(number, bytes);
  } else {
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte, number >>= 8) {
      *byte = static_cast<char>(number);
    }
  }
  value->assign(Shorten(type.format, {bytes.data(), bytes.size()}));
  return Fits(type, *value) ? Response{} : kNoFit;
}

Response NumberFromText(const ValueType& type, std::string_view text, std::string* value) {
  const bool negative = text.starts_with('-');
  std::string_view digits = text.substr(negative || text.starts_with('+') ? 1 : 0);
  if (digits.empty() || digits.front() == '-') return kBadText;
  if (type.format == Format::kFloat) {
    if (!negative) text = digits;
    return type.length == sizeof(float) ? FloatFromText<float>(text, value)
                                        : FloatFromText<double>(text, value);
  }
  if (std::any_of(digits.begin(), digits.end(), [](char c) { return c < '0' || c > '9'; })) {
    return kBadText;
  }
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.size() <= kMaxInt128Digits) {
    Int128 number = 0;
    for (const char digit : digits) number = number * 10 + (digit - '0');
    return FromInteger(type, negative ? -number : number, value);
  }
  if (type.format != Format::kBinary || negative || digits.size() > kMaxDigits) return kNoFit;
  BinaryFromDigits(digits, value);
  return Fits(type, *value) ? Response{} : kNoFit;
}

std::string NumberToText(const ValueType& type, std::string_view value) {
  if (type.format == Format::kFloat) {
    return type.length == sizeof(float) ? FloatToText<float>(value) : FloatToText<double>(value);
  }
  Int128 number = 0;
  if (!ToInteger(type.format, value, &number)) return BinaryToDigits(std::string(value));
  std::string text;
  Uint128 rest = Magnitude(number);
  do {
    text.push_back(static_cast<char>('0' + TakeDigit<10>(&rest)));
  } while (rest != 0);
  if (number < 0) text.push_back('-');
  std::reverse(text.begin(), text.end());
  return text;
}

}  // namespace adamini::fdt
