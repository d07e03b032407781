#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "api/script/script.h"
#include "tools/run/background_call.h"
#include "tools/run/script_user.h"
#include "tools/run/target.h"

namespace adamini::tools {

struct CallSettings {
  unsigned dbid = 1;  // of calls that name none
  script::Interface interface = script::Interface::kAcbx;
  std::chrono::milliseconds timeout = std::chrono::seconds(30);
};

// The users of one case, step by step. `target` must outlive it.
class CaseRun {
 public:
  CaseRun(Target& target, const CallSettings& settings) : target_(target), settings_(settings) {}

  // Returns what was not as the step expects.
  std::vector<std::string> Perform(const script::Step& step);

  // Ends every session without committing. False if a call still has not returned.
  bool Finish();

 private:
  struct Player {
    ScriptUser user;
    std::unique_ptr<BackgroundCall> call;  // while it has not returned
    // The databases where it may have a session, and the Additions 5 that it has used there.
    std::map<uint64_t, std::set<std::string>> format_ids;
  };

  absl::Status Start(const script::Step& step, Player& player);
  std::vector<std::string> Await(const script::Step& step, Player& player);
  void CloseSessions(Player& player);

  Target& target_;
  const CallSettings settings_;
  std::map<std::string, Player> players_;
};

}  // namespace adamini::tools
