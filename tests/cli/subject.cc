// A program for the tests to run: it takes the steps that its arguments name, ignores every
// response, and returns 0.
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <functional>
#include <map>
#include <string>

#include "adamini.h"
#include "tests/support/user.h"

int main(int argc, char** argv) {
  using adamini::testing::Cid;
  adamini::testing::User user(1);
  const std::map<std::string, std::function<void()>> steps = {
      {"add", [&] { user({.command = "N1", .file = 1, .fb = "."}); }},
      {"commit", [&] { user({.command = "ET"}); }},
      {"change-format",
       [&] {
         for (const char* format : {"AA.", "AA,2."}) {
           user({.command = "L1", .file = 1, .isn = 1, .cid = Cid("SAME"), .fb = format});
         }
       }},
      {"reset", [] { adamini_reset(1); }},
      {"detach", [] { adamini_detach(1); }},
      // The child takes the remaining steps, and then the parent does.
      {"fork",
       [] {
         if (fork() != 0) wait(nullptr);
       }},
      {"fork-idle", [] { fork() == 0 ? std::exit(0) : void(wait(nullptr)); }},
      {"_exit", [] { _exit(0); }},
  };
  for (int i = 1; i < argc; ++i) steps.at(argv[i])();
}
