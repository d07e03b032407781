// The functions of ADASAV.
#pragma once

#include "tools/utilities/frame/job.h"
#include "tools/utilities/save/save_format.h"

namespace adamini::tools {

absl::Status Save(Job& job, const Statement& statement);
absl::Status Merge(Job& job, const Statement& statement);
// RESTORE and RESTONL.
absl::Status Restore(Job& job, const Statement& statement);

void PrintSave(const SaveLabel& label, const storage::Catalog& catalog, Report& report);

}  // namespace adamini::tools
