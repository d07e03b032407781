// Another program of this build, run with no shell.
#pragma once

#include <sys/types.h>

#include <cstdio>
#include <string>
#include <vector>

namespace adamini::bench {

// Failures throw.
class Child {
 public:
  // The first word names a program in this one's folder.
  explicit Child(std::vector<std::string> words);
  // Ends it, if it still runs.
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  // Of its standard output, without the line end.
  std::string ReadLine();
  // For its end, which must be a success.
  void Wait();

 private:
  std::string name_;
  pid_t pid_ = 0;
  std::FILE* output_ = nullptr;
};

}  // namespace adamini::bench
