#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace adamini::tools {

// Lines that explain "145" or "9/3"; for "", a line for each response.
absl::StatusOr<std::string> Explain(std::string_view response);

}  // namespace adamini::tools
