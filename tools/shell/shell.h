#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/shell/shell_calls.h"
#include "tools/shell/shell_database.h"

namespace adamini::tools {

// Understands the lines of `adamini shell`; knows nothing of terminals.
class Shell {
 public:
  Shell(std::string location, unsigned dbid) : database_(std::move(location), dbid) {}
  // Closing first ends the waiting calls, whose threads `calls_` owns.
  ~Shell() { Close().IgnoreError(); }

  absl::Status Open() { return database_.OpenForLooking(); }
  absl::Status Close() { return database_.Close(); }

  void ExpectSuccess() { calls_.ExpectSuccess(); }

  // Appends the line's output, also when it fails.
  absl::Status Execute(std::string_view line, std::string& out);

  // The words that may follow `before` and begin with `start`.
  static std::vector<std::string> Complete(std::string_view before, std::string_view start);

  std::string Prompt() const { return (user_.empty() ? "adamini" : user_) + "> "; }
  bool done() const { return done_; }

 private:
  absl::StatusOr<std::string> Command(const std::vector<std::string_view>& words);

  ShellDatabase database_;
  ShellCalls calls_{database_};
  std::string user_;  // of calls that name none
  bool done_ = false;
};

}  // namespace adamini::tools
