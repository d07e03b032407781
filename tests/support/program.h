// Runs the adamini program of this build.
#pragma once

#include <string>
#include <vector>

namespace adamini::testing {

struct ProgramResult {
  int status = 0;      // The exit status, or 128 plus the signal that ended the program.
  std::string output;  // Standard output and standard error, as they came.
};

// Where the program is. A test that uses it needs add_dependencies(<test> adamini).
std::string ProgramPath();

// Runs it with no shell and no input, and waits for its end.
ProgramResult RunAdamini(const std::vector<std::string>& arguments);

}  // namespace adamini::testing
