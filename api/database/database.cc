#include "api/database/database.h"

#include <cstdio>

#include "absl/strings/str_join.h"
#include "api/trace/trace.h"
#include "nucleus/utility/administration.h"

namespace adamini::api {
namespace {

absl::Status NotPrivate(const std::string& location) {
  return absl::FailedPreconditionError(
      location + " is a database directory, whose changes are permanent; attach it as scratch:" +
      location + " to have reset and snapshots");
}

std::string NeverFired(const std::string& rule) {
  return "the fault rule " + rule + " never fired";
}

}  // namespace

class Database::CallSupervisor final : public nucleus::Supervisor {
 public:
  CallSupervisor(Faults& faults, nucleus::Call& call) : faults_(faults), call_(call) {
    call_.supervisor = this;
  }
  ~CallSupervisor() { call_.supervisor = nullptr; }
  CallSupervisor(const CallSupervisor&) = delete;
  CallSupervisor& operator=(const CallSupervisor&) = delete;

  fdt::Response Reach(nucleus::Isn isn, bool in_batch) override {
    return faults_.Reach(call_, isn, in_batch);
  }
  void NoteStrictFailure(std::string_view text) override { strict_failure_ = text; }
  const std::string& strict_failure() const { return strict_failure_; }

 private:
  Faults& faults_;
  nucleus::Call& call_;
  std::string strict_failure_;
};

Database::Database(std::string location, std::unique_ptr<nucleus::Nucleus> nucleus,
                   std::vector<FaultRule> standing_faults)
    : location_(std::move(location)),
      nucleus_(std::move(nucleus)),
      faults_(std::move(standing_faults)) {
  nucleus::Administration admin(*nucleus_);
  if (!admin.store().durable()) attached_ = admin.store().TakeSnapshot();
  Review();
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
  Review();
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
  Review();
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
  Review();
}

std::vector<std::string> Database::UnfiredFaults() {
  const std::lock_guard latch(nucleus_->shared().latch);
  return faults_.Unfired();
}

[[gnu::noinline]] fdt::Response Database::ExecuteSupervised(nucleus::Connection& connection,
                                                            nucleus::Call& call) {
  std::unique_lock latch(nucleus_->shared().latch);
  const std::optional<FaultRule> rule = faults_.Fire(call);
  latch.unlock();
  CallSupervisor supervisor(faults_, call);
  const fdt::Response response = rule ? rule->Inject(call) : nucleus_->Execute(connection, call);
  if (rule && response.code == fdt::Rsp::kBackedOut) nucleus_->BackOut(connection);
  latch.lock();
  if (!supervisor.strict_failure().empty()) report_.Add(supervisor.strict_failure());
  Review();
  return response;
}

std::vector<std::string> Database::FindingsAtEnd() const {
  std::vector<std::string> findings;
  if (inherited_ || !nucleus_->shared().parameters.strict) return findings;
  if (std::string open = nucleus_->DescribeOpenTransaction(); !open.empty()) {
    findings.push_back(std::move(open));
  }
  for (const std::string& rule : faults_.Unfired()) findings.push_back(NeverFired(rule));
  return findings;
}

void Database::Review() {
  inherited_ = false;
  supervised_ = faults_.armed() || report_.is_wanted();
  if (report_.is_wanted()) report_.Write(FindingsAtEnd());
}

void Database::AfterFork(bool in_child) {
  nucleus_->AfterFork(in_child);
  if (!in_child) return;
  report_.StartAfresh();
  inherited_ = true;
  supervised_ = true;
}

absl::Status Database::Close() {
  if (attached_) trace::NoteFreshStart();
  const nucleus::Parameters& parameters = nucleus_->shared().parameters;
  std::unique_lock latch(nucleus_->shared().latch);
  const std::vector<std::string> findings = FindingsAtEnd();
  if (!inherited_) {
    for (const std::string& finding : findings) report_.Add(finding);
    report_.Write({});
  }
  if (!inherited_ && parameters.warnings && !parameters.strict) {
    for (const std::string& rule : faults_.Unfired()) {
      std::fprintf(stderr, "adamini: warning: %s\n", NeverFired(rule).c_str());
    }
  }
  latch.unlock();
  absl::Status status = nucleus_->Close();
  if (!status.ok() && !absl::IsAborted(status)) return status;
  return findings.empty() ? absl::OkStatus() : absl::AbortedError(absl::StrJoin(findings, "; "));
}

}  // namespace adamini::api
