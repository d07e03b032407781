// Reads a file's definition in whichever notation it is written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/definition/fdt.h"

namespace adamini::fdt {

struct ParsedDefinition {
  Fdt fdt;
  std::string name;                // of the DDM; empty in other notations
  uint32_t file = 0;               // the file number that the text states, or 0
  std::vector<std::string> notes;  // what had to be assumed, a sentence each
};

// Recognises .fdt text, ADACMP cards, a Natural DDM listing or a SYSTRANS export in UTF-8 `text`.
// Where an export holds the DDMs of several files, `file` picks among them.
// Errors read "line 3, field AA: ..."; the caller puts the file's name in front.
absl::StatusOr<ParsedDefinition> ParseDefinition(std::string_view text, uint32_t file = 0);

}  // namespace adamini::fdt
