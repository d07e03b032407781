#include "nucleus/holds/holding.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

// A waiting call looks at the clock this often while there are time limits.
constexpr auto kLimitPoll = std::chrono::milliseconds(100);
// After this, a wait for a user of the same thread is reported: it is likely to last for ever.
constexpr auto kOwnThreadPatience = std::chrono::seconds(5);

std::string Describe(RecordId record) {
  return Words("ISN ", record.isn, " of file ", record.file);
}

Response Refuse(Context& ctx, Response response, RecordId record, const User& causer,
                std::string_view why) {
  if (response.code == Rsp::kHeldByOther) {
    ctx.call.isn = record.isn;
    ctx.shared.events.Add({.time = ctx.shared.clock.Now(),
                           .database_id = ctx.call.database_id,
                           .subcode = response.subcode,
                           .record = record,
                           .affected = {ctx.user.session, ctx.user.etid},
                           .causer = {causer.session, causer.etid}});
  }
  return ctx.call.Fail(response, why);
}

Response RefuseHeld(Context& ctx, RecordId record, const User& blocker) {
  const Hold* hold = ctx.shared.holds.Find(record, blocker);
  const std::string why =
      hold == nullptr ? Words(blocker.Name(), " is ahead in the queue for ", Describe(record))
                      : Words(Describe(record), " is held", hold->exclusive != 0 ? "" : " shared",
                              " by ", blocker.Name(), " since its ", hold->command);
  const bool adds = ctx.call.code == CommandCode{'N', '2'};
  return Refuse(ctx, adds ? ctx.dialect().isn_held_by_other : ctx.dialect().held_by_other, record,
                blocker, why);
}

Response RefuseDeadlock(Context& ctx, RecordId record, const std::vector<User*>& cycle) {
  std::string why = Words("deadlock: this user would wait for ", Describe(record));
  for (const User* link : cycle) {
    why += Words(", held by ", link->Name(), ", who waits for ", Describe(link->awaited));
  }
  why += ", held by this user";
  const bool both_upgrade = cycle.size() == 1 && cycle[0]->awaited == record;
  return Refuse(ctx, both_upgrade ? ctx.dialect().upgrade_deadlock : ctx.dialect().deadlock, record,
                *cycle[0], why);
}

Response CheckLimits(Context& ctx, RecordId record) {
  const Parameters& parameters = ctx.shared.parameters;
  const size_t held = ctx.user.held.size();
  const bool too_many = parameters.user_holds != 0 && held >= parameters.user_holds;
  const bool full =
      parameters.all_holds != 0 && ctx.shared.holds.hold_count() >= parameters.all_holds;
  if (!too_many && !full && held != Warnings::kManyHolds) return {};
  if (ctx.shared.holds.Find(record, ctx.user) != nullptr) return {};
  if (too_many) {
    return ctx.Fail({Rsp::kTooManyHolds}, "the user holds ", held, " records, which is NISNHQ");
  }
  if (full) {
    return Refuse(ctx, ctx.dialect().hold_queue_full, record, ctx.user,
                  Words("the hold queue has ", parameters.all_holds, " holds, which is NH"));
  }
  return ctx.Warn(Warning::kManyHolds, Rsp::kTooManyHolds,
                  Words(ctx.user.Name(), " holds more than ", held,
                        " records; a real hold queue is smaller, so issue ET or RI sooner"));
}

void WarnOfOwnThread(Context& ctx, RecordId record, const HoldQueue::Users& blockers) {
  if (blockers[0]->holding_thread != std::this_thread::get_id()) return;
  ctx.shared.warnings.Add(Warning::kOwnThread,
                          Words(ctx.call.code, " is still waiting for ", Describe(record),
                                ", which this thread put in ", "hold as ", blockers[0]->Name(),
                                "; option R gives response 145 instead of waiting"));
}

// The user is in the record's queue. Returns when nobody blocks it any more, or it is stopped.
Response Wait(Context& ctx, RecordId record, bool exclusive) {
  SharedState& shared = ctx.shared;
  User& user = ctx.user;
  const Suspension suspension(shared);
  auto impatient = std::chrono::steady_clock::now() + kOwnThreadPatience;
  for (;;) {
    if (user.interrupted) return ctx.Fail(kUserStopped, "the connection is gone");
    if (!user.pending.ok()) {
      return ctx.Fail(std::exchange(user.pending, {}), "while waiting for ", Describe(record));
    }
    const HoldQueue::Users blockers = shared.holds.Blockers(record, user, exclusive);
    if (blockers.empty()) return {};
    if (std::chrono::steady_clock::now() >= impatient) {
      WarnOfOwnThread(ctx, record, blockers);
      impatient = std::chrono::steady_clock::time_point::max();
    }
    if (user.observer != nullptr) user.observer->Waiting(record);
    user.wake.wait_for(shared.latch, shared.next_deadline != 0 ? kLimitPoll : kOwnThreadPatience);
    if (shared.stop_reason.empty()) EnforceTimeLimits(shared);
  }
}

