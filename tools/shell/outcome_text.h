#pragma once

#include <string>

#include "tools/run/exchange.h"
#include "tools/shell/shell_database.h"

namespace adamini::tools {

// What a call returned, in the script syntax; then why it failed, or the records that it read.
std::string DescribeOutcome(const script::Fields& sent, const Outcome& outcome,
                            ShellDatabase& database);

}  // namespace adamini::tools
