// ADAREP: the status report.
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/save/save_tape.h"
#include "tools/utilities/status/listing.h"

namespace adamini::tools {
namespace {

absl::Status List(Job& job, const Statement& statement, nucleus::Administration& admin) {
  ASSIGN_OR_FAIL(const DatabaseFacts facts, GatherFacts(admin, statement));
  if (job.report().silent()) {
    job.report().Verbatim(FactsAsJson(facts));
  } else {
    ListFacts(facts, job.report());
  }
  return {};
}

absl::Status Run(Job& job, const Statement& statement) {
  const auto work = [&](auto& admin) { return List(job, statement, admin); };
  return ReadDatabaseOrSaveTape(job, statement, work);
}

Utility Describe() {
  using namespace keyword;
  constexpr uint64_t kFirstDate = 1970'01'01;
  constexpr uint64_t kLastDate = 9999'12'31;
  return {
      .name = "ADAREP",
      .summary = "Report on the database, its files, space and checkpoints",
      .example = "adamini adarep --db db FILE=11,CPLIST",
      .functions = {{.name = "REPORT",
                     .keywords = {Files(), Flag("NOFILE"), Flag("NOFDT"), Flag("SAVETAPE"),
                                  Flag("CPLIST").Or("CPEXLIST"),
                                  Number("FROMDATE", kFirstDate, kLastDate),
                                  Number("TODATE", kFirstDate, kLastDate), Number("FROMSESSION"),
                                  Number("TOSESSION"), Ignored("NOCOUNT"), Ignored("LIMCOUNT"),
                                  Ignored("NOPHLIST"), Ignored("NOLGLIST")},
                     .implied = true}},
      .run = Run,
      .json_report = true};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
