#include "nucleus/users/sessions.h"

#include "nucleus/update/backout.h"

namespace adamini::nucleus {
namespace {

void NoteDeadline(SharedState& shared, Microseconds deadline) {
  if (shared.next_deadline == 0 || deadline < shared.next_deadline) shared.next_deadline = deadline;
}

void EndWaits(SharedState& shared, Response response) {
  for (const auto& [key, user] : shared.users.all()) {
    if (user->awaited.isn == 0) continue;
    user->pending = response;
    user->Wake();
  }
}

uint64_t IdleLimitOf(const Parameters& parameters, UserType type) {
  if (type == UserType::kAccessOnly) return parameters.idle_limit_access;
  return type == UserType::kExclusive ? parameters.idle_limit_exclusive : parameters.idle_limit_et;
}

void TimeOutSession(SharedState& shared, User& user) {
  BackOut(shared, user);
  user.command_ids.Clear();
  shared.users.SetFiles(user, {});
  user.opened = user.restricted = false;
  if (user.type != UserType::kAccessOnly) user.type = UserType::kEtLogic;
  user.pending = kSessionTimedOut;
}

// A limit of n seconds allows n seconds and no more. Returns the deadline, or 0.
Microseconds EnforceIdleLimit(SharedState& shared, User& user, Microseconds now) {
  if (user.idle_limit == 0) return 0;
  if (user.in_call || user.pending.field == kSessionTimedOut.field) return now + user.idle_limit;
  if (now <= user.last_activity + user.idle_limit) return user.last_activity + user.idle_limit;
  TimeOutSession(shared, user);
  return now + user.idle_limit;
}

}  // namespace

std::shared_ptr<User> StartSession(SharedState& shared, const UserQueue::Key& key) {
  std::shared_ptr<User> user = shared.users.Add(key);
  shared.store->Watch(&user->transaction.changes);
  user->work.format.settings = shared.dialect.buffers;
  user->work.format.settings.silent_truncation |= shared.parameters.truncation;
  SetTimeLimits(shared, *user, 0, 0);
  return user;
}

void EndSession(SharedState& shared, User& user) {
  BackOut(shared, user);
  shared.store->Unwatch(&user.transaction.changes);
  shared.users.Remove(user);
}

void DrainCalls(SharedState& shared, Response response) {
  while (shared.suspended_calls > 0) {
    EndWaits(shared, response);
    shared.call_resumed.wait(shared.latch);
  }
}

void EndAllSessions(SharedState& shared, Response response) {
  DrainCalls(shared, response);
  while (!shared.users.all().empty()) {
    const std::shared_ptr<User> user = shared.users.all().begin()->second;
    EndSession(shared, *user);
  }
  shared.next_deadline = 0;
}

void StopNucleus(SharedState& shared, std::string reason) {
  if (!shared.failed) shared.stop_reason = std::move(reason);
  shared.failed = true;
  EndWaits(shared, {Rsp::kNotActive});
}

void SetTimeLimits(SharedState& shared, User& user, uint32_t transaction, uint32_t idle) {
  const Parameters& parameters = shared.parameters;
  const auto in_microseconds = [](uint64_t own, uint64_t general) {
    return static_cast<Microseconds>(own != 0 ? own : general) * kSecond;
  };
  user.transaction_limit = in_microseconds(transaction, parameters.transaction_limit);
  user.idle_limit = in_microseconds(idle, IdleLimitOf(parameters, user.type));
  if (user.idle_limit == 0) return;
  user.last_activity = shared.clock.Now();
  NoteDeadline(shared, user.last_activity + user.idle_limit);
}

void StartTransactionClock(SharedState& shared, User& user) {
  if (user.transaction_limit == 0 || user.transaction.deadline != 0 || !user.has_et_logic()) return;
  user.transaction.deadline = shared.clock.Now() + user.transaction_limit;
  NoteDeadline(shared, user.transaction.deadline);
}

void StopTransactionClock(User& user) {
  if (user.held.empty()) user.transaction.deadline = 0;
}

void EnforceTimeLimits(SharedState& shared) {
  if (shared.next_deadline == 0) return;
  const Microseconds now = shared.clock.Now();
  if (now <= shared.next_deadline) return;
  shared.next_deadline = 0;
  for (const auto& [key, user] : shared.users.all()) {
    if (user->transaction.deadline != 0 && now > user->transaction.deadline) {
      BackOut(shared, *user);
      user->pending = kTransactionTimedOut;
      user->Wake();
    }
    for (const Microseconds deadline :
         {EnforceIdleLimit(shared, *user, now), user->transaction.deadline}) {
      if (deadline != 0) NoteDeadline(shared, deadline);
    }
  }
}

}  // namespace adamini::nucleus
