// The numeric edit masks E1 to E10.
#pragma once

#include <span>
#include <string_view>

#include "fdt/response.h"
#include "fdt/value/number.h"

namespace adamini::fdt {

// E11 to E15 are defined by each site, and so have no picture here.
inline constexpr int kHighestEditMask = 15;

// Empty if there is none. `z` and `*` are digits whose leading zeros show as blanks and stars, `9`
// is a digit that always shows, `-` is the sign.
std::string_view EditPicture(int mask);

// Fills `out` from the picture's right end. 55 if a digit is lost.
Response Edit(int mask, Int128 number, std::span<char> out);

}  // namespace adamini::fdt
