// The frame of a subcommand that works on one file: `LOCATION --file N`.
#pragma once

#include <functional>
#include <string>

#include "api/database/location.h"
#include "nucleus/utility/administration.h"
#include "tools/cli/subcommand.h"

namespace adamini::tools {

using FileTask = std::function<absl::Status(
    nucleus::Administration& admin, nucleus::FileNumber file, const std::string& cipher_code)>;

// Opens the database, runs `task`, closes the database, and returns the exit status.
int RunOnFile(const Arguments& arguments, api::Use use, const FileTask& task);

}  // namespace adamini::tools
