#include "api/database/database.h"

#include "nucleus/utility/administration.h"

namespace adamini::api {
namespace {

absl::Status NotPrivate(const std::string& location) {
  return absl::FailedPreconditionError(
      location + " is a database directory, whose changes are permanent; attach it as scratch:" +
      location + " to have reset and snapshots");
}

}  // namespace

Database::Database(std::string location, std::unique_ptr<nucleus::Nucleus> nucleus)
    : location_(std::move(location)), nucleus_(std::move(nucleus)) {
  nucleus::Administration admin(*nucleus_);
  if (!admin.store().durable()) attached_ = admin.store().TakeSnapshot();
}

absl::Status Database::Reset() {
  nucleus::Administration admin(*nucleus_);
  if (!attached_) return NotPrivate(location_);
  admin.Restore(*attached_);
  admin.shared().clock.Release();
  admin.shared().users.ClearCounters();
  admin.shared().warnings.Clear();
  return absl::OkStatus();
}

absl::Status Database::TakeSnapshot(const std::string& name) {
  nucleus::Administration admin(*nucleus_);
  if (!attached_) return NotPrivate(location_);
  absl::StatusOr<storage::Store::Snapshot> snapshot = admin.TakeSnapshot();
  if (snapshot.ok()) snapshots_[name] = *std::move(snapshot);
  return snapshot.status();
}

absl::Status Database::Restore(const std::string& name) {
  nucleus::Administration admin(*nucleus_);
  if (!attached_) return NotPrivate(location_);
  const auto found = snapshots_.find(name);
  if (found == snapshots_.end()) return absl::NotFoundError("there is no snapshot '" + name + "'");
  // A copy, since restoring may let go of the latch to end waiting calls.
  admin.Restore(storage::Store::Snapshot(found->second));
  return absl::OkStatus();
}

}  // namespace adamini::api
