// ADAREP's two listings.
#pragma once

#include <string>

#include "tools/utilities/frame/report.h"
#include "tools/utilities/status/facts.h"

namespace adamini::tools {

void ListFacts(const DatabaseFacts& facts, Report& report);
std::string FactsAsJson(const DatabaseFacts& facts);

}  // namespace adamini::tools
