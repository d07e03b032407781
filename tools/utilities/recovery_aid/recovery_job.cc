#include "tools/utilities/recovery_aid/recovery_job.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "tools/utilities/recovery/log_range.h"
#include "tools/utilities/recovery_aid/job_logs.h"
#include "tools/utilities/save/save_chain.h"

namespace adamini::tools {
namespace {

using Words = std::vector<std::string>;

constexpr std::string_view kPrologue = R"(#!/bin/sh
# Rebuilds an adamini database; written by ADARAI RECOVER.
# Its argument, if any, is the directory to build instead of the original one.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs a utility, which may end with a warning.
step() {
  adamini "$@" </dev/null && status=0 || status=$?
  [ "$status" -eq 0 ] || [ "$status" -eq 4 ] || exit "$status"
}

)";

// Over the original directory the job's own runs are recorded, even if the directory was lost.
constexpr std::string_view kBeginning = R"(
db=${1:-$original}
if [ "$db" = "$original" ] || [ "$db" -ef "$original" ]; then
  [ -d "$db" ] || { mkdir -p "$db" && ln -s "$rlog" "$db/rlog"; }
  echo "$generation" >"$unfinished"
else
  unfinished=$work/unfinished
fi

)";

constexpr std::string_view kEnding = R"(
rm -f "$unfinished"
echo 'The database has been recovered.'
)";

std::string Word(const std::string& text) {
  const auto plain = [](char c) {
    return absl::ascii_isalnum(c) || c == '=' || c == '-' || c == ',';
  };
  if (!text.empty() && std::ranges::all_of(text, plain)) return text;
  return Text("'", absl::StrReplaceAll(text, {{"'", "'\\''"}}), "'");
}

std::string Dd(std::string_view name, const std::string& path, const std::string& attributes = "") {
  return Text("--dd ", Word(DdStatement(name, path) + attributes));
}

// DD statements for a file in the script's own folder, and for the job's logs.
std::string WorkDd(std::string_view name) { return Text("--dd \"", name, "=$work/", name, "\""); }
std::string LogsDd(std::string_view name) { return Text("--dd \"", name, "=$logs\""); }

std::string Step(std::string_view utility, const Words& words) {
  std::string line = Text("step ", absl::AsciiStrToLower(std::string(utility)));
  for (const std::string& word : words)
    line += Text(word.starts_with("--dd") ? " \\\n  " : " ", word);
  return line + "\n";
}

class ScriptWriter {
 public:
  ScriptWriter(Job& job, std::string rlog, std::span<const RecordedRun> runs)
      : job_(job), rlog_(std::move(rlog)), runs_(runs) {}

  absl::StatusOr<std::string> Write(size_t generation) {
    const RecordedRun& opening = runs_.front();
    RETURN_IF_FAILED(opening.HasCard("SAVE") ? BeginWithSave(opening) : BeginWithRestore(opening));
    ASSIGN_OR_FAIL(logs_, FindJobLogs(rlog_, runs_, start_));
    CheckLogsReachRuns();
    Regenerate();
    std::string check;
    if (!logs_.empty()) {
      ASSIGN_OR_FAIL(const std::string path, KeepJobLogs(job_, rlog_, logs_, start_));
      job_.report().Value("Logs of the job", path);
      check = Text("logs=", Word(DdStatement("SIIN", path).substr(sizeof "SIIN")), "\n",
                   Step("ADARES", {LogsDd("SIIN"), "--dd SIAUS1=DUMMY", "COPY"}));
    }
    return Text(kPrologue, "original=", Word(opening.directory), "\nrlog=", Word(rlog_),
                "\nunfinished=", Word(UnfinishedJobPath(rlog_)), "\ngeneration=", generation, "\n",
                secrets_, check, kBeginning, steps_, kEnding);
  }

 private:
  absl::Status BeginWithSave(const RecordedRun& save) {
    Words words = {"--db \"$db\""};
    std::vector<std::string> statements;
    for (const RecordedRun::File& file : save.files) {
      if (!file.Name().starts_with("SAVE")) continue;
      statements.push_back(DdStatement("REST1", file.path));
      words.push_back("--dd " + Word(statements.back()));
    }
    ASSIGN_OR_FAIL(DdList dds, DdList::Parse("ADASAV", statements));
    ASSIGN_OR_FAIL(
        const SaveChain chain,
        SaveChain::Open(Job("ADASAV", "", std::move(dds), {}, job_.report()), {"REST1"}));
    const SaveLabel& label = chain.label();
    if (label.time < save.time || label.time > save.end_time) {
      return Failure("another save has overwritten the one that began this generation");
    }
    start_ = {chain.catalog().general.identity, chain.catalog().general.last_entry};
    reached_ = label.online() ? label.end_entry : start_.entry;
    if (reached_ > start_.entry + 1) words.push_back(LogsDd("PLOG"));
    words.push_back(label.online() ? "RESTONL OVERWRITE" : "RESTORE OVERWRITE");
    steps_ += Step("ADASAV", words);
    return {};
  }

