// The control API: snapshots, fault rules and hyperexits.
#include "api/control/control_call.h"
#include "api/control/hyper_exits.h"
#include "api/include/adamini.h"
#include "api/trace/trace.h"

using namespace adamini::api;  // NOLINT(google-build-using-namespace): these symbols are global

int adamini_snapshot(unsigned dbid, const char* name) {
  return RunControl(__func__, dbid, [&](Database& database) {
    return name == nullptr ? IsNull("name") : database.TakeSnapshot(name);
  });
}

int adamini_restore(unsigned dbid, const char* name) {
  return RunControl(__func__, dbid, [&](Database& database) {
    adamini::trace::NoteUnreplayable("adamini_restore");
    return name == nullptr ? IsNull("name") : database.Restore(name);
  });
}

int adamini_add_faults(unsigned dbid, const char* rules) {
  return RunControl(__func__, dbid, [&](Database& database) {
    adamini::trace::NoteUnreplayable("adamini_add_faults");
    if (rules == nullptr) return IsNull("rules");
    const absl::StatusOr<std::vector<FaultRule>> parsed = ParseFaultRules(rules);
    if (parsed.ok()) database.AddFaults(*parsed);
    return parsed.status();
  });
}

int adamini_set_hyper_exit(unsigned number, adamini_hyper_exit function, void* context) {
  return RunControl(__func__, [&] {
    if (number == 0 || number > UINT8_MAX) {
      return absl::InvalidArgumentError("hyperexits are numbered from 1 to 255");
    }
    SetHyperExit(number, function, context);
    return absl::OkStatus();
  });
}
