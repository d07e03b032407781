#pragma once

#include "absl/status/status.h"
#include "tools/utilities/frame/database.h"

namespace adamini::tools {

// As ReadDatabase, on the database that a save holds. It is unpacked below TMPDIR for the time.
absl::Status ReadSaveTape(Job& job, const DatabaseWork& work);

}  // namespace adamini::tools
