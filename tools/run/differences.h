#pragma once

#include <string>
#include <vector>

#include "api/script/fields.h"
#include "tools/run/exchange.h"

namespace adamini::tools {

// In words, each way in which a call's outcome is not as expected. Secrets are not shown.
std::vector<std::string> Differences(const script::Fields& expected, const Outcome& outcome);

}  // namespace adamini::tools
