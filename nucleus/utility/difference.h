// The records that differ between a snapshot and now.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "nucleus/utility/administration.h"

namespace adamini::nucleus {

struct RecordDifference {
  // With its long values.
  struct Image {
    std::shared_ptr<const Schema> schema;
    fdt::Record record;
  };

  FileNumber file{};
  Isn isn = 0;
  std::optional<Image> before;  // none: added
  std::optional<Image> after;   // none: deleted
};

// By file and ISN; uncommitted changes count. It costs what changed. A ciphered file that changed
// needs its code.
absl::StatusOr<std::vector<RecordDifference>> Differences(Administration& admin,
                                                          const storage::Store::Snapshot& snapshot,
                                                          std::string_view cipher_code = {});

}  // namespace adamini::nucleus
