#pragma once

#include <vector>

#include "fdt/descriptor/record_keys.h"

namespace adamini::fdt {

// Calls the exit of a hyperdescriptor and gives its values, checked and in canonical form.
Response HyperValues(const Descriptor& descriptor, const Record& record, const KeyContext& context,
                     std::vector<HyperValue>* values);

}  // namespace adamini::fdt
