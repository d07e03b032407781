#include "fdt/value/text_conversion.h"

#include <algorithm>

#include "fdt/value/charset.h"
#include "fdt/value/native.h"
#include "fdt/value/subcodes.h"

namespace adamini::fdt {
namespace {

const Charset* StoredCharset(const ValueType& type) {
  return type.format == Format::kWide ? nullptr : Latin1();
}

const Charset* BufferCharset(const ValueType& type, Format format, const BufferSettings& settings) {
  if (format != Format::kWide) return Latin1();
  return type.no_conversion && type.format == format ? nullptr : settings.wide_charset;
}

bool NeedsTranscoding(const ValueType& type, Format format, const BufferSettings& settings) {
  // The slices of a superfield need not be text, so A shows them as they are.
  if (format == Format::kAlpha) return type.format == Format::kWide && type.super == nullptr;
  return type.format != format || !IsUtf8(BufferCharset(type, format, settings));
}

// Turns the B and F slices of a text superfield from high-order first to the machine's order, or
// back. A slice that `bytes` holds only in part stays.
void SwapSlices(const ValueType& type, std::span<char> bytes) {
  for (const DerivedField::Parent& parent : type.super->parents) {
    const Field& field = type.fdt->fields[parent.field];
    const size_t size = parent.to - parent.from + 1;
    if (size > bytes.size()) return;
    if (field.format == Format::kFixed ||
        (field.format == Format::kBinary && !field.options.high_order_first)) {
      SwapNative(bytes.first(size));
    }
    bytes = bytes.subspan(size);
  }
}

// A binary superfield given as text: its slices in definition order.
Response SlicesFromText(const ValueType& type, std::string* value) {
  value->resize(ShortenText(*value).size());
  if (value->size() > type.length) return Failure(ConversionFault::kValue);
  value->resize(type.length, ' ');
  value->erase(0, value->size() - Shorten(Format::kBinary, *value).size());
  return {};
}

void ShowSlices(const ValueType& type, std::string_view value, std::string* bytes) {
  bytes->resize(std::max<size_t>(type.length, value.size()));
  Widen(type.format, value, *bytes);
  if (IsText(type.format)) SwapSlices(type, *bytes);
  bytes->resize(ShortenText(*bytes).size());
}

bool IsAllBlank(std::string_view bytes, std::string_view blank) {
  while (bytes.starts_with(blank)) bytes.remove_prefix(blank.size());
  return bytes.empty();
}

}  // namespace

bool IsVerbatim(const ValueType& type, Format format, const BufferSettings& settings) {
  return IsText(format) && format == type.format && type.super == nullptr &&
         !NeedsTranscoding(type, format, settings);
}

std::string_view BufferBlank(const ValueType& type, Format format, const BufferSettings& settings) {
  return format == Format::kWide ? BlankOf(BufferCharset(type, format, settings)) : " ";
}

size_t CutText(const ValueType& type, Format format, const BufferSettings& settings,
               std::string_view bytes, size_t limit) {
  if (format != Format::kWide) return std::min(bytes.size(), limit);
  return CharacterBoundary(BufferCharset(type, format, settings), bytes, limit);
}

Response TextFromBuffer(const ValueType& type, Format format, std::string_view bytes,
                        const BufferSettings& settings, std::string* value) {
  if (!NeedsTranscoding(type, format, settings)) {
    value->assign(bytes);
  } else if (bytes.size() % BufferBlank(type, format, settings).size() != 0) {
    return Failure(ConversionFault::kLengthForEncoding);
  } else if (!Transcode(BufferCharset(type, format, settings), StoredCharset(type), bytes, value)) {
    return Failure(ConversionFault::kValue);
  }
  if (type.format == Format::kBinary) return SlicesFromText(type, value);
  if (type.super != nullptr) SwapSlices(type, *value);
  if (!type.keep_blanks) value->resize(ShortenText(*value).size());
  return value->size() <= type.max_length ? Response{} : Failure(ConversionFault::kValue);
}

Response EncodeText(const ValueType& type, Format format, std::string_view value,
                    const BufferSettings& settings, std::string* bytes) {
  std::string slices;
  const bool transcode = NeedsTranscoding(type, format, settings);
  if (type.super != nullptr) {
    ShowSlices(type, value, transcode ? &slices : bytes);
    value = slices;
  } else if (!transcode) {
    bytes->assign(value);
  }
  if (transcode &&
      !Transcode(StoredCharset(type), BufferCharset(type, format, settings), value, bytes)) {
    return Failure(ConversionFault::kValue);
  }
  return {};
}

Response TextToBuffer(const ValueType& type, Format format, std::string_view value,
                      const BufferSettings& settings, std::span<char> out) {
  std::string encoded;
  if (!IsVerbatim(type, format, settings)) {
    RETURN_IF_FAILED(EncodeText(type, format, value, settings, &encoded));
    value = encoded;
  }
  const std::string_view blank = BufferBlank(type, format, settings);
  if (out.size() % blank.size() != 0) return Failure(ConversionFault::kLengthForEncoding);
  const size_t kept = CutText(type, format, settings, value, out.size());
  if (!settings.silent_truncation && !IsAllBlank(value.substr(kept), blank)) {
    return Failure(ConversionFault::kTruncation);
  }
  std::copy_n(value.begin(), kept, out.begin());
  if (blank.size() == 1) {
    std::fill(out.begin() + static_cast<ptrdiff_t>(kept), out.end(), blank.front());
  } else {
    for (size_t at = kept; at < out.size(); ++at) out[at] = blank[at % blank.size()];
  }
  return {};
}

}  // namespace adamini::fdt
