#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tools/utilities/frame/job.h"
#include "tools/utilities/save/save_format.h"

namespace adamini::tools {

// A save and the deltas that follow it, read as the one save that they add up to.
class SaveChain {
 public:
  // The parts of the first save are on the DD names `first`, of which none need be given; the
  // deltas are on DEL1-8. Refuses missing parts, a gap, a wrong order, and another chain's deltas.
  static absl::StatusOr<SaveChain> Open(const Job& job, const std::vector<std::string>& first);

  const SaveLabel& label() const { return label_; }
  const storage::Catalog& catalog() const { return saves_.back().catalog; }
  // A letter for each save: "FDD".
  std::string pattern() const;
  // Fails if the cards have a PATTERN other than that.
  absl::Status CheckPattern(const Statement& statement) const;

  // The newest state of each block, in no order; erased ones only if there is no full save.
  // A failure may come after the last block, so nothing is good until this has succeeded.
  absl::Status ForEach(BlockVisitor visit) const;

 private:
  struct Save {
    SaveLabel label;
    storage::Catalog catalog;
    std::vector<std::shared_ptr<ContainerReader>> parts;
  };

  absl::Status Add(const Job& job, const std::vector<std::string>& dds);
  absl::Status CheckLinks() const;

  std::vector<Save> saves_;
  SaveLabel label_;
};

}  // namespace adamini::tools
