#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "api/script/script.h"
#include "tools/run/library.h"

namespace adamini::tools {

// The databases that scripts run against, and what can be done to them between calls.
class Target {
 public:
  struct Database {
    unsigned dbid = 0;  // 0 answers every other ID
    std::string location;
  };

  // With no databases the library finds its own. `reset_command`, unless empty, is a shell
  // command that restores those that the control API cannot.
  Target(const Library& library, std::vector<Database> databases, std::string reset_command);
  ~Target() { Detach(); }
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;

  const Library& library() const { return library_; }

  // Whether the nucleus runs in this process, under our control.
  bool is_local() const { return is_local_; }

  // Whether the control API can reset the databases; known after the first Prepare.
  bool is_private() const { return is_private_; }
  bool can_restore() const { return is_private_ || !reset_command_.empty(); }

  // Makes the databases ready for a case: attached with these parameters and, if possible, fresh.
  absl::Status Prepare(const std::string& parameters);

  // After a case that may have changed the data. Private databases do not need it.
  absl::Status RunResetCommand();

  absl::Status MoveClock(const script::Step& step);

  // Ends the calls that still wait, if the databases are attached here.
  void Detach();

 private:
  absl::Status Attach(const std::string& parameters);

  const Library library_;
  const std::vector<Database> databases_;
  const std::string reset_command_;
  const bool is_local_;
  bool is_private_ = false;
  std::optional<std::string> parameters_;  // while attached
};

}  // namespace adamini::tools
