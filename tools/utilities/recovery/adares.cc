#include "tools/utilities/recovery/adares.h"

#include "tools/utilities/frame/utility.h"

namespace adamini::tools {
namespace {

using namespace keyword;

absl::Status Run(Job& job, const Statement& statement) {
  if (statement.function() == "COPY") return CopySequential(job, statement);
  if (statement.function() == "PLCOPY") return CopyNumberedLogs(job, statement);
  if (statement.Has("NOAUTOBACKOUT")) {
    return Failure("NOAUTOBACKOUT cannot be honoured: the log holds only whole transactions");
  }
  return statement.function() == "BACKOUT" ? Backout(job, statement) : Regenerate(job, statement);
}

std::vector<Keyword> RangeKeywords(std::vector<Keyword> more = {}) {
  more.insert(more.end(), {Files(), Numbers("EXCLUDE", 1, kHighestFile),
                           keyword::Number("FROMPLOG", 1).Or("PLOGNUM"), String("FROMCP"),
                           keyword::Number("FROMBLK", 1, UINT64_MAX), keyword::Number("TOPLOG", 1),
                           String("TOCP"), keyword::Number("TOBLK", 1, UINT64_MAX),
                           Flag("CONTINUE"), Flag("AUTOBACKOUT"), Flag("NOAUTOBACKOUT")});
  return more;
}

Utility Describe() {
  return {
      .name = "ADARES",
      .summary = "Copy protection logs, redo them, or undo them",
      .example = "adamini adares --db data --dd SIIN=monday.log --dd SIIN=tuesday.log REGENERATE",
      .functions = {{"COPY", {Flag("TWOCOPIES"), Flag("OPENOUT"), keyword::Number("PLOGNUM", 1)}},
                    {"PLCOPY", {Flag("TWOCOPIES"), Flag("OPENOUT"), Flag("ALL"), Flag("FEOFPL")}},
                    {"REGENERATE", RangeKeywords()},
                    {"BACKOUT", RangeKeywords({Flag("MPLOG").Or("DPLOG")})}},
      .run = Run,
  };
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
