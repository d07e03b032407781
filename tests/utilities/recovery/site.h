// A database that keeps its logs, and the utilities run on it as a user runs them.
#pragma once

#include <string>
#include <vector>

#include "tests/support/program.h"
#include "tests/utilities/recovery/workload.h"

namespace adamini::testing {

class Site;

// The records in ISN order, the entries of each descriptor and the ET data, read through calls.
std::string StateOf(const std::string& directory);

// Whether the database passes `verify` and has that state. States are long, so none is printed.
bool Has(const Site& site, const std::string& database, const std::string& state);

bool Says(const ProgramResult& result, const char* text);

class Site {
 public:
  // `name` is a folder for all its files. A busy site has had a session, which ended with BASE.
  explicit Site(const std::string& name = "site", bool busy = true);

  std::string operator/(const std::string& name) const { return root_ + "/" + name; }
  const std::string& db() const { return db_; }
  Random& random() { return random_; }

  // One session. With a name, all users commit at its end, and that checkpoint follows.
  void Work(const std::string& checkpoint = "");

  // An argument "NAME:file" is a DD statement for a file of the site; the others are cards.
  ProgramResult Try(const std::string& utility, const std::string& database,
                    const std::vector<std::string>& arguments) const;
  // Requires that return code.
  ProgramResult Run(const std::string& utility, const std::string& database,
                    const std::vector<std::string>& arguments, int code = 0) const;
  // Requires a failure that says `reason`, and the database's data file untouched.
  void Refuses(const std::string& utility, const std::string& database,
               const std::vector<std::string>& arguments, const char* reason) const;

  // Moves the closed logs into one file.
  void CopyLogs(const std::string& name) const;
  void Write(const std::string& name, const std::string& content) const;

 private:
  TempDir folder_;
  std::string name_;
  std::string root_;
  std::string db_;
  Random random_;
};

}  // namespace adamini::testing
