// adamini create: a database directory, empty or from a fixture folder.
#include <csignal>

#include "absl/strings/str_format.h"
#include "api/database/location.h"
#include "api/fixture/fixture.h"
#include "tools/cli/subcommand.h"
#include "tools/data/load_display.h"

namespace adamini::tools {
namespace {

volatile std::sig_atomic_t caught_signal = 0;

// So that the half-made directory can be removed. A second signal ends the program at once.
void DeferSignals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { caught_signal = signal; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, SIG_IGN) != SIG_IGN) sigaction(signal, &action, nullptr);
  }
}

absl::Status Load(const std::string& fixture, nucleus::Nucleus& nucleus, uint64_t& records) {
  LoadDisplay display;
  api::LoadObserver observer = display.observer();
  observer.interrupted = [] { return caught_signal != 0; };
  RETURN_IF_FAILED(api::LoadFixture(fixture, nucleus, observer));
  records = display.records();
  return observer.interrupted() ? absl::CancelledError("interrupted") : absl::OkStatus();
}

int Create(const Arguments& arguments) {
  const absl::StatusOr<nucleus::Parameters> parameters = api::ReadParameters();
  if (!parameters.ok()) return Fail(std::string(parameters.status().message()));
  DeferSignals();
  uint64_t records = 0;
  const absl::Status status =
      api::CreateDatabase(arguments.Value("DIR"), *parameters, [&](nucleus::Nucleus& nucleus) {
        return arguments.Has("--from") ? Load(arguments.Value("--from"), nucleus, records)
                                       : absl::OkStatus();
      });
  if (absl::IsCancelled(status)) std::raise(caught_signal);
  if (!status.ok()) return Fail(std::string(status.message()));
  absl::PrintF("Created %s with %d record%s.\n", arguments.Value("DIR"), records,
               records == 1 ? "" : "s");
  return kExitSuccess;
}

const Registration kCreate({
    .name = "create",
    .summary = "Make a database directory, from a fixture folder or empty",
    .example = "adamini create db --from fixtures/personnel",
    .options = {{"DIR", "A new or empty directory", Option::Kind::kValue, true},
                {"--from", "A folder of definitions and records"}},
    .run = Create,
});

}  // namespace
}  // namespace adamini::tools
