#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "api/script/script.h"

namespace adamini::script {

// Errors begin with "<name>:<line>: ".
absl::StatusOr<Script> ParseScript(std::string_view text, std::string_view name);

}  // namespace adamini::script
