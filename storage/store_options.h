#pragma once

#include <cstdint>
#include <optional>

namespace adamini::storage {

struct StoreOptions {
  uint64_t pool_bytes = uint64_t{256} << 20;  // changed blocks that bring on a flush
  uint64_t log_bytes = uint64_t{64} << 20;    // log entries that do
  uint64_t map_bytes = uint64_t{1} << 20;     // the map's first size
  bool sync = true;
  std::optional<bool> keep_logs;  // unset: as the database was last told
};

}  // namespace adamini::storage
