#include "tools/utilities/recovery/log_range.h"

#include <algorithm>

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

// One end of the range: the entry that it lies after. `side` is "FROM" or "TO".
absl::StatusOr<uint64_t> Bound(const Statement& statement, const LogSequence& logs,
                               std::string_view side, bool earlier) {
  const uint64_t session = statement.Number(Text(side, "PLOG"), statement.Number("FROMPLOG"));
  NumberRange entries = logs.entries();
  if (session != 0) {
    if (!logs.sessions().contains(session)) {
      return Failure("the input has no log ", session, "; it has ", logs.sessions().begin()->first,
                     " to ", logs.sessions().rbegin()->first);
    }
    entries = logs.sessions().at(session);
  }
  const std::string name = statement.String(Text(side, "CP"));
  const uint64_t block = statement.Number(Text(side, "BLK"));
  if (name.empty() && block == 0) return earlier ? entries.first - 1 : entries.last;

  std::vector<const LoggedCheckpoint*> found;
  for (const LoggedCheckpoint& checkpoint : logs.checkpoints()) {
    if ((session == 0 || checkpoint.log_number == session) &&
        (name.empty() || NameText(checkpoint.name) == name) &&
        (block == 0 || checkpoint.entry_number == block)) {
      found.push_back(&checkpoint);
    }
  }
  if (found.size() == 1) return found[0]->entry_number;
  if (found.empty()) {
    return Failure(session != 0 ? Text("log ", session) : "the input", " has no checkpoint",
                   name.empty() ? "" : " " + name, block != 0 ? Text(" in block ", block) : "",
                   "; ADAREP CPLIST and ADAPLP TYPE=C1 list them");
  }
  return Failure(side, "CP=", name, " could mean ", Describe(*found.front()), " or ",
                 Describe(*found.back()), "; add ", side, "BLK");
}

}  // namespace

absl::StatusOr<LogRange> RangeOf(const Statement& statement, const LogSequence& logs,
                                 Direction direction) {
  const bool forward = direction == Direction::kForward;
  LogRange range;
  ASSIGN_OR_FAIL(range.after, Bound(statement, logs, forward ? "FROM" : "TO", true));
  ASSIGN_OR_FAIL(range.through, Bound(statement, logs, forward ? "TO" : "FROM", false));
  if (range.after <= range.through) return range;
  return Failure("FROM must be the ", forward ? "earlier" : "later", " point for ",
                 statement.function());
}

FileSelection SelectionOf(const Statement& statement, std::string_view keyword) {
  FileSelection selection;
  for (const uint16_t file : statement.Numbers(keyword)) {
    selection.files.insert(storage::FileNumber{file});
  }
  for (const uint16_t file : statement.Numbers("EXCLUDE")) {
    selection.excluded.insert(storage::FileNumber{file});
  }
  return selection;
}

bool IsBarrier(const LoggedCheckpoint& checkpoint, const FileSelection& selection) {
  if (NameText(checkpoint.name) != kUtilityCheckpoint) return false;
  if (Number(checkpoint.file) != 0) return selection.Has(checkpoint.file);
  const std::optional<RecoveryMark> mark = RecoveryMark::Of(checkpoint);
  return !mark || mark->files.empty() ||
         std::ranges::any_of(mark->files, [&](auto file) { return selection.Has(file); });
}

std::string Describe(const storage::Checkpoint& checkpoint) {
  return Text(NameText(checkpoint.name), " in log ", checkpoint.log_number, ", block ",
              checkpoint.entry_number,
              checkpoint.description.empty() ? "" : Text(" (", checkpoint.description, ")"));
}

}  // namespace adamini::tools
