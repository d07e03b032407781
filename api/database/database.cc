#include "api/database/database.h"

#include <cstdio>

#include "api/trace/trace.h"
#include "nucleus/users/sessions.h"
#include "nucleus/utility/administration.h"

namespace adamini::api {
namespace {

absl::Status NotPrivate(const std::string& location) {
  return absl::FailedPreconditionError(
      location + " is a database directory, whose changes are permanent; attach it as scratch:" +
      location + " to have reset and snapshots");
}

}  // namespace

Database::Database(std::string location, std::unique_ptr<nucleus::Nucleus> nucleus,
                   std::vector<FaultRule> standing_faults)
    : location_(std::move(location)),
      nucleus_(std::move(nucleus)),
      faults_(std::move(standing_faults)) {
  nucleus::Administration admin(*nucleus_);
  if (!admin.store().durable()) attached_ = admin.store().TakeSnapshot();
}

absl::Status Database::Reset() {
  if (attached_) trace::NoteFreshStart();
  nucleus::Administration admin(*nucleus_);
  if (!attached_) return NotPrivate(location_);
  admin.Restore(*attached_);
  admin.shared().clock.Release();
  admin.shared().users.ClearCounters();
  admin.shared().warnings.Clear();
  faults_.Reset();
  return absl::OkStatus();
}

absl::Status Database::TakeSnapshot(const std::string& name) {
  nucleus::Administration admin(*nucleus_);
  if (!attached_) return NotPrivate(location_);
  absl::StatusOr<storage::Store::Snapshot> snapshot = admin.TakeSnapshot();
  if (!snapshot.ok()) return snapshot.status();
  snapshots_[name] = *std::move(snapshot);
  return absl::OkStatus();
}

absl::Status Database::Restore(const std::string& name) {
  nucleus::Administration admin(*nucleus_);
  // A copy, since restoring may let go of the latch to end waiting calls.
  const absl::StatusOr<storage::Store::Snapshot> snapshot = FindSnapshot(admin, name);
  if (snapshot.ok()) admin.Restore(*snapshot);
  return snapshot.status();
}

absl::StatusOr<storage::Store::Snapshot> Database::FindSnapshot(
    const nucleus::Administration& /*admin*/, const std::optional<std::string>& name) const {
  if (!attached_) return NotPrivate(location_);
  if (!name) return *attached_;
  const auto found = snapshots_.find(*name);
  if (found == snapshots_.end()) return absl::NotFoundError("there is no snapshot '" + *name + "'");
  return found->second;
}

void Database::AddFaults(const std::vector<FaultRule>& rules) {
  const std::lock_guard latch(nucleus_->shared().latch);
  faults_.Add(rules);
}

std::vector<std::string> Database::UnfiredFaults() {
  const std::lock_guard latch(nucleus_->shared().latch);
  return faults_.Unfired();
}

[[gnu::noinline]] fdt::Response Database::ExecuteOrFail(nucleus::Connection& connection,
                                                        nucleus::Call& call) {
  std::unique_lock latch(nucleus_->shared().latch);
  const std::optional<FaultRule> rule = faults_.Fire(call);
  latch.unlock();
  if (!rule) return nucleus_->Execute(connection, call);
  fdt::Response response{static_cast<fdt::Rsp>(rule->response),
                         static_cast<uint16_t>(rule->subcode)};
  if (response.code == fdt::Rsp::kBackedOut) {
    if (rule->subcode == 0) response = nucleus::kTransactionTimedOut;
    nucleus_->BackOut(connection);
  }
  return call.Fail(response, "injected by the fault rule " + rule->text);
}

absl::Status Database::Close() {
  if (attached_) trace::NoteFreshStart();
  absl::Status status = nucleus_->Close();
  const nucleus::Parameters& parameters = nucleus_->shared().parameters;
  for (const std::string& rule : UnfiredFaults()) {
    const std::string text = "the fault rule " + rule + " never fired";
    if (parameters.warnings) std::fprintf(stderr, "adamini: warning: %s\n", text.c_str());
    if (parameters.strict) status.Update(absl::AbortedError(text));
  }
  return status;
}

}  // namespace adamini::api
