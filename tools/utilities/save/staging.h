// A save is turned into a database on the side, and only a finished one is put to use.
#pragma once

#include <map>
#include <string>

#include "storage/store.h"
#include "tools/utilities/recovery/recovery_mark.h"
#include "tools/utilities/save/save_chain.h"

namespace adamini::tools {

// A new directory that is removed with the files in it.
class StagingDirectory {
 public:
  // Throws storage::Error.
  explicit StagingDirectory(const std::string& parent);
  ~StagingDirectory();
  StagingDirectory(const StagingDirectory&) = delete;
  StagingDirectory& operator=(const StagingDirectory&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// The catalog with only the selected files, all of which it must have.
absl::StatusOr<storage::Catalog> Narrow(storage::Catalog catalog, const FileSelection& selection);

// Copies the catalog's files into new spaces of `target`, and installs them after the last block.
// Other files' blocks are passed over.
absl::Status CopyFiles(const storage::Catalog& catalog, const BlockSource& blocks,
                       storage::Store& target);

// Fills an empty store from the save; for an online one, also from the log on PLOG, up to the
// save's closing checkpoint. Returns the position reached.
absl::StatusOr<LogPosition> Stage(Job& job, const SaveChain& chain, const FileSelection& selection,
                                  storage::Store& store);

// For SAVETAPE: makes a database in `directory` from SAVE (and PLOG), or from FULL and DEL1-8.
absl::Status StageSaveTape(Job& job, const StagingDirectory& directory);

}  // namespace adamini::tools
