// The protection logs of a recovery job. They are joined into one file beside the RLOG, since the
// job's own restore replaces protection.log, and the generation that it begins needs them again.
#pragma once

#include <span>
#include <string>

#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/recovery/recovery_mark.h"
#include "tools/utilities/recovery_aid/recovery_log.h"

namespace adamini::tools {

// What follows `start` in the copies that `runs` made, in their directory and in earlier jobs'
// logs.
absl::StatusOr<LogSequence> FindJobLogs(const std::string& rlog, std::span<const RecordedRun> runs,
                                        LogPosition start);

// Makes them an output of `job`, and returns its path: "<rlog>.<identity>.<first>-<last block>".
absl::StatusOr<std::string> KeepJobLogs(Job& job, const std::string& rlog, const LogSequence& logs,
                                        LogPosition start);

}  // namespace adamini::tools
