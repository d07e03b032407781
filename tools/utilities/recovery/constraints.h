// Referential constraints after files have gone back or forward in time without the others.
#pragma once

#include <set>

#include "absl/status/status.h"
#include "storage/store.h"

namespace adamini::tools {

// The constraints that any of `files` takes part in. NotFound says that the definitions fit, and
// only a value lacks its primary key.
absl::Status CheckConstraintsOf(storage::Store& store, const std::set<storage::FileNumber>& files);

}  // namespace adamini::tools
