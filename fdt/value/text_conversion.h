// The part of conversion.h that deals with A and W values, and with superfields seen as text.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "fdt/value/conversion.h"

namespace adamini::fdt {

// Whether a buffer in `format` holds the very bytes of a canonical value, blanks aside.
bool IsVerbatim(const ValueType& type, Format format, const BufferSettings& settings);
// The bytes of a blank in such a buffer.
std::string_view BufferBlank(const ValueType& type, Format format, const BufferSettings& settings);
// How many of such a buffer's `bytes` fit `limit` without splitting a character.
size_t CutText(const ValueType& type, Format format, const BufferSettings& settings,
               std::string_view bytes, size_t limit);

Response TextFromBuffer(const ValueType& type, Format format, std::string_view bytes,
                        const BufferSettings& settings, std::string* value);
// Without padding; the null value gives no bytes.
Response EncodeText(const ValueType& type, Format format, std::string_view value,
                    const BufferSettings& settings, std::string* bytes);
Response TextToBuffer(const ValueType& type, Format format, std::string_view value,
                      const BufferSettings& settings, std::span<char> out);

}  // namespace adamini::fdt
