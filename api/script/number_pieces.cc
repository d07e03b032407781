#include "api/script/number_pieces.h"

#include <algorithm>
#include <bit>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"

namespace adamini::script {
namespace {

using Bytes = std::optional<std::string>;  // nothing when the number does not fit

Bytes Unpacked(std::string_view digits, bool negative, size_t length) {
  if (digits.size() > length) return std::nullopt;
  std::string out = std::string(length - digits.size(), '0').append(digits);
  if (negative) out.back() |= 0x70;
  return out;
}

Bytes Packed(std::string_view digits, bool negative, size_t length) {
  Bytes halves = Unpacked(digits, false, 2 * length - 1);
  if (!halves) return std::nullopt;
  halves->push_back(negative ? 0x0D : 0x0C);
  std::string out;
  for (size_t i = 0; i < halves->size(); i += 2) {
    out.push_back(static_cast<char>(((*halves)[i] & 0x0F) << 4 | ((*halves)[i + 1] & 0x0F)));
  }
  return out;
}

Bytes Binary(std::string_view digits, bool negative, bool is_signed, size_t length) {
  if (negative && !is_signed) return std::nullopt;
  std::string out(length, '\0');
  for (const char digit : digits) {
    int carry = negative ? '0' - digit : digit - '0';
    const bool was_negative = negative && (out.back() & 0x80) != 0;
    for (char& byte : out) {
      carry += 10 * static_cast<unsigned char>(byte);
      byte = static_cast<char>(carry);
      carry >>= 8;
    }
    if (was_negative) carry -= 10;
    const bool top_bit = (out.back() & 0x80) != 0;
    if (carry != (negative ? -1 : 0) || (is_signed && top_bit != negative)) return std::nullopt;
  }
  if constexpr (std::endian::native == std::endian::big) std::reverse(out.begin(), out.end());
  return out;
}

template <typename T>
std::string BytesOf(T number) {
  return std::string(reinterpret_cast<const char*>(&number), sizeof number);
}

absl::StatusOr<std::string> Floating(std::string_view decimal, size_t length) {
  double number = 0;
  if (!absl::SimpleAtod(std::string(decimal), &number) || (length != 4 && length != 8)) {
    return absl::InvalidArgumentError("expected G4 or G8 and a number such as 1.5");
  }
  return length == 4 ? BytesOf(static_cast<float>(number)) : BytesOf(number);
}

}  // namespace

absl::StatusOr<std::string> EncodeNumber(char format, size_t length, std::string_view decimal) {
  if (format == 'G') return Floating(decimal, length);
  const bool minus = decimal.starts_with('-');
  std::string_view digits = decimal.substr(minus ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, absl::ascii_isdigit)) {
    return absl::InvalidArgumentError("expected a whole number");
  }
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  const bool negative = minus && !digits.empty();
  const Bytes bytes = format == 'U'   ? Unpacked(digits, negative, length)
                      : format == 'P' ? Packed(digits, negative, length)
                                      : Binary(digits, negative, format == 'F', length);
  if (!bytes) return absl::InvalidArgumentError("the number does not fit that format and length");
  return *bytes;
}

}  // namespace adamini::script
