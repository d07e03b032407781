#include "fdt/value/decimal.h"

#include <algorithm>

#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

constexpr int kLowestSign = 0xA;
constexpr int kOtherMinus = 0xB;

bool IsDigit(char byte) { return byte >= '0' && byte <= '9'; }

}  // namespace

bool IsValidPacked(std::string_view bytes) {
  if (bytes.empty()) return true;
  for (const char byte : bytes.substr(0, bytes.size() - 1)) {
    if (HighHalf(byte) > 9 || LowHalf(byte) > 9) return false;
  }
  return HighHalf(bytes.back()) <= 9 && LowHalf(bytes.back()) >= kLowestSign;
}

bool FromPacked(std::string_view bytes, std::string* value) {
  if (!IsValidPacked(bytes)) return false;
  value->assign(Shorten(Format::kPacked, bytes));
  if (value->empty()) return true;
  const int sign = LowHalf(value->back());
  const bool negative = sign == kPackedMinus || sign == kOtherMinus;
  value->back() =
      static_cast<char>(HighHalf(value->back()) << 4 | (negative ? kPackedMinus : kPackedPlus));
  return true;
}

bool FromZoned(std::string_view bytes, std::string* value) {
  value->clear();
  if (bytes.empty()) return true;
  const int zone = HighHalf(bytes.back()) << 4;
  const int last = LowHalf(bytes.back());
  bytes.remove_suffix(1);
  if ((zone != kZonePlus && zone != kZoneMinus) || last > 9) return false;
  if (!std::all_of(bytes.begin(), bytes.end(), IsDigit)) return false;

  while (!bytes.empty() && bytes.front() == '0') bytes.remove_prefix(1);
  if (bytes.empty() && last == 0) return true;
  size_t at = bytes.size() % 2;
  if (at == 1) value->push_back(static_cast<char>(LowHalf(bytes[0])));
  for (; at < bytes.size(); at += 2) {
    value->push_back(static_cast<char>(LowHalf(bytes[at]) << 4 | LowHalf(bytes[at + 1])));
  }
  value->push_back(
      static_cast<char>(last << 4 | (zone == kZoneMinus ? kPackedMinus : kPackedPlus)));
  return true;
}

bool Unpack(std::string_view packed, std::span<char> out) {
  char* const first = out.data();
  char* digit = first + out.size();
  size_t left = packed.size();
  int lost = 0;
  if (left > 0) {
    const int zone = IsNegativePacked(packed) ? kZoneMinus : kZonePlus;
    *--digit = static_cast<char>(zone | HighHalf(packed[--left]));
  }
  for (; left > 0 && digit - first >= 2; --left) {
    *--digit = static_cast<char>(kZonePlus | LowHalf(packed[left - 1]));
    *--digit = static_cast<char>(kZonePlus | HighHalf(packed[left - 1]));
  }
  if (left > 0 && digit > first) {
    *--digit = static_cast<char>(kZonePlus | LowHalf(packed[--left]));
    lost = HighHalf(packed[left]);
  }
  while (left > 0) lost |= packed[--left];
  while (digit > first) *--digit = '0';
  return lost == 0;
}

}  // namespace adamini::fdt
