// A save is turned into a database on the side, and only a finished one is put to use.
#pragma once

#include "storage/store.h"
#include "tools/utilities/recovery/recovery_mark.h"
#include "tools/utilities/save/save_chain.h"

namespace adamini::tools {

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

}  // namespace adamini::tools
