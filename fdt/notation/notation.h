// Reads a file's definition in whichever notation it is written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/definition/fdt.h"

namespace adamini::fdt {

// A descriptor of which a DDM does not say what it is made of.
struct UnexplainedDescriptor {
  FieldName name;
  std::vector<std::string> long_names;
  char kind = 'S';      // the letter in column D
  uint32_t length = 0;  // in bytes; 0 if the DDM does not tell
  std::string note;     // the one among ParsedDefinition's notes that says it is left out
};

struct ParsedDefinition {
  Fdt fdt;
  std::string name;                // of the DDM; empty in other notations
  uint32_t file = 0;               // the file number that the text states, or 0
  std::vector<std::string> notes;  // what had to be assumed, a sentence each
  std::vector<UnexplainedDescriptor> unexplained;
};

// Recognises .fdt text, ADACMP cards, a Natural DDM listing or a SYSTRANS export in UTF-8 `text`.
// Where an export holds the DDMs of several files, `file` picks among them.
// Errors read "line 3, field AA: ..."; the caller puts the file's name in front.
absl::StatusOr<ParsedDefinition> ParseDefinition(std::string_view text, uint32_t file = 0);

// Reads .fdt text or ADACMP cards that stand beside a DDM. If they have fields, they are the whole
// definition. Otherwise they add descriptors and constraints to `view`, the FDT of the DDM, and
// replace those of the same name.
struct Supplemented {
  ParsedDefinition parsed;
  bool is_whole = false;
};
absl::StatusOr<Supplemented> ParseBesideDdm(std::string_view text, uint32_t file, const Fdt& view);

}  // namespace adamini::fdt
