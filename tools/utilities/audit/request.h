// ADASEL's selection language.
//
//   cards   = {option} request {[END] request} END
//   option  = TEST | NOUSERABEND | FDTINPUT | CODE=code | PASSWORD=password | SET GLOBALS
//   {name=value} request = SELECT (kind [RECORDS] [FROM] FILE n | (ETCMD | C5) [FROM USER ['id']])
//             [STARTING [FROM] time] [ENDING [AT] time] [WITH condition] action {action}
//   action  = DISPLAY (ALL | item [HEX] | NOHEADER)... | OUTPUT [WITH LOGINFO] TO EXPAn | SKIP n
//           | NEWPAGE | IF condition THEN block [ELSE block]
//   block   = action | DO action {action} DOEND
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/audit/condition.h"

namespace adamini::tools {

struct Action {
  enum class Kind : uint8_t { kDisplay, kOutput, kSkip, kIf };

  Kind kind = Kind::kDisplay;
  std::vector<Item> items;
  bool header = true;
  std::string output;  // "EXPA1"
  bool log_info = false;
  uint32_t lines = 0;
  Condition condition;
  std::vector<Action> then;
  std::vector<Action> otherwise;
};

struct Request {
  enum Wanted : uint8_t {
    kAdded = 1,
    kBeforeUpdate = 2,
    kAfterUpdate = 4,
    kDeleted = 8,
    kTransactionEnds = 16,
    kUserData = 32,
  };

  uint8_t wanted = 0;
  uint32_t file = 0;
  int64_t from = INT64_MIN;  // microseconds since 1970 UTC, both included
  int64_t until = INT64_MAX;
  Condition condition;
  std::vector<Action> actions;
};

struct SelectionOptions {
  bool test = false;
  bool fdt_input = false;
  Statement secrets;  // CODE and PASSWORD
};

struct Selection {
  std::vector<Request> requests;
  std::set<std::string> outputs;
};

// The definition of a file, which must outlive the selection.
using FdtSource = std::function<absl::StatusOr<const fdt::Fdt*>(uint32_t file)>;

// The options say where the definitions come from, which the requests need.
absl::StatusOr<SelectionOptions> ParseSelectionOptions(Tokens& tokens);
absl::StatusOr<Selection> ParseSelection(Tokens& tokens, const FdtSource& fdt_of);

}  // namespace adamini::tools
