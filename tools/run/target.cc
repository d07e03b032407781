#include "tools/run/target.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "api/adatcp/address.h"
#include "fdt/response.h"

namespace adamini::tools {
namespace {

bool IsRemote(const Target::Database& database) {
  return api::adatcp::IsAddress(database.location);
}

}  // namespace

Target::Target(const Library& library, std::vector<Database> databases, std::string reset_command)
    : library_(library),
      databases_(std::move(databases)),
      reset_command_(std::move(reset_command)),
      is_local_(!databases_.empty() && std::ranges::none_of(databases_, IsRemote)) {}

absl::Status Target::RunResetCommand() {
  if (is_private_ || reset_command_.empty()) return {};
  Detach();
  if (std::system(reset_command_.c_str()) == 0) return {};
  return absl::UnknownError("the --reset command failed");
}

absl::Status Target::Prepare(const std::string& parameters) {
  if (parameters_ != parameters) RETURN_IF_FAILED(Attach(parameters));
  is_private_ = is_local_ && std::ranges::all_of(databases_, [this](const Database& database) {
                  return library_.reset(database.dbid) == 0;
                });
  return {};
}

absl::Status Target::Attach(const std::string& parameters) {
  Detach();
  parameters_ = parameters;
  for (const Database& database : databases_) {
    if (library_.attach(database.dbid, database.location.c_str(), parameters.c_str()) != 0) {
      const absl::Status status = absl::UnavailableError(library_.last_error());
      Detach();
      return status;
    }
  }
  return {};
}

absl::Status Target::MoveClock(const script::Step& step) {
  const bool absolute = step.kind == script::Step::Kind::kSetClock;
  for (const Database& database : databases_) {
    if ((absolute ? library_.clock_set : library_.clock_advance)(database.dbid,
                                                                 step.microseconds) != 0) {
      return absl::UnknownError(library_.last_error());
    }
  }
  return {};
}

void Target::Detach() {
  if (!std::exchange(parameters_, std::nullopt)) return;
  for (const Database& database : databases_) {
    // A case may leave a transaction open, of which detaching alone would warn.
    if (is_private_) library_.reset(database.dbid);
    library_.detach(database.dbid);
  }
}

}  // namespace adamini::tools
