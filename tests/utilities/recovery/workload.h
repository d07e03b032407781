// Seeded random work of three users, with overlapping transactions.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/paths.h"
#include "tests/support/seed.h"
#include "tests/support/user.h"

namespace adamini::testing {

// Writes the definitions of the workload's files 1 and 2, and returns their folder.
std::string WriteWorkloadFixture(const TempDir& folder);

// Adds, updates, deletes, edits large objects, commits with and without ET data, and backs out.
// It leaves its last transactions open.
class Workload {
 public:
  Workload(unsigned dbid, Random& random);

  void Run(int steps);
  void CommitAll();

 private:
  void Step(User& user);
  void Store(User& user, bool adds, uint32_t file, uint32_t isn);
  std::string Letters(size_t size);

  Random& random_;
  std::vector<User> users_;
};

}  // namespace adamini::testing
