// The inverse of the parser. What is written is printable ASCII on one line.
#pragma once

#include <string>

#include "api/script/script.h"

namespace adamini::script {

// What stands after `name=`.
std::string WriteValue(Field field, const Value& value);

// Each field as " name=value".
std::string WriteFields(const Fields& fields);

std::string WriteStep(const Step& step);

}  // namespace adamini::script
