// Canonical numbers to and from decimal text and machine integers.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "fdt/response.h"
#include "fdt/value/value.h"

namespace adamini::fdt {

// Holds every P and U value: 29 digits need 97 bits.
__extension__ using Int128 = __int128;

// `text` is an optional sign and digits; for G also a fraction and an exponent. The canonical value
// replaces `*value`. 52: no such text. 55: the type cannot hold it.
Response NumberFromText(const ValueType& type, std::string_view text, std::string* value);
// For G, the shortest text that reads back as the same value.
std::string NumberToText(const ValueType& type, std::string_view value);

// Whether the type has room for a canonical value.
bool Fits(const ValueType& type, std::string_view value);

// For B, F, P and U. False if a B value is 2^127 or more.
bool ToInteger(Format format, std::string_view value, Int128* number);
// Replaces `*value`. 55: the type cannot hold it.
Response FromInteger(const ValueType& type, Int128 number, std::string* value);

}  // namespace adamini::fdt
