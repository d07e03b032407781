// Where in an LMDB file a flipped bit would hit LMDB's own structure.
#pragma once

#include <string>
#include <vector>

namespace adamini::testing {

inline constexpr size_t kLmdbMetaSize = 152;

// The offsets, in ascending order, of the used parts of meta, branch and leaf pages, and of the
// headers of overflow pages. Pages that have been freed count too.
std::vector<size_t> LmdbStructureBytes(const std::string& file);

}  // namespace adamini::testing
