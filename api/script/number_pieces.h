// Numbers in the Adabas formats. This shares no code with the engine, so that a script's expected
// bytes cannot inherit the engine's mistakes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace adamini::script {

// `decimal` as `length` bytes of format B, F, G, P or U, as a buffer holds them on this machine.
absl::StatusOr<std::string> EncodeNumber(char format, size_t length, std::string_view decimal);

}  // namespace adamini::script
