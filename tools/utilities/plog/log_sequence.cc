#include "tools/utilities/plog/log_sequence.h"

#include <sys/stat.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "storage/log/log_file.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

bool IsDirectory(const std::string& path) {
  struct stat status;
  return stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

std::vector<std::string> LogsIn(const std::string& directory) {
  std::vector<std::string> paths;
  for (const uint32_t number : NumberedLogs(directory)) {
    paths.push_back(storage::NumberedLogPath(directory, number));
  }
  const std::string current = directory + "/protection.log";
  if (!paths.empty() && storage::DiskFile::Exists(current)) paths.push_back(current);
  return paths;
}

absl::Status BrokenRun(const LogPart& part, uint64_t last, uint64_t next) {
  const std::string place = part.data_set.Label();
  if (next <= last) {
    return Failure(place, " is out of order: it has block ", next, ", after block ", last,
                   ". SIIN and PLOG take the oldest log first, BACK the newest");
  }
  return Failure(place, " follows a gap, or is out of order: blocks ", last + 1, " to ", next - 1,
                 " must come before it");
}

}  // namespace

absl::StatusOr<LogSequence> LogSequence::Open(const std::vector<DataSet>& parts, LogChoice choice) {
  LogSequence logs;
  logs.overlap_ = choice.overlap;
  RETURN_IF_FAILED(logs.Choose(parts, choice));
  RETURN_IF_FAILED(logs.Walk([&](const LoggedEntry& logged) {
    logs.Note(logged);
    return absl::OkStatus();
  }));
  return logs;
}

absl::Status LogSequence::Choose(const std::vector<DataSet>& parts, LogChoice choice) {
  std::vector<LogPart> named;
  for (DataSet data_set : parts) {
    if (!IsDirectory(data_set.path)) {
      ASSIGN_OR_FAIL(named.emplace_back(), LogPart::Open(data_set));
      parts_.push_back(named.back());
      continue;
    }
    const std::vector<std::string> paths = LogsIn(data_set.path);
    if (paths.empty()) {
      return Failure(data_set.Label(), " has no numbered logs; the parameter PLOG=YES keeps them");
    }
    for (const std::string& path : paths) {
      data_set.path = path;
      ASSIGN_OR_FAIL(parts_.emplace_back(), LogPart::Open(data_set));
    }
  }
  const auto unused = [&](const LogPart& part) {
    return part.identity == 0 || part.identity == choice.ignored;
  };
  std::erase_if(parts_, unused);
  std::erase_if(named, unused);
  if (parts_.empty()) return {};

  const std::vector<LogPart>& deciding = named.empty() ? parts_ : named;
  const bool has_wanted = std::ranges::count(deciding, choice.wanted, &LogPart::identity) > 0;
  identity_ = has_wanted ? choice.wanted : deciding.back().identity;
  for (const LogPart& part : named) {
    if (part.identity == identity_) continue;
    return Failure(part.data_set.Label(), " belongs to another database than the other logs: ",
                   IdentityText(part.identity), ", not ", IdentityText(identity_));
  }
  std::erase_if(parts_, [&](const LogPart& part) { return part.identity != identity_; });
  return {};
}

void LogSequence::Note(const LoggedEntry& logged) {
  if (empty()) entries_.first = logged.number();
  entries_.last = logged.number();
  sessions_.try_emplace(logged.log_number, NumberRange{logged.number()}).first->second.last =
      logged.number();
  if (logged.entry.header.kind == storage::LogEntry::Kind::kCheckpoint) {
    checkpoints_.push_back(logged.Checkpoint());
  }
}

absl::Status LogSequence::Walk(EntryVisitor visit) const {
  uint64_t last = 0;
  uint32_t log_number = 0;
  for (const LogPart& part : parts_) {
    const bool current = part.kind == LogPart::Kind::kCurrent;
    RETURN_IF_FAILED(part.ForEach([&](LoggedEntry logged) -> absl::Status {
      // A flush copies protection.log into the numbered log before it empties it.
      if ((current || overlap_) && logged.number() <= last) return {};
      if (last != 0 && logged.number() != last + 1) return BrokenRun(part, last, logged.number());
      last = logged.number();
      if (!current) {
        log_number = logged.log_number;
      } else if (NameText(logged.entry.header.name) == "SYNC") {
        ++log_number;
      }
      logged.log_number = log_number;
      return visit(logged);
    }));
  }
  return {};
}

// The logs of a running database grow, and what came after the first reading is left out.
absl::Status LogSequence::ForEach(EntryVisitor visit) const {
  uint64_t last = 0;
  RETURN_IF_FAILED(Walk([&](const LoggedEntry& logged) {
    last = logged.number();
    return last <= entries_.last ? visit(logged) : absl::OkStatus();
  }));
  if (last < entries_.last) return Failure("the logs changed while they were being read");
  return {};
}

std::string IdentityText(uint64_t identity) {
  return absl::StrCat(absl::Hex(identity, absl::kZeroPad16));
}

std::string NameText(const storage::CheckpointName& name) {
  std::string text(name.data(), name.size());
  return text.erase(text.find_last_not_of(std::string_view(" \0", 2)) + 1);
}

}  // namespace adamini::tools
