// How a utility reaches the database that --db names.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "nucleus/utility/administration.h"
#include "tools/utilities/frame/job.h"

namespace adamini::tools {

using DatabaseWork = std::function<absl::Status(nucleus::Administration&)>;

// Any location; nothing in it changes, whatever `work` does.
absl::Status ReadDatabase(const Job& job, const DatabaseWork& work);
absl::Status ReadLocation(std::string_view location, const DatabaseWork& work);
// A database directory, for this process alone. All of `work` takes effect at once or not at all,
// and only when the job's outputs are safe on disk.
absl::Status ChangeDatabase(Job& job, const DatabaseWork& work);

// Call it just before the write that makes the job's change of its directory last, and that holds
// a utility's checkpoint after block `entry` of the database `identity`. If the run fails from here
// on, that checkpoint tells whether the change was made.
void BeginSwitch(Job& job, uint64_t identity, uint64_t entry);

enum class Access : uint8_t { kRead, kUpdate };

// The file, if it is loaded and either needs no password or the statement's PASSWORD will do.
absl::StatusOr<const nucleus::LoadedFile*> OpenFile(nucleus::Administration& admin, uint64_t number,
                                                    Access access, const Statement& statement);

// The files that the statement's FILE list selects, in ascending order; all if there is no list.
// A range may have gaps, but a file that is named alone must be loaded.
absl::StatusOr<std::vector<const nucleus::LoadedFile*>> SelectFiles(nucleus::Administration& admin,
                                                                    const Statement& statement);

// The descriptor of that name, or a failure that lists those of the file.
absl::StatusOr<const fdt::Descriptor*> FindDescriptor(const nucleus::LoadedFile& file,
                                                      std::string_view name);

}  // namespace adamini::tools
