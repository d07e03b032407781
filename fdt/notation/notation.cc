#include "fdt/notation/notation.h"

#include <utility>

#include "fdt/notation/fdt_text.h"

namespace adamini::fdt {

absl::StatusOr<ParsedDefinition> ParseDefinition(std::string_view text, uint32_t /*file*/) {
  absl::StatusOr<Fdt> fdt = ParseFdt(text);
  if (!fdt.ok()) return fdt.status();
  ParsedDefinition parsed;
  parsed.fdt = *std::move(fdt);
  return parsed;
}

}  // namespace adamini::fdt
