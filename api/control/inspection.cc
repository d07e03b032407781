// The control API: what has changed, and what the program did to get there.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "api/control/control_call.h"
#include "api/control/difference_text.h"
#include "api/database/cipher_code.h"
#include "api/include/adamini.h"
#include "api/link/caller.h"
#include "api/records/text_input.h"

namespace adamini::api {
namespace {

using nucleus::Counters;
using Lines = absl::StatusOr<std::vector<std::string>>;

struct NamedCounter {
  std::string_view name;
  uint64_t Counters::*value;
};

constexpr NamedCounter kCounters[] = {
    {"calls", &Counters::calls},
    {"records", &Counters::records},
    {"blocks", &Counters::blocks},
    {"waits", &Counters::waits},
    {"non_descriptor_searches", &Counters::non_descriptor_searches},
};

int GiveLines(const char* function, unsigned dbid, const char** text,
              const std::function<Lines(Database&)>& make) {
  if (text != nullptr) *text = "";
  return RunControl(function, dbid, [&](Database& database) {
    if (text == nullptr) return IsNull("text");
    const Lines lines = make(database);
    RETURN_IF_FAILED(lines.status());
    std::string& joined = Caller::OfThisThread().control_text;
    joined.clear();
    for (const std::string& line : *lines) absl::StrAppend(&joined, line, "\n");
    *text = joined.c_str();
    return absl::OkStatus();
  });
}

Lines Diff(Database& database, const char* name) {
  nucleus::Administration admin(database.nucleus());
  const absl::StatusOr<storage::Store::Snapshot> snapshot = database.FindSnapshot(
      admin, name != nullptr ? std::optional<std::string>(name) : std::nullopt);
  RETURN_IF_FAILED(snapshot.status());
  const auto differences = nucleus::Differences(admin, *snapshot, CipherCodeOfEnvironment());
  RETURN_IF_FAILED(differences.status());
  std::vector<std::string> lines;
  for (const nucleus::RecordDifference& difference : *differences) {
    lines.push_back(DifferenceText(difference));
  }
  return lines;
}

absl::Status Count(Database& database, std::string_view name, const char* command, unsigned file,
                   uint64_t& count) {
  const NamedCounter* counter = std::ranges::find(kCounters, name, &NamedCounter::name);
  if (counter == std::end(kCounters)) {
    return absl::InvalidArgumentError(
        Quoted(name) +
        " is no counter; expected calls, records, blocks, waits or non_descriptor_searches");
  }
  const absl::StatusOr<nucleus::CommandCode> code =
      command != nullptr ? ParseCommandCode(command) : nucleus::CommandCode{};
  RETURN_IF_FAILED(code.status());
  nucleus::Administration admin(database.nucleus());
  for (const auto& [key, counters] : admin.shared().users.SumCounters()) {
    if ((command == nullptr || key.command == *code) && (file == 0 || key.file == file)) {
      count += counters.*counter->value;
    }
  }
  return absl::OkStatus();
}

}  // namespace
}  // namespace adamini::api

using namespace adamini::api;  // NOLINT(google-build-using-namespace): these symbols are global

int adamini_diff(unsigned dbid, const char* snapshot, const char** text) {
  return GiveLines(__func__, dbid, text,
                   [&](Database& database) { return Diff(database, snapshot); });
}

int adamini_unfired_faults(unsigned dbid, const char** text) {
  return GiveLines(__func__, dbid, text, &Database::UnfiredFaults);
}

int adamini_warnings(unsigned dbid, const char** text) {
  return GiveLines(__func__, dbid, text,
                   [](Database& database) { return database.nucleus().shared().warnings.List(); });
}

int adamini_count(unsigned dbid, const char* counter, const char* command, unsigned file,
                  uint64_t* count) {
  if (count != nullptr) *count = 0;
  return RunControl(__func__, dbid, [&](Database& database) {
    if (counter == nullptr || count == nullptr)
      return IsNull(count == nullptr ? "count" : "counter");
    return Count(database, counter, command, file, *count);
  });
}