  // The restore's own checkpoint is the first of the new database's log, and is met there.
  absl::Status BeginWithRestore(const RecordedRun& restore) {
    if (restore.checkpoints.empty()) return Failure("the RLOG lacks the restore's checkpoint");
    start_ = {restore.identity, restore.checkpoints.back() - 1};
    reached_ = start_.entry;
    restoring_ = true;
    return {};
  }

  void CheckLogsReachRuns() {
    uint64_t needed = reached_;
    for (const RecordedRun& run : runs_) {
      if (run.identity == start_.identity) needed = std::max(needed, run.last_entry);
    }
    const uint64_t last = std::max(logs_.entries().last, start_.entry);
    if (last < needed) {
      job_.Warn(Text("the logs end with block ", last, ", but the database got to block ", needed));
    }
  }

  // REGENERATE stops at each change that is not in the log, where that utility is run again.
  void Regenerate() {
    uint64_t resume = 0;
    for (const LoggedCheckpoint& checkpoint : logs_.checkpoints()) {
      const uint64_t entry = checkpoint.entry_number;
      if (entry <= reached_ || !IsBarrier(checkpoint, {})) continue;
      RegenerateUpTo(entry - 1, resume);
      const auto run = std::ranges::find_if(runs_, [&](const RecordedRun& each) {
        return each.identity == start_.identity && std::ranges::count(each.checkpoints, entry) > 0;
      });
      if (run != runs_.end()) {
        Rerun(*run);
        resume = reached_ = run->checkpoints.back();
        continue;
      }
      const std::string text = Printable(Text("repeat by hand what made ", Describe(checkpoint)));
      job_.Warn("the job needs editing: " + text);
      steps_ += Text("echo ", Word("Edit this script: " + text), " >&2; exit 8\n");
      resume = reached_ = entry;
    }
    RegenerateUpTo(logs_.entries().last, resume);
  }

  // A restored database is brought to its own logs by the first runs alone, with nothing but
  // checkpoints of the nucleus between them.
  void RegenerateUpTo(uint64_t last, uint64_t resume) {
    const uint64_t idle = std::ranges::count_if(logs_.checkpoints(), [&](const auto& checkpoint) {
      return checkpoint.entry_number > reached_ && checkpoint.entry_number <= last &&
             NameText(checkpoint.name).starts_with("SYN");
    });
    restoring_ = restoring_ && last <= reached_ + idle;
    if (restoring_ || last <= reached_) return;
    Words words = {"--db \"$db\"", LogsDd("SIIN"), "REGENERATE"};
    if (resume != 0) words.push_back(Text("FROMBLK=", resume));
    steps_ += Step("ADARES", words);
  }

  // What it wrote the first time is left alone.
  void Rerun(const RecordedRun& run) {
    Words words = {"--db \"$db\""};
    const std::vector<DdRule> rules = DdRulesOf(run.utility);
    for (const RecordedRun::File& file : run.files) {
      const std::string name = file.Name();
      if (name == "KARTE" || name == "CARD" || name == "DRUCK") continue;
      const auto rule = std::ranges::find(rules, name, &DdRule::name);
      // FILEA is scratch space or a result, except that ADAORD STORE reads it.
      const bool output = rule != rules.end() && rule->Allows(DdRule::kOut) &&
                          (!rule->Allows(DdRule::kIn) || !run.HasCard("STORE"));
      if (!output && !storage::DiskFile::Exists(file.path)) {
        job_.Warn(Text(file.path, " is gone, and the job needs it for ", run.utility));
      }
      words.push_back(output ? WorkDd(name) : Dd(file.dd, file.path, file.attributes));
    }
    for (const std::string& card : run.cards) {
      words.push_back(card.ends_with('=') ? Secret(card.substr(0, card.size() - 1)) : Word(card));
    }
    if (run.BeginsGeneration() && !run.HasCard("OVERWRITE")) words.emplace_back("OVERWRITE");
    steps_ += Step(run.utility, words);
  }

  // The script takes it from the variable of that name, and checks for it before it begins.
  std::string Secret(const std::string& keyword) {
    const std::string check = Text(": \"${", keyword, ":?a utility run needs it}\"\n");
    if (secrets_.find(check) == std::string::npos) {
      secrets_ += check;
      job_.report().Line(Text("Run the job with the environment variable ", keyword, " set."));
    }
    return Text("\"", keyword, "='$(printf %s \"$", keyword, "\" | sed \"s/'/''/g\")'\"");
  }

  Job& job_;
  const std::string rlog_;
  const std::span<const RecordedRun> runs_;
  LogPosition start_;     // the logs are needed from here on
  uint64_t reached_ = 0;  // by the steps so far
  bool restoring_ = false;
  LogSequence logs_;
  std::string secrets_;
  std::string steps_;
};

}  // namespace

absl::StatusOr<std::string> WriteRecoveryJob(Job& job, const std::string& rlog, size_t generation,
                                             std::span<const RecordedRun> runs) {
  return ScriptWriter(job, rlog, runs).Write(generation);
}

}  // namespace adamini::tools
