// ADACNV: reports and converts the version of a database directory's storage format.
#include "storage/log/log_file.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/utility.h"

namespace adamini::tools {
namespace {

static_assert(storage::kFormatVersion == 1, "a second version needs its conversion here");

absl::Status Run(Job& job, const Statement& statement) {
  if (!job.location().empty() && !storage::Store::IsDatabase(job.location())) {
    return Failure(job.location(), " is not a database directory, and only that has a version");
  }
  // Opening refuses every version but ours.
  RETURN_IF_FAILED(ReadDatabase(job, [](auto& /*admin*/) { return absl::OkStatus(); }));
  job.report().Value("Storage version", storage::kFormatVersion);
  const uint64_t target = statement.Number("TOVERS", storage::kFormatVersion);
  if (target != storage::kFormatVersion) {
    return Failure("ERROR-121 TOVERS=", target, " is not supported: adamini has the one storage ",
                   "version ", storage::kFormatVersion,
                   ". To move data to Adabas, use ADACMP DECOMPRESS");
  }
  job.report().Value("Target version", target);
  job.report().Line("There is nothing to convert.");
  return {};
}

Utility Describe() {
  using namespace keyword;
  return {.name = "ADACNV",
          .summary = "Report and convert the storage version of a database",
          .example = "adamini adacnv --db db 'CONVERT TEST'",
          .functions = {{.name = "CONVERT", .keywords = {Number("TOVERS")}, .implied = true},
                        {.name = "REVERT", .keywords = {Number("TOVERS").Required()}}},
          .run = Run,
          .handles_test = true};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
