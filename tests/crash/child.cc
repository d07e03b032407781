#include "tests/crash/child.h"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <stdexcept>

namespace adamini::crash {
namespace {

constexpr unsigned kHangSeconds = 120;

// An exception must not unwind into the child's copy of the test runner.
int RunBody(const std::function<int()>& body) noexcept { return body(); }

}  // namespace

pid_t StartChild(const std::function<int()>& body) {
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot fork");
  if (child > 0) return child;
  for (int handled_by_catch : {SIGSEGV, SIGABRT, SIGFPE, SIGILL})
    std::signal(handled_by_catch, SIG_DFL);
  alarm(kHangSeconds);
  _exit(RunBody(body));
}

int AwaitChild(pid_t child) {
  int status = 0;
  if (waitpid(child, &status, 0) != child) throw std::runtime_error("cannot wait for a child");
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace adamini::crash
