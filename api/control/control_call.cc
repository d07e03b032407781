#include "api/control/control_call.h"

#include "absl/strings/cord.h"
#include "api/link/caller.h"

namespace adamini::api {
namespace {

using fdt::Rsp;

constexpr char kResponsePayload[] = "adamini/response";

Rsp ResponseFor(absl::StatusCode code) {
  switch (code) {
    case absl::StatusCode::kOk:
      return Rsp::kOk;
    case absl::StatusCode::kUnavailable:
      return Rsp::kNotActive;
    case absl::StatusCode::kAlreadyExists:
      return Rsp::kUnavailable;
    case absl::StatusCode::kPermissionDenied:
      return Rsp::kSecurity;
    case absl::StatusCode::kAborted:
      return Rsp::kBackedOut;
    default:
      return Rsp::kInvalidCommand;
  }
}

}  // namespace

int RunControl(const char* function, const std::function<absl::Status()>& work) {
  absl::Status status;
  try {
    status = work();
  } catch (const std::exception& error) {
    status = absl::UnavailableError(error.what());
  }
  LastError& error = Caller::OfThisThread().error;
  error.Clear();
  if (!status.ok()) error.Set(nucleus::Words(function, ": ", status));
  if (const auto response = status.GetPayload(kResponsePayload))
    return std::stoi(std::string(*response));
  return static_cast<int>(ResponseFor(status.code()));
}

int RunControl(const char* function, unsigned dbid,
               const std::function<absl::Status(Database&)>& work) {
  return RunControl(function, [&] {
    const absl::StatusOr<Route> route = Router::Instance().Find(dbid);
    if (!route.ok()) return absl::UnavailableError(route.status().message());
    if (route->local != nullptr) return work(*route->local);
    return absl::FailedPreconditionError("a served database cannot be controlled by its clients");
  });
}

absl::Status WithResponse(Rsp response, absl::Status status) {
  status.SetPayload(kResponsePayload, absl::Cord(std::to_string(static_cast<int>(response))));
  return status;
}

absl::Status IsNull(const std::string& argument) {
  return absl::InvalidArgumentError("the argument `" + argument + "` is null");
}

}  // namespace adamini::api
