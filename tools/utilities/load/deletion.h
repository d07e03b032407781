// The deleting half of ADALOD UPDATE.
#pragma once

#include "absl/status/status.h"
#include "nucleus/utility/file_loader.h"
#include "tools/utilities/frame/job.h"

namespace adamini::tools {

// Deletes the records that DELISN and the file ISN name, and writes them to OLD if that is given.
absl::Status DeleteRecords(Job& job, const Statement& statement, nucleus::Administration& admin,
                           const nucleus::LoadedFile& file, nucleus::FileLoader& loader);

}  // namespace adamini::tools
