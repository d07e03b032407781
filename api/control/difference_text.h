// A changed record in one line that a test can compare.
#pragma once

#include <string>

#include "nucleus/utility/difference.h"

namespace adamini::api {

// `file 11 ISN 1 changed: AS(1) 963 -> 1000, AE "A" -> "B"`, without a line end. An added or
// deleted record shows the values that an empty record lacks.
std::string DifferenceText(const nucleus::RecordDifference& difference);

}  // namespace adamini::api
