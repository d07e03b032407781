// Between canonical values and the bytes of record and value buffers. Failures carry a response
// and subcode only: the caller knows the field, the buffer and the offset.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "fdt/response.h"
#include "fdt/value/settings.h"
#include "fdt/value/value.h"

namespace adamini::fdt {

// How a value lies in a buffer. Its length is that of the bytes handed over, without any prefix.
struct BufferForm {
  Format format = Format::kAlpha;
  DateTimeMask mask = DateTimeMask::kNone;  // E(...)
  uint8_t edit_mask = 0;                    // E1 to E15; for reading only
};

enum class Direction { kRead, kWrite };  // a search value is written

// Whether a buffer may hold `format` at `length`, which is 0 for variable length.
bool IsValidLength(Format format, uint32_t length);
// Whether values of `type` convert to (kRead) or from (kWrite) `format`.
bool IsConvertible(const ValueType& type, Format format, Direction direction);

// Buffer bytes to the canonical value, which replaces `*value`. 52: bad digits or sign.
// 55: no such conversion, the value does not fit the type, or a bad date. `daylight` is the
// daylight indicator in seconds, if the caller gave one. UTF-8 is taken unchecked, because searches
// pad their upper limits with FF: see IsValidUtf8 in charset.h.
Response FromBuffer(const ValueType& type, const BufferForm& form, std::string_view bytes,
                    const BufferSettings& settings, std::string* value,
                    const int* daylight = nullptr);

// A canonical value to exactly `out.size()` buffer bytes. 55: no such conversion, or no fit.
Response ToBuffer(const ValueType& type, const BufferForm& form, std::string_view value,
                  const BufferSettings& settings, std::span<char> out);

// The same at the value's own length, which replaces `*bytes`: no padding, but without NB the null
// value is one blank or zero.
Response ToShortestBuffer(const ValueType& type, const BufferForm& form, std::string_view value,
                          const BufferSettings& settings, std::string* bytes);

// Takes a variable-length value off the front of `*buffer`. 52: a prefix less than its own size.
// 53: the buffer ends first.
Response TakePrefixed(int prefix_size, std::string_view* buffer, std::string_view* bytes);

}  // namespace adamini::fdt
