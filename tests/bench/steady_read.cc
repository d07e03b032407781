// Once warm, a read makes no allocation and no system call. A thread of its own counts the first,
// and has the kernel trap the second.
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "adamini.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tools/bench/command.h"

namespace {

using adamini::tools::bench::Command;

constexpr int kSkipped = 77;
constexpr unsigned kDbid = 1;
constexpr uint32_t kRecords = 1000;
constexpr int kNotYet = -1;
constexpr int kNoFilter = -2;

thread_local bool counting = false;
std::atomic<int> allocations = 0;
std::atomic<int> failed_calls = 0;
std::atomic<int> trapped = kNotYet;

void Count() {
  if (counting) ++allocations;
}

}  // namespace

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
// A sanitizer allocates and makes system calls of its own.
constexpr bool kSanitized = true;
#else
constexpr bool kSanitized = false;
#pragma GCC visibility push(default)
extern "C" {
void* __libc_malloc(size_t);
void* __libc_calloc(size_t, size_t);
void* __libc_realloc(void*, size_t);
void* malloc(size_t size) noexcept { return Count(), __libc_malloc(size); }
void* calloc(size_t count, size_t size) noexcept { return Count(), __libc_calloc(count, size); }
void* realloc(void* old, size_t size) noexcept { return Count(), __libc_realloc(old, size); }
}
#pragma GCC visibility pop
#endif

namespace {

// The clock is allowed, because some virtual machines cannot read it without the kernel.
bool TrapSystemCalls() {
  sock_filter filter[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit, 2, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clock_gettime, 1, 0),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };
  const sock_fprog program{static_cast<unsigned short>(std::size(filter)), filter};
  struct sigaction action {};
  action.sa_flags = SA_SIGINFO;
  action.sa_sigaction = [](int, siginfo_t* info, void*) {
    trapped = info->si_syscall;
    syscall(SYS_exit, 0);
  };
  return sigaction(SIGSYS, &action, nullptr) == 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

Command Prepare(std::string_view code, std::string_view id, std::string_view options,
                std::string_view format) {
  return Command({.code = code,
                  .dbid = kDbid,
                  .file = 1,
                  .id = id,
                  .options = options,
                  .additions1 = code == "L3" ? "AA" : "",
                  .format = format,
                  .search = code == "S1" ? "AA." : "",
                  .record_size = 100,
                  .value_size = 4,
                  .isn_size = 36});
}

// Ends with one allocation and one system call of its own, to show that both are seen.
void ReadSteadily() {
  Command reads[] = {
      Prepare("L1", "", "", "AA,AB."),       Prepare("L1", "WIDE", "", "AB,6,U,MFC,MF1-N,AA,0."),
      Prepare("L2", "PHYS", "", "AA."),      Prepare("L2", "MANY", "M", "AB."),
      Prepare("L3", "LOGI", " A", "AA,AB."), Prepare("S1", "", "", "AA,AB.")};
  const auto read = [&](uint32_t step) {
    for (Command& command : reads) {
      std::snprintf(command.value.data(), command.value.size() + 1, "%04u", step * 7 % kRecords);
      const bool by_isn = command.block.cb_cmd_code[1] == '1';
      if (command.Call(by_isn ? step * 7 % kRecords + 1 : 0) != 0) ++failed_calls;
    }
  };
  constexpr uint32_t kWarmUp = 150;
  for (uint32_t step = 0; step < kWarmUp; ++step) read(step);
  if (!TrapSystemCalls()) {
    trapped = kNoFilter;
    return;
  }
  counting = true;
  for (uint32_t step = kWarmUp; step < 3 * kWarmUp; ++step) read(step);
  [[maybe_unused]] void* volatile own = std::malloc(1);
  syscall(SYS_getppid);
}

int Check() {
  const adamini::testing::TempDir folder;
  std::string records = "AA,AB,MF1,MF2\n";
  for (uint32_t i = 0; i < kRecords; ++i) {
    records += std::to_string(10000 + i).substr(1) + "," + std::to_string(i) + ",ENG,FRE\n";
  }
  folder.Write("fixture/1.fdt", "1,AA,4,A,DE,UQ\n1,AB,4,P\n1,MF,3,A,MU\n");
  folder.Write("fixture/1.csv", records);
  const std::string directory = folder / "db";
  std::fputs(adamini::testing::RunAdamini({"create", directory, "--from", folder / "fixture"})
                 .output.c_str(),
             stdout);
  if (adamini_attach(kDbid, directory.c_str(), nullptr) != 0)
    return std::puts(adamini_last_error()), 1;

  std::thread(ReadSteadily).join();
  if (trapped == kNoFilter)
    return std::puts("Skipped: the kernel filters no system calls."), kSkipped;
  std::printf("failed calls: %d; allocations: %d, expected 1; first system call: %d, expected %d\n",
              failed_calls.load(), allocations.load(), trapped.load(), SYS_getppid);
  return failed_calls == 0 && allocations == 1 && trapped == SYS_getppid ? 0 : 1;
}

}  // namespace

// The reader may have died within a call, so the library is not shut down.
int main() {
  if (kSanitized) return std::puts("Skipped: built with a sanitizer."), kSkipped;
  const int status = Check();
  std::fflush(stdout);
  std::_Exit(status);
}
