#pragma once

#include <span>
#include <string>

#include "tools/utilities/recovery_aid/recovery_log.h"

namespace adamini::tools {

// A shell script that rebuilds the database from the save or restore that `runs` begin with,
// up to the end of the logs that follow it. What keeps it from being complete becomes a warning of
// `job`, and the logs that it needs become an output. `rlog` is the RLOG's resolved path.
absl::StatusOr<std::string> WriteRecoveryJob(Job& job, const std::string& rlog, size_t generation,
                                             std::span<const RecordedRun> runs);

}  // namespace adamini::tools
