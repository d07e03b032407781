// How a utility describes itself to the frame, which reads its cards and DD statements, runs it,
// names its outputs and sets the return code.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "tools/cli/subcommand.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/job.h"
#include "tools/utilities/frame/syntax.h"

namespace adamini::tools {

struct Utility {
  std::string_view name;  // "ADALOD"; its files are in sequential/dd_table.cc
  std::string summary;
  std::string example;
  // None if the cards are a language of their own, which `run` then reads from Job::cards.
  std::vector<FunctionSyntax> functions;
  // An exception fails the run as a bad status does.
  absl::Status (*run)(Job& job, const Statement& statement) = nullptr;
  // Instead of `run`, for a utility that does several functions in one run.
  absl::Status (*run_several)(Job& job, const std::vector<Statement>& statements) = nullptr;
  bool handles_test = false;  // otherwise TEST ends the run once the cards are checked
  bool json_report = false;   // it takes --json, which silences the report but for Verbatim
};

// Is told of each run that has succeeded, once its outputs have their names and its database is
// closed. `start` is in microseconds since 1970. A failure becomes a warning of the run.
using RunObserver = absl::Status (*)(const Utility& utility, const Job& job,
                                     const std::vector<Statement>& statements, int64_t start);

// A constant of this type, at namespace scope, sets the program's one observer.
struct RunObservation {
  explicit RunObservation(RunObserver observer);
};

// One run from its command line to its return code. A failure is explained on standard error.
ReturnCode RunUtility(const Utility& utility, const Arguments& arguments);

Subcommand SubcommandOf(const Utility& utility, int (*run)(const Arguments&));

// At namespace scope, `const Registration kRegistration(UtilityCommand<Describe>());` adds the
// utility to the program.
template <Utility (*Describe)()>
Subcommand UtilityCommand() {
  return SubcommandOf(Describe(), [](const Arguments& arguments) {
    return static_cast<int>(RunUtility(Describe(), arguments));
  });
}

}  // namespace adamini::tools
