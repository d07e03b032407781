// adamini create: a database directory, empty or from a fixture folder.
#include "absl/strings/str_format.h"
#include "api/database/location.h"
#include "api/fixture/fixture.h"
#include "tools/cli/subcommand.h"
#include "tools/data/load_display.h"

namespace adamini::tools {
namespace {

int Create(const Arguments& arguments) {
  const absl::StatusOr<nucleus::Parameters> parameters = api::ReadParameters();
  if (!parameters.ok()) return Fail(std::string(parameters.status().message()));
  uint64_t records = 0;
  const absl::Status status =
      api::CreateDatabase(arguments.Value("DIR"), *parameters, [&](nucleus::Nucleus& nucleus) {
        if (!arguments.Has("--from")) return absl::OkStatus();
        LoadDisplay display;
        absl::Status loaded =
            api::LoadFixture(arguments.Value("--from"), nucleus, display.observer());
        records = display.records();
        return loaded;
      });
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
