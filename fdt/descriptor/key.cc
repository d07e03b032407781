#include "fdt/descriptor/key.h"

#include <cstdlib>

#include "fdt/descriptor/collator.h"
#include "fdt/descriptor/phonetic.h"

namespace adamini::fdt {
namespace {

constexpr int kZero = 0x80;  // the first byte of the key of an integer zero
constexpr char kSignBit = '\x80';

void Invert(std::string& bytes, size_t from) {
  for (size_t i = from; i < bytes.size(); ++i) bytes[i] = static_cast<char>(~bytes[i]);
}

void EncodeNumber(const ValueType& type, std::string_view value, std::string& key) {
  const bool negative = IsNegative(type.format, value);
  if (type.format == Format::kFloat) {
    key = value;
    key.resize(type.length, '\0');
    if (negative) return Invert(key, 0);
    key[0] ^= kSignBit;
    return;
  }
  const int size = static_cast<int>(value.size());
  key.clear();
  key.push_back(static_cast<char>(negative ? kZero - size : kZero + size));
  key.append(value);
  if (negative && IsDecimal(type.format)) Invert(key, 1);
}

}  // namespace

std::string_view KeyOf(const Descriptor& descriptor, std::string_view value, std::string* buffer) {
  if (descriptor.kind == Descriptor::Kind::kPhonetic) {
    PhoneticCode(value, buffer);
  } else if (descriptor.kind == Descriptor::Kind::kCollation) {
    descriptor.collator->SortKey(ShortenText(value), buffer);
  } else if (IsText(descriptor.type.format)) {
    return ShortenText(value);
  } else {
    EncodeNumber(descriptor.type, value, *buffer);
  }
  return ShortenText(*buffer);
}

std::string_view ValueOfKey(const Descriptor& descriptor, std::string_view key,
                            std::string* buffer) {
  const Format format = descriptor.type.format;
  if (IsText(format)) return key;
  if (format == Format::kFloat) {
    *buffer = key;
    buffer->resize(descriptor.type.length, ' ');
    if ((buffer->front() & kSignBit) == 0) {
      Invert(*buffer, 0);
    } else {
      buffer->front() ^= kSignBit;
    }
    return Shorten(format, *buffer);
  }
  if (key.empty()) return key;
  const int size = static_cast<uint8_t>(key.front()) - kZero;
  *buffer = key.substr(1);
  buffer->resize(std::abs(size), ' ');
  if (size < 0 && IsDecimal(format)) Invert(*buffer, 0);
  return *buffer;
}

bool HaveSameKeys(const Descriptor& left, const Descriptor& right) {
  for (const Descriptor* one : {&left, &right}) {
    if (one->kind == Descriptor::Kind::kPhonetic || one->kind == Descriptor::Kind::kCollation) {
      return false;
    }
  }
  const Format a = left.type.format;
  const Format b = right.type.format;
  if (a == Format::kFloat) return a == b && left.type.length == right.type.length;
  return a == b || (IsText(a) && IsText(b)) || (IsDecimal(a) && IsDecimal(b));
}

}  // namespace adamini::fdt
