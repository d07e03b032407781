#include "tools/shell/table.h"

#include <algorithm>

namespace adamini::tools {

std::string Tabulate(const std::vector<Row>& rows) {
  constexpr size_t kGap = 2;
  std::vector<size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string out;
  for (const Row& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      out.append(row[i]).append(widths[i] - row[i].size() + kGap, ' ');
    }
    out.erase(out.find_last_not_of(' ') + 1).push_back('\n');
  }
  return out;
}

}  // namespace adamini::tools
