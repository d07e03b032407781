#include "tools/utilities/recovery/directory.h"

#include "nucleus/clock.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

absl::StatusOr<std::string> DirectoryOf(const Job& job) {
  if (job.location().empty()) return Failure("the database is missing; add --db DIRECTORY");
  if (storage::Store::IsDatabase(job.location())) return job.location();
  return Failure(job.location(), " is not a database directory, which this function needs; for a ",
                 "served database name the directory that is being served");
}

std::unique_ptr<storage::Store> OpenStore(const std::string& directory, storage::Store::Mode mode) {
  return std::make_unique<storage::Store>(mode, directory, storage::StoreOptions(),
                                          nucleus::Clock().Now());
}

}  // namespace adamini::tools
