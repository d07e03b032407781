// A database of this process, as the link library and the server call it.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "nucleus/nucleus.h"

namespace adamini::api {

class Database {
 public:
  // A private nucleus is remembered as it is now, for Reset().
  Database(std::string location, std::unique_ptr<nucleus::Nucleus> nucleus);

  const std::string& location() const { return location_; }
  nucleus::Nucleus& nucleus() { return *nucleus_; }

  // Every call passes through here.
  fdt::Response Execute(nucleus::Connection& connection, nucleus::Call& call) {
    return nucleus_->Execute(connection, call);
  }

  // FailedPrecondition for a database directory; NotFound for an unknown name. They may throw.
  absl::Status Reset();
  absl::Status TakeSnapshot(const std::string& name);
  absl::Status Restore(const std::string& name);

 private:
  std::string location_;
  std::unique_ptr<nucleus::Nucleus> nucleus_;
  // Guarded by the nucleus's exclusive latch.
  std::optional<storage::Store::Snapshot> attached_;
  std::map<std::string, storage::Store::Snapshot> snapshots_;
};

}  // namespace adamini::api
