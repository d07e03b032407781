// Does what its argument says to file 3 of the conformance fixtures, which ADAMINI_DB names.

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <thread>
#include <vector>

#include "api/include/adabas.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

// Users race for one record, so the trace is all that says in which order they got it.
void Race() {
  std::vector<std::thread> threads;
  for (const char* mark : {"T1", "T2", "T3"}) {
    threads.emplace_back([mark] {
      User user(1);
      for (int round = 0; round < 15; ++round) {
        user({.command = "A1", .file = 3, .isn = 1, .options = "H", .fb = "AA.", .rb = mark});
        std::this_thread::yield();
        user({.command = round % 3 == 0 ? "BT" : "ET"});
        user({.command = "L1", .file = 3, .isn = 1, .fb = "AA."});
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
}

// The buffer's memory is not there, so the process dies inside the call.
void Crash() {
  User(1)({.command = "L1", .file = 3, .isn = 1, .fb = "AA."});
  std::signal(SIGSEGV, [](int) { raise(SIGKILL); });
  CB_PAR acb = {.cb_cmd_code = {'L', '1'}, .cb_isn = 2, .cb_fmt_buf_lng = 3, .cb_rec_buf_lng = 2};
  acb.cb_file_nr = 3;
  adabas(&acb, "AA.", uintptr_t{16}, nullptr, nullptr, nullptr);
}

// As COBOL does, it states lengths for buffers that it leaves out.
void OmitBuffers() {
  CB_PAR acb = {
      .cb_cmd_code = {'E', 'T'}, .cb_fmt_buf_lng = 9, .cb_rec_buf_lng = 9, .cb_isn_buf_lng = 9};
  void* const wild = reinterpret_cast<void*>(16);
  adabas(&acb, wild, wild, wild, wild, wild);
}

void Fork() {
  User user(1);
  user({.command = "L1", .file = 3, .isn = 1, .fb = "AA."});
  if (fork() == 0) {
    user({.command = "L1", .file = 3, .isn = 2, .fb = "AA."});
    _exit(0);
  }
  wait(nullptr);
  user({.command = "L1", .file = 3, .isn = 3, .fb = "AA."});
}

}  // namespace
}  // namespace adamini::testing

int main(int argc, char** argv) {
  using namespace adamini::testing;  // NOLINT(google-build-using-namespace)
  const std::map<std::string, void (*)()> actions = {
      {"race", Race}, {"crash", Crash}, {"omit", OmitBuffers}, {"fork", Fork}};
  actions.at(argv[argc - 1])();
}
