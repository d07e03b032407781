// The mainframe's floating-point numbers: a sign, a power of 16 plus 64 in seven bits, and a
// fraction of 24 or 56 bits. Both functions work in place on 4 or 8 bytes, high-order first.
#pragma once

#include <string>

namespace adamini::tools {

// Rounds to the nearest value. False if the target has no value of that magnitude.
bool HexFloatToIeee(std::string& bytes);
bool IeeeToHexFloat(std::string& bytes);

}  // namespace adamini::tools
