#include "tools/utilities/recovery/constraints.h"

#include "nucleus/utility/verify.h"

namespace adamini::tools {

absl::Status CheckConstraintsOf(storage::Store& store, const std::set<storage::FileNumber>& files) {
  nucleus::FileTable table;
  table.Reload(store);
  absl::Status dangling;
  for (const storage::FileNumber number : files) {
    const nucleus::LoadedFile* file = table.Find(number);
    absl::Status status = file == nullptr ? absl::OkStatus() : CheckConstraints(table, *file);
    if (!status.ok() && !absl::IsNotFound(status)) return status;
    dangling.Update(status);
  }
  return dangling;
}

}  // namespace adamini::tools
