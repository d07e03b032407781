#pragma once

#include "absl/status/status.h"
#include "tools/utilities/frame/database.h"

namespace adamini::tools {

// As ReadDatabase, on the database that a save holds. It is unpacked below TMPDIR for the time.
absl::Status ReadSaveTape(Job& job, const DatabaseWork& work);
// The one or the other, as the statement's SAVETAPE says.
absl::Status ReadDatabaseOrSaveTape(Job& job, const Statement& statement, const DatabaseWork& work);

}  // namespace adamini::tools
