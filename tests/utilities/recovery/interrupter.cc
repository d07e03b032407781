// Preloaded into the program, it interrupts the nth call that makes something last.
// INTERRUPT is "kill <n>", which strikes just before the call, or "fail <n>", which gives EIO.
// It says "interrupted" on standard error when it has.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string_view>

namespace {

bool Interrupts() {
  static long calls = 0;
  const char* order = std::getenv("INTERRUPT");
  if (order == nullptr || ++calls != std::strtol(order + sizeof "kill", nullptr, 10)) return false;
  constexpr std::string_view kNotice = "interrupted\n";
  if (write(STDERR_FILENO, kNotice.data(), kNotice.size()) < 0 || order[0] == 'k') raise(SIGKILL);
  errno = EIO;
  return true;
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

// The disk has nothing to fear from a kill, so nothing is synced.
int fsync(int /*descriptor*/) { return Interrupts() ? -1 : 0; }
int fdatasync(int /*descriptor*/) { return Interrupts() ? -1 : 0; }

int rename(const char* from, const char* to) noexcept {
  return Interrupts() ? -1
                      : static_cast<int>(syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0));
}

}  // extern "C"
#pragma GCC visibility pop
