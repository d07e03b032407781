// adamini strict: runs a program in strict mode, and makes its findings an exit status.
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <set>

#include "absl/strings/str_cat.h"
#include "api/control/strict_report.h"
#include "api/fixture/notes.h"
#include "api/records/text_input.h"
#include "tools/cli/subcommand.h"

namespace adamini::tools {
namespace {

namespace fs = std::filesystem;

// As the shell has them.
constexpr int kExitCannotRun = 126;
constexpr int kExitNotFound = 127;
constexpr int kExitSignalBase = 128;

// Returns 0 and the status of wait(), or why the program could not be started. The signals that
// would have been the program's are passed on, and stay blocked.
int RunToEnd(std::vector<std::string> words, int& status) {
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  sigset_t awaited;
  sigset_t original;
  sigemptyset(&awaited);
  for (const int signal : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2}) {
    sigaddset(&awaited, signal);
  }
  std::signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_BLOCK, &awaited, &original);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &original);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], nullptr, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) return error;

  while (waitpid(child, &status, WNOHANG) == 0) {
    siginfo_t info{};
    const int signal = sigwaitinfo(&awaited, &info);
    // The terminal's signals have reached the program already.
    if (signal > 0 && signal != SIGCHLD && info.si_code != SI_KERNEL) kill(child, signal);
  }
  return 0;
}

// Returns whether there were any.
bool PrintFindings(const std::string& directory) {
  const std::set<fs::path> reports(fs::directory_iterator(directory), {});
  if (reports.empty())
    api::PrintNote("the program opened no database of its own, so nothing was checked");
  bool found = false;
  for (const fs::path& report : reports) {
    const std::string name = report.filename();
    for (const std::string& finding : api::ReadStrictReport(report)) {
      Fail(absl::StrCat("strict: process ", name.substr(0, name.find('-')), ": ", finding));
      found = true;
    }
  }
  return found;
}

int DieBy(int signal) {
  // A core file of this process would replace the program's.
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  std::signal(signal, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  sigprocmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal);
  return kExitSignalBase + signal;
}

int Strict(const Arguments& arguments) {
  const std::vector<std::string> words = arguments.Values("PROGRAM");
  const char* given = std::getenv("TMPDIR");
  const fs::path parent = fs::absolute(given != nullptr && *given != 0 ? given : "/tmp");
  std::string directory = parent / "adamini-strict-XXXXXX";
  if (mkdtemp(directory.data()) == nullptr) {
    return Fail(
        absl::StrCat("cannot make a directory in ", parent.string(), ": ", std::strerror(errno)));
  }
  setenv(api::kStrictReportVariable, directory.c_str(), 1);
  int status = 0;
  const int error = RunToEnd(words, status);
  const bool found = error == 0 && PrintFindings(directory);
  std::error_code ignored;
  fs::remove_all(directory, ignored);
  if (error != 0) {
    return Fail(absl::StrCat("cannot run ", api::Quoted(words[0]), ": ", std::strerror(error)),
                error == ENOENT ? kExitNotFound : kExitCannotRun);
  }
  if (WIFSIGNALED(status)) return DieBy(WTERMSIG(status));
  return found && WEXITSTATUS(status) == 0 ? kExitFailure : WEXITSTATUS(status);
}

const Registration kStrict({
    .name = "strict",
    .summary = "Run a program with STRICT=ON, and fail if it or a child of it has a finding",
    .example = "ADAMINI_DB=fixtures adamini strict ./batch --month 2024-03",
    .options = {{"PROGRAM", "The program, and then its arguments", Option::Kind::kCommandLine,
                 true}},
    .run = Strict,
});

}  // namespace
}  // namespace adamini::tools
