#include "bench/child.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "bench/comparison.h"

namespace adamini::bench {

Child::Child(std::vector<std::string> words) : name_(words.front()) {
  words.front() = std::filesystem::read_symlink("/proc/self/exe").replace_filename(name_);
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  int ends[2];
  Require(pipe2(ends, O_CLOEXEC) == 0, "cannot make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  const int error = posix_spawn(&pid_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  output_ = fdopen(ends[0], "r");
  Require(error == 0, "cannot start " + words.front());
}

Child::~Child() {
  if (pid_ != 0) {
    kill(pid_, SIGTERM);
    waitpid(pid_, nullptr, 0);
  }
  std::fclose(output_);
}

std::string Child::ReadLine() {
  std::string line;
  for (int c = std::fgetc(output_); c != '\n'; c = std::fgetc(output_)) {
    Require(c != EOF, name_ + " gave no answer");
    line += static_cast<char>(c);
  }
  return line;
}

void Child::Wait() {
  while (std::fgetc(output_) != EOF) continue;
  int status = 0;
  waitpid(pid_, &status, 0);
  pid_ = 0;
  Require(status == 0, name_ + " failed");
}

}  // namespace adamini::bench
