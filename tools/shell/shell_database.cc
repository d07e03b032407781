#include "tools/shell/shell_database.h"

#include <utility>

#include "api/include/adamini.h"
#include "api/link/router.h"
#include "storage/error.h"

namespace adamini::tools {

ShellDatabase::ShellDatabase(std::string location, unsigned dbid)
    : location_(std::move(location)), dbid_(dbid) {}

absl::Status ShellDatabase::OpenForLooking() {
  if (!attached_.empty()) return {};
  return Attach(storage::Store::IsDatabase(location_) ? "scratch:" + location_ : location_);
}

absl::Status ShellDatabase::Attach(const std::string& location) {
  if (!attached_.empty() && attached_ == location) return {};
  RETURN_IF_FAILED(Close());
  if (adamini_attach(dbid_, location.c_str(), nullptr) != 0) {
    return absl::UnavailableError(adamini_last_error());
  }
  attached_ = location;
  return {};
}

absl::Status ShellDatabase::Close() {
  if (std::exchange(attached_, "").empty() || adamini_detach(dbid_) == 0) return {};
  return absl::UnknownError(adamini_last_error());
}

absl::StatusOr<std::string> ShellDatabase::Look(const View& view) {
  if (is_remote()) {
    return absl::FailedPreconditionError(
        "a served database takes calls, but cannot be looked into");
  }
  RETURN_IF_FAILED(OpenForLooking());
  const absl::StatusOr<api::Route> route = api::Router::Instance().Find(dbid_);
  RETURN_IF_FAILED(route.status());
  try {
    nucleus::Administration administration(route->local->nucleus());
    // Caught in its scope, a damaged block does not stop the nucleus.
    try {
      return view(administration);
    } catch (const storage::Error& error) {
      return absl::DataLossError(error.what());
    }
  } catch (const storage::Error& error) {
    return absl::UnavailableError(error.what());
  }
}

}  // namespace adamini::tools
