#pragma once

#include <cstdint>
#include <vector>

#include "tools/utilities/frame/job.h"
#include "tools/utilities/save/save_format.h"

namespace adamini::tools {

// Deals blocks out to SAVE1-8, and under TWOCOPIES to DUAL1-8 as well.
class SaveWriter {
 public:
  // Reads DRIVES and TWOCOPIES.
  static absl::StatusOr<SaveWriter> Create(Job& job, const Statement& statement);

  absl::Status Write(const SavedBlock& block);
  // Gives the label its ID and parts. A label without a chain begins one.
  absl::Status Finish(const storage::Catalog& catalog, SaveLabel& label);

  uint64_t count() const { return count_; }

 private:
  absl::Status WriteRecord(size_t drive, SaveRecord kind, std::string_view content);

  std::vector<std::vector<ContainerWriter*>> drives_;
  uint64_t count_ = 0;
};

}  // namespace adamini::tools
