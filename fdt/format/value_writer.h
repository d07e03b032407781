// Appends items to one record buffer segment. Private to this folder.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "fdt/format/program.h"

namespace adamini::fdt {

// Once the buffer is full, nothing more is written or converted, but `used` goes on counting.
// Values are canonical. Failures carry a response and subcode only.
class ValueWriter {
 public:
  ValueWriter(OutputBuffer& buffer, FormatContext& context) : buffer_(buffer), context_(context) {}

  size_t used() const { return buffer_.used; }
  bool overflowed() const { return buffer_.used > buffer_.size; }

  // The next `size` bytes, or null if they do not fit.
  char* Reserve(size_t size) {
    buffer_.used += size;
    return overflowed() ? nullptr : buffer_.data + (buffer_.used - size);
  }
  // The same without taking them.
  char* Peek(size_t size) const {
    return buffer_.used + size > buffer_.size ? nullptr : buffer_.data + buffer_.used;
  }

  void WriteBytes(std::string_view bytes);
  void WriteNative(uint64_t number, size_t size);
  // In the element's length, format and mask. With `cut`, a bare value is cut to the space left.
  Response WriteValue(const Element& element, Value value, bool cut = false);
  // The element's LOB segment, from `offset` bytes into the value.
  Response WriteSegment(const Element& element, Value value, uint32_t offset);

  // The bytes that the value would take with length `*`.
  Response Measure(const Element& element, Value value, size_t* size);

 private:
  Response WriteFixed(const Element& element, Value value, const BufferSettings& settings);
  // Makes `*value` the buffer's bytes: itself, even as a reference, unless it must be converted.
  Response Encode(const Element& element, const BufferSettings& settings, Value* value);
  Response Cut(const Element& element, const BufferSettings& settings, Value encoded, size_t* size);

  OutputBuffer& buffer_;
  FormatContext& context_;
};

}  // namespace adamini::fdt
