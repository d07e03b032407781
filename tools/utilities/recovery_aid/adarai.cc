// ADARAI: the recovery log, and the recovery job made from it.
#include <unistd.h>

#include <cerrno>
#include <fstream>

#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery_aid/recovery_job.h"

namespace adamini::tools {
namespace {

absl::Status Prepare(Job& job) {
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  ASSIGN_OR_FAIL(DataSet rlog, job.dds().Output("RLOGR1"));
  rlog.path = ResolvedPath(rlog.path);
  if (rlog.path.starts_with(ResolvedPath(directory) + "/")) {
    return Failure(rlog.Label(), " would be lost with the database; put it outside the directory");
  }
  if (storage::DiskFile::Exists(rlog.path) && !ReadRecoveryLog(rlog).ok()) {
    return Failure(rlog.Label(), " exists and is not a sound recovery log; name a new file");
  }
  const auto store = OpenStore(directory, storage::Store::Mode::kDurable);
  store->general().keep_logs = true;
  RETURN_IF_FAILED(CreateRecoveryLog(rlog));
  const std::string link = RecoveryLogLink(directory);
  unlink(link.c_str());
  if (symlink(rlog.path.c_str(), link.c_str()) != 0) storage::ThrowIoError("make", link, errno);
  store->Close();
  storage::DiskFile::SyncDirectory(directory);
  job.report().Line(
      "Runs are now recorded and logs kept. ADASAV SAVE begins the first generation.");
  return {};
}

absl::Status Remove(Job& job) {
  ASSIGN_OR_FAIL(const std::string directory, DirectoryOf(job));
  const std::string link = RecoveryLogLink(directory);
  if (unlink(link.c_str()) != 0) {
    if (errno == ENOENT) return Failure("runs on ", directory, " are not being recorded");
    storage::ThrowIoError("remove", link, errno);
  }
  job.report().Line("Runs are no longer recorded. The RLOG itself stays.");
  return {};
}

absl::StatusOr<DataSet> FindRecoveryLog(const Job& job) {
  if (job.dds().Has("RLOGR1")) {
    ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job.dds().Input("RLOGR1"));
    return parts.front();
  }
  const std::string link = RecoveryLogLink(job.location());
  if (!job.location().empty() && storage::DiskFile::Exists(link)) return DataSet{"RLOG", link};
  return Failure("there is no recovery log: add --dd RLOGR1=PATH, or --db with a directory on ",
                 "which ADARAI PREPARE has been run");
}

// Where each generation begins. Generation 0, before any save, may be empty.
std::vector<size_t> Generations(const std::vector<RecordedRun>& runs) {
  std::vector<size_t> starts = {0};
  for (size_t i = 0; i < runs.size(); ++i) {
    if (runs[i].BeginsGeneration()) starts.push_back(i);
  }
  return starts;
}

void PrintRun(const RecordedRun& run, Report& report) {
  std::string line = Text(TimeText(run.time), "  ", run.utility);
  for (const std::string& card : run.cards) line += Text(" ", card, card.ends_with('=') ? "*" : "");
  report.Line(line);
  if (run.identity != 0) report.Line(Text("    log ", run.log_number, ", block ", run.last_entry));
  for (const RecordedRun::File& file : run.files)
    report.Line(Text("    ", file.dd, " ", file.path));
}

absl::Status List(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const DataSet rlog, FindRecoveryLog(job));
  ASSIGN_OR_FAIL(const std::vector<RecordedRun> runs, ReadRecoveryLog(rlog));
  const std::vector<size_t> starts = Generations(runs);
  for (size_t number = 0; number < starts.size(); ++number) {
    const size_t relative = starts.size() - 1 - number;
    if (!statement.Selects("RELGEN", relative)) continue;
    job.report().Heading(Text("Generation ", number, " (RELGEN=", relative, ")",
                              number == 0 ? ", restricted: no save began it" : ""));
    const size_t end = relative == 0 ? runs.size() : starts[number + 1];
    for (size_t i = starts[number]; i < end; ++i) PrintRun(runs[i], job.report());
  }
  return {};
}

// The generation that such a job's restore began lacks the work that was still to be regenerated.
absl::Status CheckNoJobIsUnfinished(const std::string& rlog, size_t latest) {
  size_t unfinished = 0;
  if (!(std::ifstream(UnfinishedJobPath(rlog)) >> unfinished) || unfinished >= latest) return {};
  return Failure(
      "the job for generation ", unfinished, " did not finish. Run it again, or write it ",
      "anew with RELGEN=", latest - unfinished, "; RELGEN=0 recovers only what came of it");
}

absl::Status Recover(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const DataSet rlog, FindRecoveryLog(job));
  ASSIGN_OR_FAIL(const std::vector<RecordedRun> runs, ReadRecoveryLog(rlog));
  const std::vector<size_t> starts = Generations(runs);
  const uint64_t relative = statement.Number("RELGEN");
  if (relative + 1 >= starts.size()) {
    return Failure("RELGEN=", relative, " is no generation that a save or a restore began; the ",
                   "RLOG has ", starts.size() - 1);
  }
  const size_t generation = starts.size() - 1 - relative;
  const std::span<const RecordedRun> since = std::span(runs).subspan(starts[generation]);
  const std::string path = ResolvedPath(rlog.path);
  if (!statement.Has("RELGEN") && !since.front().HasCard("SAVE")) {
    RETURN_IF_FAILED(CheckNoJobIsUnfinished(path, generation));
  }
  ASSIGN_OR_FAIL(const std::string script, WriteRecoveryJob(job, path, generation, since));
  ASSIGN_OR_FAIL(OutputFile* const out,
                 job.CreateText(job.dds().Has("JCLOUT") ? "JCLOUT" : "OUT", true));
  job.report().Value("Recovery job of generation", generation);
  return out->Append(script);
}

absl::Status Run(Job& job, const Statement& statement) {
  if (statement.function() == "PREPARE") return Prepare(job);
  if (statement.function() == "LIST") return List(job, statement);
  if (statement.function() == "RECOVER") return Recover(job, statement);
  return Remove(job);
}

Utility Describe() {
  using namespace keyword;
  return {
      .name = "ADARAI",
      .summary = "Record saves, logs and utility runs, and write a job that recovers from them",
      .example = "adamini adarai --dd RLOGR1=backup/rlog --dd OUT=recover.sh RECOVER",
      .functions = {{"PREPARE", {Ignored("RLOGSIZE"), Ignored("RLOGDEV"), Ignored("MINGENS")}},
                    {"LIST", {Numbers("RELGEN")}},
                    {"RECOVER", {keyword::Number("RELGEN")}},
                    {"REMOVE", {}, "NORAI"},
                    {"DISABLE", {}}},
      .run = Run,
  };
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
