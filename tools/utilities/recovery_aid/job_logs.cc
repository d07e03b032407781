#include "tools/utilities/recovery_aid/job_logs.h"

#include <algorithm>
#include <filesystem>

#include "storage/log/log_file.h"

namespace adamini::tools {
namespace {

std::string StemOf(const std::string& rlog, uint64_t identity) {
  return Text(rlog, ".", IdentityText(identity), ".");
}

// Adds the paths that are `stem` and then only characters of `ending`.
void AddMatches(const std::string& stem, std::string_view ending, std::vector<std::string>& paths) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::path(stem).parent_path();
  for (const auto& item : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string path = item.path();
    if (path.starts_with(stem) &&
        path.find_first_not_of(ending, stem.size()) == std::string::npos) {
      paths.push_back(path);
    }
  }
}

}  // namespace

absl::StatusOr<LogSequence> FindJobLogs(const std::string& rlog, std::span<const RecordedRun> runs,
                                        LogPosition start) {
  std::vector<std::string> paths;
  for (const RecordedRun& run : runs) {
    for (const RecordedRun::File& file : run.files) {
      if (run.HasCard("PLCOPY") && file.Name() == "SIAUS1") paths.push_back(file.path);
    }
  }
  const std::string& directory = runs.front().directory;
  for (const uint32_t number : NumberedLogs(directory)) {
    paths.push_back(storage::NumberedLogPath(directory, number));
  }
  AddMatches(StemOf(rlog, start.identity), "0123456789-", paths);
  // A restore over a damaged database keeps its log as protection.log.old.
  AddMatches(directory + "/protection.log", ".old", paths);

  std::vector<std::pair<uint64_t, DataSet>> found;
  for (const std::string& path : paths) {
    if (!storage::DiskFile::Exists(path)) continue;
    ASSIGN_OR_FAIL(const LogSequence log, LogSequence::Open({{"PLOG", path}}));
    if (log.identity() != start.identity || log.entries().last <= start.entry) continue;
    found.push_back({std::max(log.entries().first, start.entry + 1), {"PLOG", path}});
  }
  std::ranges::stable_sort(found, {}, &std::pair<uint64_t, DataSet>::first);
  std::vector<DataSet> parts;
  parts.reserve(found.size());
  for (const auto& [first, part] : found) parts.push_back(part);
  const uint64_t next = start.entry + 1;
  if (!found.empty() && found.front().first > next) {
    return Failure("blocks ", next, " to ", found.front().first - 1,
                   " are in no log that the RLOG knows of");
  }
  return LogSequence::Open(parts, {.overlap = true});
}

absl::StatusOr<std::string> KeepJobLogs(Job& job, const std::string& rlog, const LogSequence& logs,
                                        LogPosition start) {
  const std::string path =
      Text(StemOf(rlog, start.identity), start.entry + 1, "-", logs.entries().last);
  ASSIGN_OR_FAIL(DataSet data_set, CompleteAttributes({"SIIN", path}, kMaxBlockSize));
  ASSIGN_OR_FAIL(ContainerWriter* const out,
                 job.CreateContainer(std::move(data_set), kLogCopyFormat));
  RETURN_IF_FAILED(logs.ForEach([&](const LoggedEntry& logged) {
    return logged.number() > start.entry ? out->Write(logged.CopyRecord()) : absl::OkStatus();
  }));
  return path;
}

}  // namespace adamini::tools
