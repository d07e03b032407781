// Field definitions and file options among a utility's parameters.
#pragma once

#include "absl/status/statusor.h"
#include "fdt/definition/file_definition.h"
#include "tools/utilities/frame/statement.h"

namespace adamini::tools {

// `base` with the statement's FNDEF, SUPDE and similar cards added, checked as a whole.
absl::StatusOr<fdt::Fdt> AddDefinitions(fdt::Fdt base, const Statement& statement);

bool HasDefinitions(const Statement& statement);

// Takes over the statement's NAME, USERISN, MINISN, MAXISN, ISNREUSE, DSREUSE, PGMREFRESH, DATAPFAC
// and SYFMAX.
absl::Status SetFileOptions(const Statement& statement, fdt::FileOptions& options);

// The options of a field that is no descriptor, and otherwise the same.
fdt::FieldOptions WithoutIndex(fdt::FieldOptions options);

}  // namespace adamini::tools
