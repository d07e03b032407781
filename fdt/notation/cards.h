// The ADACMP cards with which a mainframe defines a file.
#pragma once

#include <span>

#include "absl/status/statusor.h"
#include "fdt/notation/notation.h"
#include "fdt/notation/text.h"

namespace adamini::fdt {

// Whether a card defines a field.
bool IsCardDeck(std::span<const text::Line> lines);

// Job control, comments and the other parameters of the utility are passed over.
absl::StatusOr<ParsedDefinition> ReadCardDeck(std::span<const text::Line> lines);

}  // namespace adamini::fdt
