#pragma once

#include <memory>
#include <string>

#include "storage/store.h"
#include "tools/utilities/frame/job.h"

namespace adamini::tools {

// The job's --db, if that is a database directory.
absl::StatusOr<std::string> DirectoryOf(const Job& job);

// Opens it below the nucleus, as the directory was last told to run. Throws storage::Error.
std::unique_ptr<storage::Store> OpenStore(const std::string& directory, storage::Store::Mode mode);

}  // namespace adamini::tools
