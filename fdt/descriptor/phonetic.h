#pragma once

#include <string>
#include <string_view>

namespace adamini::fdt {

// Replaces `*code` with the Cologne phonetic code (Postel, 1969) of the letters in the first 20
// bytes of `text`. The algorithm of Adabas is unpublished; this one stands in for it, and stored
// indexes depend on it.
void PhoneticCode(std::string_view text, std::string* code);

}  // namespace adamini::fdt
