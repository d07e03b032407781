#include "fdt/value/value.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "fdt/value/decimal.h"
#include "fdt/value/native.h"

namespace adamini::fdt {
namespace {

constexpr uint32_t kMaxFixedLength = 8;

uint32_t MaxLength(Format format, const FieldOptions& options) {
  switch (format) {
    case Format::kBinary:
      return kMaxBinaryLength;
    case Format::kFixed:
    case Format::kFloat:
      return kMaxFixedLength;
    case Format::kPacked:
    case Format::kUnpacked:
      return kMaxPackedLength;
    default:
      if (options.large_object) return kMaxLargeObjectLength;
      return options.long_alpha ? kMaxLongAlphaLength : kMaxAlphaLength;
  }
}

ValueType BasicType(Format format, uint32_t length, const FieldOptions& options) {
  return {.format = format, .length = length, .max_length = MaxLength(format, options)};
}

uint8_t PrefixSize(const FieldOptions& options) {
  if (options.large_object) return 4;
  return options.long_alpha ? 2 : 1;
}

bool HasSignBit(char byte) { return (byte & 0x80) != 0; }

std::string_view WithoutLeadingZeros(std::string_view bytes) {
  while (!bytes.empty() && bytes.front() == 0) bytes.remove_prefix(1);
  return bytes;
}

std::string_view ShortenFixed(std::string_view bytes) {
  while (bytes.size() > 1 && bytes[0] == (HasSignBit(bytes[1]) ? '\xFF' : '\0')) {
    bytes.remove_prefix(1);
  }
  if (bytes.size() == 1 && bytes[0] == 0) bytes.remove_prefix(1);
  return bytes;
}

// `size`, or the end of the last byte that is no blank among the eight at `at`.
size_t PastNonBlanks(const char* text, size_t at, size_t size) {
  uint64_t word = 0;
  std::memcpy(&word, text + at, sizeof word);
  word ^= 0x2020202020202020;
  const size_t blanks = (kLittleEndian ? std::countl_zero(word | 1) : std::countr_zero(word)) / 8;
  return std::max(size, (at + sizeof word - blanks) * (word != 0));
}

bool AlignLeft(std::string_view value, char filler, std::span<char> out) {
  const size_t kept = std::min(value.size(), out.size());
  std::fill(std::copy_n(value.begin(), kept, out.begin()), out.end(), filler);
  return kept == value.size();
}

bool AlignRight(std::string_view value, char filler, std::span<char> out) {
  const size_t kept = std::min(value.size(), out.size());
  std::copy_n(value.end() - kept, kept, std::fill_n(out.begin(), out.size() - kept, filler));
  return kept == value.size();
}

int CompareText(std::string_view left, std::string_view right) {
  const size_t common = std::min(left.size(), right.size());
  if (const int order = left.substr(0, common).compare(right.substr(0, common))) return order;
  const std::string_view rest = (left.size() > common ? left : right).substr(common);
  const size_t differing = rest.find_first_not_of(' ');
  if (differing == std::string_view::npos) return 0;
  const bool longer_is_greater = static_cast<uint8_t>(rest[differing]) > ' ';
  return longer_is_greater == (left.size() > common) ? 1 : -1;
}

int CompareLengthFirst(std::string_view left, std::string_view right) {
  if (left.size() != right.size()) return left.size() < right.size() ? -1 : 1;
  return left.compare(right);
}

}  // namespace

ValueType TypeOf(const Field& field) {
  ValueType type = BasicType(field.format, field.length, field.options);
  type.prefix_size = PrefixSize(field.options);
  type.fixed = field.options.fixed;
  type.keep_blanks = field.options.keep_blanks;
  type.no_conversion = field.options.no_conversion;
  type.high_order_first = field.options.high_order_first;
  type.time_zone = field.options.time_zone;
  type.mask = field.mask;
  if (type.fixed || field.format == Format::kFloat) type.max_length = FixedSize(field);
  return type;
}

ValueType TypeOf(const Fdt& fdt, const DerivedField& derived) {
  ValueType type = BasicType(derived.format, derived.length, {});
  if (IsText(type.format)) type.max_length = std::max(type.max_length, derived.length);
  if (derived.kind == DerivedField::Kind::kSuper) {
    type.fdt = &fdt;
    type.super = &derived;
  } else if (derived.kind == DerivedField::Kind::kSub) {
    const FieldOptions& parent = fdt.fields[derived.parents.front().field].options;
    type.no_conversion = parent.no_conversion;
    type.high_order_first = parent.high_order_first;
  } else {
    type.prefix_size = PrefixSize(derived.options);
    type.max_length = std::max(type.max_length, MaxLength(derived.format, derived.options));
  }
  return type;
}

// The loops over the last bytes run as often for any value of one field, and so are predicted.
std::string_view ShortenPaddedText(std::string_view text) {
  constexpr size_t kWord = sizeof(uint64_t);
  constexpr size_t kLastBytes = 4 * kWord;
  size_t end = text.size();
  size_t size = 0;
  if (end < kWord) {
    for (size_t at = 0; at < end; ++at) size = std::max(size, (at + 1) * (text[at] != ' '));
    return {text.data(), size};
  }
  while (end > kLastBytes && PastNonBlanks(text.data(), end - kWord, 0) == 0) end -= kWord;
  for (size_t at = end > kLastBytes ? end - kWord : 0; at + kWord < end; at += kWord) {
    size = PastNonBlanks(text.data(), at, size);
  }
  return {text.data(), PastNonBlanks(text.data(), end - kWord, size)};
}

std::string_view Shorten(Format format, std::string_view bytes) {
  switch (format) {
    case Format::kBinary:
      return WithoutLeadingZeros(bytes);
    case Format::kFixed:
      return ShortenFixed(bytes);
    case Format::kFloat:
      while (!bytes.empty() && bytes.back() == 0) bytes.remove_suffix(1);
      return bytes == "\x80" ? bytes.substr(0, 0) : bytes;
    case Format::kPacked:
    case Format::kUnpacked:
      bytes = WithoutLeadingZeros(bytes);
      return bytes.size() == 1 && HighHalf(bytes[0]) == 0 ? bytes.substr(1) : bytes;
    default:
      return ShortenText(bytes);
  }
}

bool Widen(Format format, std::string_view value, std::span<char> out) {
  if (out.empty()) return value.empty();
  switch (format) {
    case Format::kBinary:
      return AlignRight(value, 0, out);
    case Format::kFixed:
      return AlignRight(value, IsNegative(format, value) ? '\xFF' : '\0', out);
    case Format::kFloat:
      return AlignLeft(value, 0, out);
    case Format::kPacked:
      return AlignRight(value.empty() ? "\x0C" : value, 0, out);
    case Format::kUnpacked:
      return Unpack(value, out);
    default:
      return AlignLeft(value, ' ', out);
  }
}

bool IsNegative(Format format, std::string_view value) {
  if (value.empty() || format == Format::kBinary) return false;
  return IsDecimal(format) ? IsNegativePacked(value) : HasSignBit(value.front());
}

int CompareValues(Format format, std::string_view left, std::string_view right) {
  if (IsText(format)) return CompareText(left, right);
  const bool negative = IsNegative(format, left);
  if (negative != IsNegative(format, right)) return negative ? -1 : 1;
  if (format == Format::kFloat) return negative ? right.compare(left) : left.compare(right);
  // Two's complement values of one length and sign already sort by their bytes.
  if (format == Format::kFixed && left.size() == right.size()) return left.compare(right);
  return negative ? CompareLengthFirst(right, left) : CompareLengthFirst(left, right);
}

}  // namespace adamini::fdt
