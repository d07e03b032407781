#include "tools/utilities/save/adasav.h"

#include "tools/utilities/frame/utility.h"
#include "tools/utilities/plog/log_sequence.h"

namespace adamini::tools {
namespace {

using namespace keyword;

absl::Status Run(Job& job, const Statement& statement) {
  if (statement.function() == "SAVE") return Save(job, statement);
  if (statement.function() == "MERGE") return Merge(job, statement);
  return Restore(job, statement);
}

Utility Describe() {
  const Keyword drives = keyword::Number("DRIVES", 1, kMaxDrives);
  const std::vector<Keyword> restore = {Files(),
                                        Numbers("FMOVE", 1, kHighestFile),
                                        Numbers("NEWFILES", 1, kHighestFile),
                                        Numbers("EXCLUDE", 1, kHighestFile),
                                        Flag("GCB"),
                                        Flag("OVERWRITE"),
                                        Flag("DELTA"),
                                        String("PATTERN"),
                                        drives};
  return {
      .name = "ADASAV",
      .summary = "Save a database or files, merge delta saves, restore",
      .example = "adamini adasav --db data --dd SAVE1=sunday.save SAVE",
      .functions = {{"SAVE", {Files(), Flag("DELTA"), drives, Flag("TWOCOPIES")}},
                    {"MERGE", {String("PATTERN"), drives, Flag("TWOCOPIES")}},
                    {"RESTORE", restore},
                    {"RESTONL", restore}},
      .run = Run,
  };
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace

void PrintSave(const SaveLabel& label, const storage::Catalog& catalog, Report& report) {
  std::string kind = label.whole_database != 0 ? "database" : "files";
  if (label.is_delta()) kind = Text("delta ", label.first_delta);
  if (label.last_delta > label.first_delta) kind += Text(" through delta ", label.last_delta);
  report.Value("Save", kind + (label.online() ? ", online" : ""));
  report.Value("Taken", TimeText(label.time));
  report.Value("Database identity", IdentityText(catalog.general.identity));
  report.Value("Log", catalog.general.log_number);
  report.Value(label.online() ? "Opening checkpoint in block" : "Last block",
               catalog.general.last_entry);
  if (label.online()) report.Value("Closing checkpoint in block", label.end_entry);
  std::vector<std::vector<std::string>> rows = {{"File", "Records"}};
  for (const auto& [number, file] : catalog.files) {
    rows.push_back({Text(storage::Number(number)), Text(file.record_count)});
  }
  report.Line();
  report.Table(rows);
  report.Line();
}

}  // namespace adamini::tools
