// `adamini serve` on a free port of loopback.
#pragma once

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>
#include <string>
#include <utility>

#include "tests/support/program.h"

namespace adamini::testing {

class ServerProcess {
 public:
  explicit ServerProcess(const std::string& location, const std::string& parameters = "SYNC=OFF") {
    const std::string program = ProgramPath();
    int ends[2];
    if (pipe(ends) != 0) throw std::runtime_error("cannot make a pipe");
    process_ = fork();
    if (process_ == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      dup2(ends[1], STDOUT_FILENO);
      execl(program.c_str(), program.c_str(), "serve", location.c_str(), "--port", "0", "--params",
            parameters.c_str(), nullptr);
      _exit(127);
    }
    close(ends[1]);
    for (char c = 0; read(ends[0], &c, 1) == 1 && c != '\n';) address_ += c;
    close(ends[0]);
    if (address_.empty()) throw std::runtime_error("the server did not start");
  }

  ~ServerProcess() { End(SIGKILL); }
  ServerProcess(const ServerProcess&) = delete;
  ServerProcess& operator=(const ServerProcess&) = delete;

  const std::string& address() const { return address_; }

  // Returns the status as waitpid gives it.
  int End(int signal) {
    int status = -1;
    if (process_ > 0 && kill(process_, signal) == 0)
      waitpid(std::exchange(process_, 0), &status, 0);
    return status;
  }

 private:
  pid_t process_ = 0;
  std::string address_;
};

}  // namespace adamini::testing
