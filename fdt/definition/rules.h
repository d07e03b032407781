// The rules that BuildFdt applies to one definition. Each returns what is wrong, or "".
#pragma once

#include <string>

#include "fdt/definition/fdt.h"

namespace adamini::fdt {

std::string LengthProblem(Format format, uint32_t length, const FieldOptions& options);
std::string OptionProblem(const FieldOptions& options, Format format, bool periodic);

// `field.periodic_group` must be set.
std::string FieldProblem(const Field& field);

// Also fills in what `derived` takes from its parents in `fdt`, whose fields are complete.
std::string CompleteDerived(const Fdt& fdt, DerivedField& derived);

}  // namespace adamini::fdt
