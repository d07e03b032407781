#include "tests/support/lmdb_bytes.h"

#include <unistd.h>

#include <cstdint>
#include <cstring>

namespace adamini::testing {

std::vector<size_t> LmdbStructureBytes(const std::string& file) {
  struct Header {
    uint64_t number;
    uint16_t pad, flags, lower, upper;
  };
  constexpr uint16_t kMeta = 8, kOverflow = 4;
  const size_t page_size = sysconf(_SC_PAGESIZE);
  std::vector<size_t> bytes;
  for (size_t page = 0; page + page_size <= file.size(); page += page_size) {
    Header header{};
    std::memcpy(&header, &file[page], sizeof header);
    if (header.number != page / page_size) continue;
    const bool is_tree = header.flags != kMeta && header.flags != kOverflow;
    const size_t head = is_tree                 ? header.lower
                        : header.flags == kMeta ? kLmdbMetaSize
                                                : sizeof header;
    for (size_t i = 0; i < page_size; ++i) {
      if (i < head || (is_tree && i >= header.upper)) bytes.push_back(page + i);
    }
  }
  return bytes;
}

}  // namespace adamini::testing
