#include "fdt/descriptor/derived_value.h"

#include <algorithm>
#include <cstring>

#include "fdt/definition/build.h"
#include "fdt/value/decimal.h"
#include "fdt/value/value.h"

namespace adamini::fdt {
namespace {

// Text counts its positions from the left, numbers from the low-order end.
void CopySlice(const Field& field, const DerivedField::Parent& slice, std::string_view value,
               char* out) {
  const size_t size = slice.to - slice.from + 1;
  if (IsText(field.format)) {
    const std::string_view part =
        value.substr(std::min<size_t>(slice.from - 1, value.size()), size);
    std::fill(std::copy(part.begin(), part.end(), out), out + size, ' ');
    return;
  }
  char wide[kMaxSlicePosition];
  if (field.format == Format::kFloat) {
    const size_t width = std::max<size_t>(slice.to, field.length);
    std::memset(wide, 0, width);
    Widen(field.format, value, {wide + width - field.length, field.length});
    std::memcpy(out, wide + width - slice.to, size);
    return;
  }
  Widen(field.format, value, {wide, slice.to});
  std::memcpy(out, wide, size);
}

// Zoned digits to packed, in place. Only the last digit's zone is a sign.
void Pack(std::string& digits) {
  const bool negative = (digits.back() & 0xF0) == kZoneMinus;
  digits.push_back(negative ? kPackedMinus : kPackedPlus);
  if (digits.size() % 2 != 0) digits.insert(digits.begin(), '0');
  for (size_t i = 0; i < digits.size() / 2; ++i) {
    digits[i] = static_cast<char>((digits[2 * i] & 0x0F) << 4 | (digits[2 * i + 1] & 0x0F));
  }
  digits.resize(digits.size() / 2);
}

// Gives packed digits that lack a sign the sign of `parent`. Their last byte is spare.
void AppendSign(std::string_view parent, std::string& digits) {
  digits.back() = static_cast<char>((parent.empty() ? kPackedPlus : parent.back() & 0x0F) << 4);
  for (size_t i = digits.size(); i-- > 0;) {
    const int high = i > 0 ? digits[i - 1] & 0x0F : 0;
    digits[i] = static_cast<char>(high << 4 | (digits[i] >> 4 & 0x0F));
  }
}

void MakeCanonical(Format format, std::string& bytes) {
  if (format == Format::kUnpacked) Pack(bytes);
  if (IsDecimal(format) && bytes.find_first_not_of('\0') == bytes.size() - 1 &&
      (bytes.back() & 0xF0) == 0) {
    bytes.clear();  // a slice of a negative number may be minus zero
  }
  const std::string_view kept = Shorten(format, bytes);
  const size_t size = kept.size();
  if (size > 0 && kept.data() != bytes.data()) std::memmove(bytes.data(), kept.data(), size);
  bytes.resize(size);
}

}  // namespace

uint32_t DerivedOccurrences(const Record& record, const DerivedField& derived) {
  for (const DerivedField::Parent& parent : derived.parents) {
    if (record.fdt().fields[parent.field].in_periodic()) return record.Occurrences(parent.field);
  }
  return 1;
}

uint32_t DerivedCount(const Record& record, const DerivedField& derived, uint32_t occurrence) {
  for (const DerivedField::Parent& parent : derived.parents) {
    const Field& field = record.fdt().fields[parent.field];
    if (field.options.multiple) {
      return record.Count(parent.field, field.in_periodic() ? occurrence : 1);
    }
  }
  return 1;
}

Response DerivedValue(const Record& record, const DerivedField& derived, uint32_t occurrence,
                      uint32_t index, LargeObjects* objects, std::string* value) {
  const bool is_sub = derived.kind == DerivedField::Kind::kSub;
  value->resize(derived.length);
  char* out = value->data();
  std::string fetched;
  for (const DerivedField::Parent& slice : derived.parents) {
    const Field& field = record.fdt().fields[slice.field];
    const Value parent = record.Get(slice.field, field.in_periodic() ? occurrence : 1,
                                    field.options.multiple ? index : 1);
    std::string_view bytes = parent.bytes();
    if (parent.is_reference()) {
      RETURN_IF_FAILED(ReadValue(parent, slice.to, objects, &fetched, &bytes));
    }
    CopySlice(field, slice, bytes, out);
    out += slice.to - slice.from + 1;
    if (field.format != Format::kPacked) continue;
    if (is_sub && slice.from > 1) AppendSign(bytes, *value);
    if (derived.packed_sign_f && slice.from == 1 && (out[-1] & 0x0F) == kPackedPlus) {
      out[-1] |= kPackedUnsigned;
    }
  }
  MakeCanonical(derived.format, *value);
  return {};
}

}  // namespace adamini::fdt
