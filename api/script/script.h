// A call script, as docs/call-scripts.md describes it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/script/fields.h"

namespace adamini::script {

// The first line of every script.
inline constexpr std::string_view kHeader = "adamini-script 1";

inline constexpr size_t kAdabasIdLength = 32;

struct Step {
  enum class Kind {
    kCall,
    kAgain,   // an earlier call, with the control block that it returned
    kResume,  // the end of the call in which the user waits
    kIdentify,
    kSetClock,
    kAdvanceClock,
  };

  Kind kind = Kind::kCall;
  int line = 0;
  std::string user;  // "" for the user without a name

  Fields call;                   // kAgain: what differs from the earlier call
  std::string earlier_command;   // kAgain: the code of that call, or "" for the latest
  std::optional<Interface> via;  // overrides the interface of the run
  Fields expected;               // with no `rsp`, response 0 is expected
  bool waits = false;            // the call is expected not to return yet

  std::string adabas_id;     // kIdentify
  int64_t microseconds = 0;  // since 1970 UTC, or to advance by
};

// Steps that start from a fresh database.
struct Case {
  std::string name;  // "" for the steps before the first `case`
  int line = 0;
  std::optional<Interface> only;
  std::string parameters;  // as in ADAMINI_PARAMS
  std::vector<Step> steps;
};

struct Script {
  std::string name;  // for messages
  std::vector<Case> cases;
};

}  // namespace adamini::script
