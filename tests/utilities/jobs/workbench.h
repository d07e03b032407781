// A folder with a small database, in which tests run utilities as a user does.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace adamini::testing {

using Strings = std::vector<std::string>;
using Isns = std::vector<uint32_t>;

std::string Hex(std::string digits);  // blanks are ignored
// The records with their RDWs.
std::string Variable(const Strings& records);

class Workbench : public TempDir {
 public:
  // Makes the database "db". In physical order its file 1 has
  //   ISN  AA (DE,UQ)  AE (DE,NU)  AN (U)  MF (MU,DE,NU)
  //   4    D4          MILLER      40      X, A
  //   1    A1          ZORN        10
  //   7    G7                      70      B
  //   2    B2          ADAM        20      A
  void CreateDatabase() const;

  // In `command`, "@" stands for this folder and blanks separate the arguments, which the cards
  // follow. The test fails unless the exit status is `status`. Returns what was printed.
  std::string Run(int status, const std::string& command, const Strings& cards = {}) const;

  std::string Read(const std::string& name) const { return ReadFile(*this / name); }
  bool Exists(const std::string& name) const;
  std::string Export(int file = 1, const std::string& database = "db") const;
  // Through the call interface: L2, and S1.
  Isns PhysicalOrder(uint32_t file = 1, const std::string& database = "db") const;
  Isns Find(const std::string& search, const std::string& value, uint32_t file = 1) const;
};

}  // namespace adamini::testing

// Checks that `text` has `words`, and shows it if not.
#define CHECK_SAYS(text, words)                    \
  do {                                             \
    const auto said_ = std::string(text);          \
    INFO(said_);                                   \
    CHECK(said_.find(words) != std::string::npos); \
  } while (false)
