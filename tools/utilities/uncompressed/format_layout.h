#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "tools/utilities/uncompressed/layout.h"

namespace adamini::tools {

// The layout that a format buffer describes, for records that are to be read or written. It may
// have fields, groups, series, indexes, ranges, counts, null indicators, nX, lengths and formats.
absl::StatusOr<Layout> FormatLayout(const fdt::Fdt& fdt, std::string_view format, bool for_input);

}  // namespace adamini::tools
