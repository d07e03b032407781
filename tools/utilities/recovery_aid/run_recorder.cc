// Notes each utility run that succeeds in the RLOG of its database, if that has one.
#include <unistd.h>

#include <algorithm>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "nucleus/clock.h"
#include "tools/serve/operator_link.h"
#include "tools/utilities/frame/statement_builder.h"
#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/recovery/directory.h"
#include "tools/utilities/recovery/recovery_mark.h"
#include "tools/utilities/recovery_aid/recovery_log.h"

namespace adamini::tools {
namespace {

std::string Quoted(const std::string& value) {
  if (Printable(value) != value) return Text("X'", absl::BytesToHexString(value), "'");
  return Text("'", absl::StrReplaceAll(value, {{"'", "''"}}), "'");
}

void AddCards(const Utility& utility, const Statement& statement, std::vector<std::string>& cards) {
  const auto function =
      std::ranges::find(utility.functions, statement.function(), &FunctionSyntax::name);
  if (function == utility.functions.end()) return;
  cards.emplace_back(statement.function());
  for (const Parameter& parameter : statement.parameters()) {
    const Keyword::Kind kind = FindKeyword(*function, parameter.keyword)->kind;
    if (kind == Keyword::Kind::kIgnored) continue;
    std::string card = Text(parameter.keyword, kind == Keyword::Kind::kFlag ? "" : "=");
    for (const NumberRange& range : parameter.ranges) {
      card += Text(card.ends_with('=') ? "" : ",", range.first,
                   range.last > range.first ? Text("-", range.last) : "");
    }
    if (card.ends_with('=') && kind != Keyword::Kind::kSecret) card += Quoted(parameter.text);
    cards.push_back(card);
  }
}

RecordedRun::File FileOf(const DataSet& data_set) {
  RecordedRun::File file{data_set.dd, ResolvedPath(data_set.path)};
  if (data_set.format != RecordFormat::kUnstated) {
    file.attributes += Text(",RECFM=", NameOf(data_set.format));
  }
  if (data_set.record_length != 0) file.attributes += Text(",LRECL=", data_set.record_length);
  if (data_set.block_size != 0) file.attributes += Text(",BLKSIZE=", data_set.block_size);
  if (data_set.block_words) file.attributes += *data_set.block_words ? ",BDW=YES" : ",BDW=NO";
  return file;
}

void NotePosition(const storage::Store& store, RecordedRun& run) {
  run.identity = store.general().identity;
  run.last_entry = store.general().last_entry;
  run.log_number = store.general().log_number;
  for (const storage::Checkpoint& checkpoint : store.checkpoint_file().checkpoints()) {
    if (checkpoint.time < run.time || NameText(checkpoint.name) != kUtilityCheckpoint) continue;
    run.checkpoints.push_back(checkpoint.entry_number);
  }
}

absl::Status RecordRun(const Utility& utility, const Job& job,
                       const std::vector<Statement>& statements, int64_t start) {
  const DataSet rlog{"RLOG", RecoveryLogLink(job.location())};
  if (char target; job.location().empty() || readlink(rlog.path.c_str(), &target, 1) < 0) return {};
  RecordedRun run{start, nucleus::Clock().Now(), std::string(utility.name),
                  ResolvedPath(job.location())};
  for (const Statement& statement : statements) AddCards(utility, statement, run.cards);
  for (const DataSet& data_set : job.dds().Given()) run.files.push_back(FileOf(data_set));
  // Only saves and log copies run beside a server, and their files say where they are.
  if (!OperatorLink::Dial(job.location())) {
    NotePosition(*OpenStore(job.location(), storage::Store::Mode::kScratch), run);
  }
  return AppendToRecoveryLog(rlog, run);
}

const RunObservation kObservation(RecordRun);

}  // namespace
}  // namespace adamini::tools
