// The .fdt notation of Adabas on Linux.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "fdt/definition/fdt.h"

namespace adamini::fdt {

struct Draft;

// Definitions are separated by line ends or '%'. A comment that is one word, or one word and then
// " - ...", gives the long name. Errors read "line 3, field AA: ...".
absl::StatusOr<Fdt> ParseFdt(std::string_view text);
// The same, not yet checked.
absl::StatusOr<Draft> ReadFdtText(std::string_view text);

// Text that ParseFdt reads back, a definition per line. Of what only Natural knows, it keeps the
// first long name. Subfields and collation exits, which .fdt lacks, are written as ADACMP does.
std::string PrintFdt(const Fdt& fdt);

// One definition, without comment or line end.
std::string PrintDefinition(const Field& field);
std::string PrintDefinition(const DerivedField& derived);
std::string PrintDefinition(const Constraint& constraint);

}  // namespace adamini::fdt
