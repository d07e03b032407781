#include "fdt/format/value_writer.h"

#include <algorithm>
#include <array>

#include "fdt/value/charset.h"
#include "fdt/value/native.h"
#include "fdt/value/slice_signs.h"
#include "fdt/value/subcodes.h"
#include "fdt/value/text_conversion.h"

namespace adamini::fdt {
namespace {

constexpr size_t kLongestUtf8Character = 4;
constexpr size_t kLargeObjectPrefixSize = 4;

size_t LongestPrefixed(size_t prefix_size) {
  if (prefix_size == 1) return kMaxAlphaLength;
  return prefix_size == kLargeObjectPrefixSize ? kMaxLargeObjectLength : UINT16_MAX - prefix_size;
}

// What is not stored is no date, even under a mask whose zero is one.
BufferForm FormFor(const Element& element, Value value) {
  BufferForm form = element.form;
  if (value.is_sql_null()) form.mask = DateTimeMask::kNone;
  return form;
}

}  // namespace

void ValueWriter::WriteBytes(std::string_view bytes) {
  if (char* const out = Reserve(bytes.size())) bytes.copy(out, bytes.size());
}

void ValueWriter::WriteNative(uint64_t number, size_t size) {
  if (char* const out = Reserve(size)) StoreNative(number, {out, size});
}

Response ValueWriter::WriteValue(const Element& element, Value value, bool cut) {
  BufferSettings storage;
  const BufferSettings& settings = SettingsFor(element, context_.settings, &storage);
  std::string with_other_signs;
  if (HasOtherSigns(element.type, settings)) {
    with_other_signs = value.bytes();
    SignsToBuffer(element.type, with_other_signs);
    value = Value(with_other_signs);
  }
  if (element.extent == Element::Extent::kFixed) return WriteFixed(element, value, settings);

  const size_t prefix_size = element.type.prefix_size;
  const bool prefixed = element.extent == Element::Extent::kPrefixed;
  if (!prefixed || prefix_size != kLargeObjectPrefixSize || !value.empty()) {
    RETURN_IF_FAILED(Encode(element, settings, &value));
  }
  size_t size = value.size();
  if (prefixed) {
    if (size > LongestPrefixed(prefix_size)) return Failure(ConversionFault::kVariableTooLong);
    WriteNative(prefix_size + size, prefix_size);
  } else if (cut && !overflowed() && size > buffer_.size - used()) {
    size = buffer_.size - used();
    RETURN_IF_FAILED(Cut(element, settings, value, &size));
  }
  char* const out = Reserve(size);
  return out == nullptr ? Response{} : ReadPart(value, 0, context_.large_objects, {out, size});
}

Response ValueWriter::WriteFixed(const Element& element, Value value,
                                 const BufferSettings& session) {
  char* const out = Reserve(element.length);
  if (out == nullptr) return {};
  BufferSettings settings = session;
  // The null indicator tells of the cut.
  settings.silent_truncation |= !element.null_indicator.empty();
  uint32_t needed = value.size();
  if (value.is_reference() && IsVerbatim(element.type, element.form.format, settings)) {
    if (value.size() <= element.length) {
      std::fill(out + value.size(), out + element.length, ' ');
      return ReadPart(value, 0, context_.large_objects, {out, value.size()});
    }
    if (settings.silent_truncation) {
      needed = element.length + 1;
    } else if (!element.type.keep_blanks) {
      return Failure(ConversionFault::kTruncation);
    }
  }
  std::string_view bytes;
  RETURN_IF_FAILED(
      ReadValue(value, needed, context_.large_objects, &context_.scratch_value, &bytes));
  return ToBuffer(element.type, FormFor(element, value), bytes, settings, {out, element.length});
}

Response ValueWriter::Encode(const Element& element, const BufferSettings& settings, Value* value) {
  if (!value->empty() && IsVerbatim(element.type, element.form.format, settings)) return {};
  std::string_view bytes;
  RETURN_IF_FAILED(
      ReadValue(*value, value->size(), context_.large_objects, &context_.scratch_value, &bytes));
  RETURN_IF_FAILED(ToShortestBuffer(element.type, FormFor(element, *value), bytes, settings,
                                    &context_.scratch_bytes));
  if (context_.scratch_bytes.size() > kMaxLargeObjectLength) {
    return Failure(ConversionFault::kVariableTooLong);
  }
  *value = Value(context_.scratch_bytes);
  return {};
}

Response ValueWriter::Cut(const Element& element, const BufferSettings& settings, Value encoded,
                          size_t* size) {
  if (!encoded.is_reference()) {
    *size = CutText(element.type, element.form.format, settings, encoded.bytes(), *size);
  } else if (element.form.format == Format::kWide) {
    std::array<char, kLongestUtf8Character> around;
    const size_t before = std::min(*size, around.size() - 1);
    RETURN_IF_FAILED(
        ReadPart(encoded, *size - before, context_.large_objects, {around.data(), before + 1}));
    *size -= before - CharacterBoundary(nullptr, {around.data(), before + 1}, before);
  }
  return {};
}

Response ValueWriter::WriteSegment(const Element& element, Value value, uint32_t offset) {
  // Positions count stored bytes, which another character set would not keep.
  if (!IsVerbatim(element.type, element.form.format, context_.settings)) {
    return Failure(ConversionFault::kValue);
  }
  char* const out = Reserve(element.length);
  if (out == nullptr) return {};
  const size_t size = std::min(value.size() - std::min(offset, value.size()), element.length);
  std::fill(out + size, out + element.length, ' ');
  return ReadPart(value, offset, context_.large_objects, {out, size});
}

Response ValueWriter::Measure(const Element& element, Value value, size_t* size) {
  BufferSettings storage;
  RETURN_IF_FAILED(Encode(element, SettingsFor(element, context_.settings, &storage), &value));
  *size = value.size();
  return {};
}

}  // namespace adamini::fdt
