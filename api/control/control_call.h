// What every function of the control API does around its work.
#pragma once

#include <functional>

#include "absl/status/status.h"
#include "api/database/database.h"

namespace adamini::api {

// Runs `work`, lets no exception out, sets this thread's last error, and returns the response:
// 148 for Unavailable, 48 for AlreadyExists, 200 for PermissionDenied, 9 for Aborted, else 22.
int RunControl(const char* function, const std::function<absl::Status()>& work);

// The same with the database of that ID, which must be in this process.
int RunControl(const char* function, unsigned dbid,
               const std::function<absl::Status(Database&)>& work);

// Makes RunControl return `response` for a failed `status`.
absl::Status WithResponse(fdt::Rsp response, absl::Status status);

absl::Status IsNull(const std::string& argument);

}  // namespace adamini::api
