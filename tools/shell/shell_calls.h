#pragma once

#include <map>
#include <memory>
#include <string>

#include "api/script/script.h"
#include "tools/run/background_call.h"
#include "tools/run/script_user.h"
#include "tools/shell/shell_database.h"

namespace adamini::tools {

// The users of a shell and their calls. One who waits for a record does not stop the others.
class ShellCalls {
 public:
  // `database` must outlive this.
  explicit ShellCalls(ShellDatabase& database) : database_(database) {}

  // From now on a call that states no response is expected to give 0, as in a script.
  void ExpectSuccess() { expects_success_ = true; }

  // Appends what came of the step, and of the waiting calls that have ended. Fails if the step
  // cannot be performed, or states an expectation that is not met.
  absl::Status Perform(const script::Step& step, std::string& out);

 private:
  struct Caller {
    ScriptUser user;
    script::Fields sent;
    std::unique_ptr<BackgroundCall> call;  // until its outcome has been shown
    std::optional<Outcome> outcome;        // of the last call that has ended
    bool unchecked = false;                // that call had waited, and no `resume` has followed
  };

  absl::Status Start(const script::Step& step, Caller& caller);
  absl::Status Collect(const std::string& heading, Caller& caller, std::string& out);
  absl::Status Play(const script::Step& step, std::string& out);

  ShellDatabase& database_;
  std::map<std::string, Caller> callers_;
  bool expects_success_ = false;
};

}  // namespace adamini::tools
