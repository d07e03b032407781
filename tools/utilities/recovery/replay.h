#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "fdt/field_name.h"
#include "storage/store.h"
#include "tools/utilities/frame/report.h"
#include "tools/utilities/plog/log_part.h"
#include "tools/utilities/sequential/container_reader.h"

namespace adamini::tools {

// Applies logged changes to a store, and refuses one that does not fit what it finds there. It
// neither logs nor flushes, so after a failure the store is dropped and nothing has changed.
class Replay {
 public:
  explicit Replay(storage::Store& store) : store_(store) {}

  // Does again what the entry did to the files that `wanted` takes; it is asked for file 0 about
  // ET data and users' checkpoints.
  absl::Status Redo(const LoggedEntry& logged, absl::FunctionRef<bool(storage::FileNumber)> wanted);

  absl::Status Apply(const storage::Change& change, Direction direction, uint64_t entry);

  void Print(Report& report) const;

 private:
  struct Counts {
    uint64_t added = 0, updated = 0, deleted = 0;
  };
  struct UniqueDescriptor {
    fdt::FieldName name;
    bool across_occurrences;
  };

  absl::Status CheckUnique(const storage::File& file, const storage::Change& change, bool forward);
  const std::vector<UniqueDescriptor>& UniqueDescriptors(storage::FileNumber number);

  storage::Store& store_;
  std::map<storage::FileNumber, Counts> counts_;
  std::map<storage::FileNumber, std::vector<UniqueDescriptor>> unique_;
  uint64_t transactions_ = 0;
  uint64_t last_entry_ = 0;
};

}  // namespace adamini::tools
