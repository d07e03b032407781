#include "fdt/value/conversion.h"

#include <algorithm>
#include <bit>

#include "fdt/value/date_time.h"
#include "fdt/value/decimal.h"
#include "fdt/value/edit_mask.h"
#include "fdt/value/native.h"
#include "fdt/value/number.h"
#include "fdt/value/subcodes.h"
#include "fdt/value/text_conversion.h"

namespace adamini::fdt {
namespace {

constexpr Response kNoFit = Failure(ConversionFault::kValue);
constexpr uint32_t kMaxTextLength = 0x7FFFFFFF;

// A binary superfield seen as A shows its slices, not its number.
bool ConvertsAsText(const ValueType& type, Format format) {
  return IsText(type.format) ||
         (type.super != nullptr && type.format == Format::kBinary && format == Format::kAlpha);
}

bool SameCanonicalForm(Format left, Format right) {
  return left == right || (IsDecimal(left) && IsDecimal(right));
}

bool HasNativeOrder(const ValueType& type, Format format) {
  return format == Format::kBinary ? !type.high_order_first : !IsDecimal(format);
}

Response CheckFormats(const ValueType& type, Format format, Direction direction,
                      const BufferSettings& settings) {
  if (format == type.format) return {};
  if (type.no_conversion && settings.strict_no_conversion) {
    return Failure(ConversionFault::kNoConversionField);
  }
  if (IsConvertible(type, format, direction)) return {};
  return direction == Direction::kRead ? Failure(ConversionFault::kFormatsOnRead) : kNoFit;
}

bool WithinBinaryRange(Format left, Format right, Int128 number, const BufferSettings& settings) {
  const bool limited = (left == Format::kBinary && IsDecimal(right)) ||
                       (right == Format::kBinary && IsDecimal(left));
  return !limited || number >> (settings.narrow_binary ? 31 : 64) == 0;
}

// To the canonical form of the buffer's own format.
Response ReadNumber(const ValueType& type, Format format, std::string_view bytes,
                    std::string* value) {
  if (IsDecimal(format)) {
    const bool valid =
        format == Format::kPacked ? FromPacked(bytes, value) : FromZoned(bytes, value);
    return valid ? Response{} : Response{Rsp::kInvalidValue};
  }
  if (format == Format::kFloat && bytes.size() != type.length) return kNoFit;
  value->assign(bytes);
  if (HasNativeOrder(type, format)) SwapNative(*value);
  const std::string_view shortened = Shorten(format, *value);
  value->erase(0, shortened.data() - value->data());
  value->resize(shortened.size());
  return {};
}

// From the canonical form of the buffer's own format.
Response WriteNumber(const ValueType& type, Format format, std::string_view value,
                     const BufferSettings& settings, std::span<char> out) {
  if (format == Format::kFloat && out.size() != type.length) return kNoFit;
  if (out.empty() || !Widen(format, value, out)) return kNoFit;
  if (HasNativeOrder(type, format)) SwapNative(out);
  if (format == Format::kPacked && settings.packed_plus_f && !IsNegativePacked(value)) {
    out.back() |= kPackedUnsigned;
  }
  return {};
}

// Makes `*value` canonical for the buffer's format (U, if that is A), in `*storage` if it changes.
Response ConvertNumber(const ValueType& type, const BufferForm& form,
                       const BufferSettings& settings, std::string_view* value,
                       std::string* storage) {
  const Format format = form.format == Format::kAlpha ? Format::kUnpacked : form.format;
  if (form.mask == DateTimeMask::kNone && SameCanonicalForm(type.format, format)) return {};
  Int128 number = 0;
  if (!ToInteger(type.format, *value, &number)) return kNoFit;
  if (form.mask != DateTimeMask::kNone) {
    RETURN_IF_FAILED(DateTimeToBuffer(type, form.mask, settings.time_zone, &number));
  } else if (!WithinBinaryRange(type.format, format, number, settings)) {
    return kNoFit;
  }
  RETURN_IF_FAILED(
      FromInteger({.format = format, .max_length = kMaxBinaryLength}, number, storage));
  *value = *storage;
  return {};
}

// The fewest buffer bytes that hold a canonical number.
size_t ShortestLength(const ValueType& type, Format format, std::string_view value) {
  if (format == Format::kFloat) return type.length;
  if (value.empty()) return 1;
  if (format == Format::kFixed) return std::bit_ceil(value.size());
  if (format != Format::kUnpacked && format != Format::kAlpha) return value.size();
  return value.size() * 2 - (HighHalf(value.front()) == 0 && value.size() > 1 ? 2 : 1);
}

}  // namespace

bool IsValidLength(Format format, uint32_t length) {
  switch (format) {
    case Format::kAlpha:
    case Format::kWide:
      return length <= kMaxTextLength;
    case Format::kBinary:
      return length <= kMaxBinaryLength;
    case Format::kFixed:
      return length <= sizeof(int64_t) && std::has_single_bit(length);
    case Format::kFloat:
      return length == sizeof(float) || length == sizeof(double);
    case Format::kPacked:
      return length <= kMaxPackedLength;
    case Format::kUnpacked:
      return length <= kMaxUnpackedLength;
    default:
      return false;
  }
}

bool IsConvertible(const ValueType& type, Format format, Direction direction) {
  if (ConvertsAsText(type, format)) return IsText(format);
  if (!IsInteger(type.format)) return format == type.format;
  return IsInteger(format) || (format == Format::kAlpha && direction == Direction::kRead);
}

Response FromBuffer(const ValueType& type, const BufferForm& form, std::string_view bytes,
                    const BufferSettings& settings, std::string* value, const int* daylight) {
  if (form.edit_mask != 0) return kNoFit;
  RETURN_IF_FAILED(CheckFormats(type, form.format, Direction::kWrite, settings));
  if (ConvertsAsText(type, form.format)) {
    return TextFromBuffer(type, form.format, bytes, settings, value);
  }
  RETURN_IF_FAILED(ReadNumber(type, form.format, bytes, value));
  if (form.mask == DateTimeMask::kNone && SameCanonicalForm(type.format, form.format)) {
    return Fits(type, *value) ? Response{} : kNoFit;
  }
  Int128 number = 0;
  if (!ToInteger(form.format, *value, &number)) return kNoFit;
  if (form.mask != DateTimeMask::kNone) {
    RETURN_IF_FAILED(DateTimeFromBuffer(type, form.mask, settings.time_zone, daylight, &number));
  } else if (!WithinBinaryRange(type.format, form.format, number, settings)) {
    return kNoFit;
  }
  return FromInteger(type, number, value);
}

Response ToBuffer(const ValueType& type, const BufferForm& form, std::string_view value,
                  const BufferSettings& settings, std::span<char> out) {
  if (form.edit_mask != 0) {
    Int128 number = 0;
    if (!IsInteger(type.format) || !ToInteger(type.format, value, &number)) return kNoFit;
    return Edit(form.edit_mask, number, out);
  }
  RETURN_IF_FAILED(CheckFormats(type, form.format, Direction::kRead, settings));
  if (ConvertsAsText(type, form.format)) {
    return TextToBuffer(type, form.format, value, settings, out);
  }
  std::string storage;
  RETURN_IF_FAILED(ConvertNumber(type, form, settings, &value, &storage));
  if (form.format != Format::kAlpha) return WriteNumber(type, form.format, value, settings, out);

  const size_t digits = ShortestLength(type, form.format, value);
  if (digits > out.size()) return kNoFit;
  Unpack(value, out.first(digits));
  std::fill(out.begin() + static_cast<ptrdiff_t>(digits), out.end(), ' ');
  return {};
}

Response ToShortestBuffer(const ValueType& type, const BufferForm& form, std::string_view value,
                          const BufferSettings& settings, std::string* bytes) {
  if (form.edit_mask != 0) return kNoFit;
  RETURN_IF_FAILED(CheckFormats(type, form.format, Direction::kRead, settings));
  if (ConvertsAsText(type, form.format)) {
    RETURN_IF_FAILED(EncodeText(type, form.format, value, settings, bytes));
    if (bytes->empty() && !type.keep_blanks) *bytes = BufferBlank(type, form.format, settings);
    return {};
  }
  std::string storage;
  RETURN_IF_FAILED(ConvertNumber(type, form, settings, &value, &storage));
  bytes->resize(ShortestLength(type, form.format, value));
  const Format format = form.format == Format::kAlpha ? Format::kUnpacked : form.format;
  if (!IsValidLength(form.format, bytes->size())) return kNoFit;
  return WriteNumber(type, format, value, settings, *bytes);
}

Response TakePrefixed(int prefix_size, std::string_view* buffer, std::string_view* bytes) {
  const auto prefix = static_cast<size_t>(prefix_size);
  if (buffer->size() < prefix) return {Rsp::kBufferTooShort};
  const uint64_t length = LoadNative(buffer->substr(0, prefix));
  if (length < prefix) return {Rsp::kInvalidValue};
  if (length > buffer->size()) return {Rsp::kBufferTooShort};
  *bytes = buffer->substr(prefix, length - prefix);
  buffer->remove_prefix(length);
  return {};
}

}  // namespace adamini::fdt
