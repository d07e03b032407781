// One definition, as a line of a .fdt or as the quoted text of an ADACMP card.
#pragma once

#include <string_view>

#include "absl/status/status.h"
#include "fdt/definition/build.h"

namespace adamini::fdt {

// Definitions that have been read but not yet checked against each other.
struct Draft {
  Fdt fdt;
  SourceLines lines;
  uint32_t file = 0;  // the file number that the text states, or 0
};

// Adds a field, group, derived descriptor or constraint in .fdt syntax. Errors name the line.
absl::Status AddStatement(std::string_view statement, int line, Draft& draft);

// FNDEF, SUBDE, SUPDE, SUBFN, SUPFN, PHONDE, COLDE or HYPDE, in any letter case.
bool IsCardKeyword(std::string_view keyword);

// Adds the definition KEYWORD='text'.
absl::Status AddCard(std::string_view keyword, std::string_view text, int line, Draft& draft);

}  // namespace adamini::fdt
