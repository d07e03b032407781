#pragma once

#include <string>
#include <vector>

namespace adamini::tools {

using Row = std::vector<std::string>;

// A line per row, with the cells aligned in columns.
std::string Tabulate(const std::vector<Row>& rows);

}  // namespace adamini::tools
