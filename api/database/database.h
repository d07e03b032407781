// A database of this process, as the link library and the server call it.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "api/control/faults.h"
#include "api/control/strict_report.h"
#include "nucleus/nucleus.h"

namespace adamini::nucleus {
class Administration;
}

namespace adamini::api {

class Database {
 public:
  // A private nucleus is remembered as it is now, for Reset().
  Database(std::string location, std::unique_ptr<nucleus::Nucleus> nucleus,
           std::vector<FaultRule> standing_faults = {});

  const std::string& location() const { return location_; }
  nucleus::Nucleus& nucleus() { return *nucleus_; }

  // Every call passes through here.
  fdt::Response Execute(nucleus::Connection& connection, nucleus::Call& call) {
    if (supervised_.load(std::memory_order_relaxed)) [[unlikely]]
      return ExecuteSupervised(connection, call);
    return nucleus_->Execute(connection, call);
  }

  // FailedPrecondition for a database directory; NotFound for an unknown name. They may throw.
  absl::Status Reset();
  absl::Status TakeSnapshot(const std::string& name);
  absl::Status Restore(const std::string& name);
  // Without a name, the state at attach.
  absl::StatusOr<storage::Store::Snapshot> FindSnapshot(
      const nucleus::Administration& admin, const std::optional<std::string>& name) const;

  void AddFaults(const std::vector<FaultRule>& rules);
  std::vector<std::string> UnfiredFaults();

  // As Nucleus::Close(). A fault rule that never fired counts like an open transaction.
  absl::Status Close();

  // After Nucleus::PrepareFork().
  void AfterFork(bool in_child);

 private:
  class CallSupervisor;

  fdt::Response ExecuteSupervised(nucleus::Connection& connection, nucleus::Call& call);
  // These need the exclusive latch. Review() follows whatever may change the findings at the end.
  std::vector<std::string> FindingsAtEnd() const;
  void Review();

  std::string location_;
  std::unique_ptr<nucleus::Nucleus> nucleus_;
  // Guarded by the nucleus's exclusive latch.
  std::optional<storage::Store::Snapshot> attached_;
  std::map<std::string, storage::Store::Snapshot> snapshots_;
  Faults faults_;
  StrictReport report_;
  bool inherited_ = false;  // by a forked child that has not used it, and so is not to blame
  std::atomic<bool> supervised_ = false;
};

}  // namespace adamini::api
