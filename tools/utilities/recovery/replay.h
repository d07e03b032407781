#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "fdt/field_name.h"
#include "storage/store.h"
#include "tools/utilities/frame/report.h"
#include "tools/utilities/plog/log_part.h"
#include "tools/utilities/sequential/container_reader.h"

namespace adamini::tools {

// A restore or a replay flushes at this size, so that its memory does not grow with the database.
inline constexpr uint64_t kRecoveryPoolBytes = uint64_t{32} << 20;

// Applies logged changes to a store, and refuses one that does not fit what it finds there. It
// does not log. During a draft it works on copies of the files.
class Replay {
 public:
  explicit Replay(storage::Store& store) : store_(store) {}

  // Does again what the entry did to the files that `wanted` takes; it is asked for file 0 about
  // ET data and users' checkpoints. It flushes as the pool fills, so the store must be in a draft
  // or not in use yet.
  absl::Status Redo(const LoggedEntry& logged, absl::FunctionRef<bool(storage::FileNumber)> wanted);

  absl::Status Apply(const storage::Change& change, Direction direction, uint64_t entry);

  std::set<storage::FileNumber> ChangedFiles() const;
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
