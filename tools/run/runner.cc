#include "tools/run/runner.h"

#include <algorithm>
#include <ostream>

#include "fdt/response.h"

namespace adamini::tools {
namespace {

using script::Case;
using script::Interface;
using script::Step;

// Even when backed out these leave their mark: a higher ISN, a moved record, a checkpoint.
constexpr std::string_view kChangingCommands[] = {"A1", "A4", "C1", "C3", "E1",
                                                  "E4", "MC", "N1", "N2"};

bool ChangesDatabase(const Step& step) {
  const std::string_view command = step.call.Bytes(script::Field::kCmd);
  const bool leaves_user_data = step.call.Bytes(script::Field::kOp2) == "E" ||
                                (command == "OP" && step.call.Has(script::Field::kAdd1));
  return leaves_user_data || std::ranges::count(kChangingCommands, command) > 0;
}

bool MovesClock(const Step& step) {
  return step.kind == Step::Kind::kSetClock || step.kind == Step::Kind::kAdvanceClock;
}

bool LeavesInterfaceOpen(const Step& step) {
  return (step.kind == Step::Kind::kCall || step.kind == Step::Kind::kAgain) && !step.via;
}

std::string Where(const script::Script& script, int line) {
  return script.name + ":" + std::to_string(line) + ": ";
}

}  // namespace

absl::Status Runner::Run(const script::Script& script) {
  for (const Case& test : script.cases) {
    if (test.name.find(settings_.name_part) == std::string::npos) continue;
    if (const absl::Status status = RunCase(script, test); !status.ok()) {
      return absl::Status(status.code(), Where(script, test.line) + std::string(status.message()));
    }
  }
  return {};
}

std::vector<Interface> Runner::InterfacesFor(const Case& test) const {
  std::vector<Interface> interfaces = settings_.interfaces;
  if (test.only) std::erase_if(interfaces, [&](Interface each) { return each != *test.only; });
  if (interfaces.size() > 1 && std::ranges::none_of(test.steps, LeavesInterfaceOpen))
    interfaces.resize(1);
  return interfaces;
}

absl::Status Runner::RunCase(const script::Script& script, const Case& test) {
  const std::vector<Interface> interfaces = InterfacesFor(test);
  if (!target_.is_local() &&
      (!test.parameters.empty() || std::ranges::any_of(test.steps, MovesClock))) {
    Skip(script, test, interfaces.size(),
         "it sets parameters or the clock of a nucleus in this process");
    return {};
  }
  const bool changes = std::ranges::any_of(test.steps, ChangesDatabase);
  for (const Interface interface : interfaces) {
    RETURN_IF_FAILED(target_.Prepare(test.parameters));
    const bool lasts = changes && !target_.can_restore();
    if (lasts && !test.name.empty()) {
      Skip(script, test, interfaces.size(),
           "it changes a database that cannot be reset; see --reset");
      break;
    }
    RETURN_IF_FAILED(Play(script, test, interface));
    if (changes) RETURN_IF_FAILED(target_.RunResetCommand());
    if (lasts) break;
  }
  return {};
}

absl::Status Runner::Play(const script::Script& script, const Case& test, Interface interface) {
  CallSettings calls = settings_.calls;
  calls.interface = interface;
  CaseRun run(target_, calls);
  bool passed = true;
  for (const Step& step : test.steps) {
    const std::vector<std::string> differences = run.Perform(step);
    passed = differences.empty();
    if (passed) continue;
    report_ << Where(script, step.line) << "FAILED (" << NameOf(step.via.value_or(interface)) << ")"
            << (test.name.empty() ? "" : " ") << test.name << "\n";
    for (const std::string& difference : differences) report_ << "  " << difference << "\n";
    report_.flush();
    break;
  }
  ++(passed ? tally_.passed : tally_.failed);
  return run.Finish() ? absl::OkStatus() : absl::DeadlineExceededError("a call never returned");
}

void Runner::Skip(const script::Script& script, const Case& test, size_t runs,
                  std::string_view why) {
  if (runs == 0) return;
  tally_.skipped += static_cast<int>(runs);
  report_ << Where(script, test.line) << "skipped " << test.name << ": " << why << "\n";
}

}  // namespace adamini::tools
