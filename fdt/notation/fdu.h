// The .fdu notation: the parameters with which ADAFDU defines a file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "fdt/definition/file_definition.h"

namespace adamini::fdt {

struct FduParameters {
  FileOptions options;
  std::string cipher_code;  // empty if none; never to be stored or shown
  uint32_t file = 0;        // `file =`, or 0
};

// Parameters that only place or size physical blocks are accepted and have no effect.
// Errors read "line 3: ..." and never show a cipher code.
absl::StatusOr<FduParameters> ParseFdu(std::string_view text, const FileOptions& defaults = {});

}  // namespace adamini::fdt
