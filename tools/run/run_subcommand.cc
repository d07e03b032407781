#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "absl/strings/numbers.h"
#include "api/records/text_input.h"
#include "api/script/parser.h"
#include "fdt/response.h"
#include "tools/cli/number_option.h"
#include "tools/cli/subcommand.h"
#include "tools/run/runner.h"

namespace adamini::tools {
namespace {

// A day: long enough to step through a call in a debugger.
constexpr int kLongestTimeout = 86400;

absl::StatusOr<script::Script> ReadScript(const std::string& path) {
  const char* trace = std::getenv("ADAMINI_TRACE");
  if (std::error_code none; trace != nullptr && std::filesystem::equivalent(trace, path, none)) {
    return absl::InvalidArgumentError(path +
                                      ": ADAMINI_TRACE would overwrite this script; unset it");
  }
  const absl::StatusOr<std::string> text = api::ReadTextFile(path);
  RETURN_IF_FAILED(text.status());
  return script::ParseScript(*text, path);
}

std::vector<Target::Database> DatabasesFrom(const Arguments& arguments) {
  std::vector<Target::Database> databases;
  for (const std::string& entry : arguments.Values("--db")) {
    const size_t equals = entry.find('=');
    unsigned dbid = 0;
    const bool numbered = equals != entry.npos && absl::SimpleAtoi(entry.substr(0, equals), &dbid);
    databases.push_back({numbered ? dbid : 0, numbered ? entry.substr(equals + 1) : entry});
  }
  return databases;
}

absl::StatusOr<Runner::Settings> SettingsFrom(const Arguments& arguments, unsigned first_dbid) {
  Runner::Settings settings;
  settings.name_part = arguments.Value("--case");
  if (const std::string name = arguments.Value("--interface", "both"); name != "both") {
    std::erase_if(settings.interfaces,
                  [&](script::Interface each) { return NameOf(each) != name; });
  }
  if (settings.interfaces.empty())
    return absl::InvalidArgumentError("--interface: expected acb, acbx or both");
  if (first_dbid != 0) settings.calls.dbid = first_dbid;
  RETURN_IF_FAILED(ReadNumber(arguments, "--dbid", 0, UINT16_MAX, &settings.calls.dbid));
  auto seconds = std::chrono::duration_cast<std::chrono::seconds>(settings.calls.timeout).count();
  RETURN_IF_FAILED(ReadNumber(arguments, "--timeout", 1, kLongestTimeout, &seconds));
  settings.calls.timeout = std::chrono::seconds(seconds);
  return settings;
}

absl::StatusOr<Library> LibraryFrom(const Arguments& arguments) {
  absl::StatusOr<Library> library =
      arguments.Has("--library") ? Library::Load(arguments.Value("--library")) : Library::BuiltIn();
  if (!library.ok() || library->has_control_api() == arguments.Has("--db")) return library;
  return absl::InvalidArgumentError(
      arguments.Has("--db") ? "this library finds its databases itself: give --dbid, not --db"
                            : "--db is required");
}

int Conclude(const Runner::Tally& tally) {
  std::cout << tally.passed << " passed, " << tally.failed << " failed, " << tally.skipped
            << " skipped" << std::endl;
  if (tally.passed + tally.failed == 0) return Fail("no case was run");
  return tally.failed == 0 ? kExitSuccess : kExitFailure;
}

int Run(const Arguments& arguments) {
  const auto refuse = [](const absl::Status& why) {
    return Fail(std::string(why.message()), kExitUsage);
  };
  const std::vector<Target::Database> databases = DatabasesFrom(arguments);
  const auto settings = SettingsFrom(arguments, databases.empty() ? 0 : databases[0].dbid);
  if (!settings.ok()) return refuse(settings.status());
  const absl::StatusOr<Library> library = LibraryFrom(arguments);
  if (!library.ok()) return refuse(library.status());
  std::vector<script::Script> scripts;
  for (const std::string& path : arguments.Values("SCRIPT")) {
    absl::StatusOr<script::Script> script = ReadScript(path);
    if (!script.ok()) return refuse(script.status());
    scripts.push_back(*std::move(script));
  }
  Target target(*library, databases, arguments.Value("--reset"));
  Runner runner(target, *settings, std::cout);
  for (const script::Script& script : scripts) {
    const absl::Status status = runner.Run(script);
    if (status.ok()) continue;
    std::cout.flush();
    Fail(std::string(status.message()));
    // Closing the database would wait for the call that is stuck in it.
    if (absl::IsDeadlineExceeded(status)) std::_Exit(kExitFailure);
    return kExitFailure;
  }
  return Conclude(runner.tally());
}

const Registration kRun({
    .name = "run",
    .summary = "Run call scripts and report where the answers differ",
    .example = "adamini run holds.calls --db fixtures",
    .options =
        {
            {"SCRIPT", "Call scripts or traces", Option::Kind::kValues, true},
            {"--db", "The database, as [DBID=]LOCATION; may be repeated", Option::Kind::kValues},
            {"--dbid", "Database ID of calls that name none"},
            {"--library", "Call this link library, such as the vendor's libadalnkx.so"},
            {"--interface", "acb, acbx or both (the default)"},
            {"--case", "Run only the cases whose name contains this text"},
            {"--reset", "Shell command that restores a database which adamini cannot reset"},
            {"--timeout", "Seconds that a call may take (default 30)"},
        },
    .run = Run,
});

}  // namespace
}  // namespace adamini::tools
