// The functions of ADARES.
#pragma once

#include "tools/utilities/frame/job.h"

namespace adamini::tools {

absl::Status CopySequential(Job& job, const Statement& statement);
absl::Status CopyNumberedLogs(Job& job, const Statement& statement);
absl::Status Regenerate(Job& job, const Statement& statement);
absl::Status Backout(Job& job, const Statement& statement);

}  // namespace adamini::tools