Response WaitInQueue(Context& ctx, RecordId record, bool exclusive) {
  struct Place {
    ~Place() {
      ctx.user.observer = nullptr;
      ctx.shared.holds.Dequeue(ctx.user);
      if (ctx.observer != nullptr) ctx.observer->Resumed();
    }
    Context& ctx;
  };
  ++ctx.counters.waits;
  ctx.shared.holds.Enqueue(record, ctx.user, exclusive);
  const Place place{ctx};
  ctx.user.observer = ctx.observer;
  return Wait(ctx, record, exclusive);
}

// False if the hold had that reason already.
bool AddReason(Context& ctx, RecordId record, HoldKind kind, Hold& hold) {
  const Subtransaction now = ctx.user.transaction.current();
  if (kind != HoldKind::kSequence) {
    Subtransaction& since = kind == HoldKind::kExclusive ? hold.exclusive : hold.shared;
    return since == 0 && (since = now) != 0;
  }
  const CommandId id = ctx.call.command_id;
  CommandIdEntry& entry = ctx.user.command_ids.FindOrAdd(id);
  // Only the latest record of a command ID is let go by its next read; RC lets go of all.
  entry.sequence_hold = record;
  ctx.user.has_sequence_holds = true;
  const auto is_ours = [id](const Hold::Sequence& read) { return read.command_id == id; };
  if (std::any_of(hold.sequences.begin(), hold.sequences.end(), is_ours)) return false;
  hold.sequences.push_back({id, now});
  return true;
}

[[gnu::noinline]] void DropSequence(Context& ctx, RecordId record, CommandId id) {
  Hold* hold = ctx.shared.holds.Find(record, ctx.user);
  if (hold == nullptr) return;
  std::erase_if(hold->sequences,
                [id](const Hold::Sequence& read) { return read.command_id == id; });
  ctx.shared.holds.Settle(record, ctx.user);
}

}  // namespace

HoldRequest HoldRequest::Exclusive(const Call& call) {
  return {HoldKind::kExclusive, call.option1 != 'R' && call.option1 != 'O' && call.option1 != 'U'};
}

HoldRequest HoldRequest::From(const Call& call) {
  HoldRequest request = Exclusive(call);
  if (call.option3 == 'C' || call.option3 == 'Q' || call.option3 == 'S') {
    request.kind = static_cast<HoldKind>(call.option3);
  }
  // Without a sequence, only the end of the transaction is left to end the hold.
  if (request.kind == HoldKind::kSequence && !IsGiven(call.command_id)) {
    request.kind = HoldKind::kTransaction;
  }
  return request;
}

[[gnu::noinline]] Response AcquireHold(Context& ctx, RecordId record, HoldRequest request,
                                       HoldReceipt* receipt) {
  *receipt = {record};
  HoldQueue& holds = ctx.shared.holds;
  const bool exclusive = request.kind == HoldKind::kExclusive;
  if (request.kind != HoldKind::kCommand && ctx.call.decoded_record == nullptr) {
    RETURN_IF_FAILED(CheckLimits(ctx, record));
  }
  if (const HoldQueue::Users blockers = holds.Blockers(record, ctx.user, exclusive);
      !blockers.empty()) {
    if (!request.waits) return RefuseHeld(ctx, record, *blockers[0]);
    const std::vector<User*> cycle = holds.FindCycle(blockers, ctx.user);
    if (!cycle.empty()) return RefuseDeadlock(ctx, record, cycle);
    receipt->waited = true;
    RETURN_IF_FAILED(WaitInQueue(ctx, record, exclusive));
  }
  // The latch keeps others out for the rest of the command.
  if (request.kind == HoldKind::kCommand) return {};

  Hold& hold = holds.Grant(record, ctx.user);
  if (!hold.has_reason() || (exclusive && hold.exclusive == 0)) hold.command = ctx.call.code;
  if (AddReason(ctx, record, request.kind, hold)) receipt->added = request.kind;
  ctx.user.holding_thread = std::this_thread::get_id();
  StartTransactionClock(ctx.shared, ctx.user);
  return {};
}

[[gnu::noinline]] void TakeBackHold(Context& ctx, const HoldReceipt& receipt) {
  if (receipt.added == HoldKind::kNone) return;
  if (receipt.added == HoldKind::kSequence) {
    DropSequence(ctx, receipt.record, ctx.call.command_id);
  } else if (Hold* hold = ctx.shared.holds.Find(receipt.record, ctx.user)) {
    (receipt.added == HoldKind::kExclusive ? hold->exclusive : hold->shared) = 0;
    ctx.shared.holds.Settle(receipt.record, ctx.user);
  }
  StopTransactionClock(ctx.user);
}

void ReleaseSequenceHold(Context& ctx, CommandId id, CommandIdEntry& entry) {
  // A user without such holds may be under the shared latch.
  if (!ctx.user.has_sequence_holds || entry.sequence_hold.isn == 0) return;
  DropSequence(ctx, std::exchange(entry.sequence_hold, {}), id);
  StopTransactionClock(ctx.user);
}

}  // namespace adamini::nucleus
