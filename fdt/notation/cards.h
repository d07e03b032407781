// The ADACMP cards with which a mainframe defines a file.
#pragma once

#include <span>

#include "absl/status/statusor.h"
#include "fdt/notation/statement.h"
#include "fdt/notation/text.h"

namespace adamini::fdt {

// Whether a card defines a field, or is addressed to ADACMP.
bool IsCardDeck(std::span<const text::Line> lines);

// Job control, comments and the other parameters of the utility are passed over.
absl::StatusOr<Draft> ReadCardDeck(std::span<const text::Line> lines);

}  // namespace adamini::fdt
