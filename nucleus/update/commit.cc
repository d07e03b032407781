#include "nucleus/update/commit.h"

#include "nucleus/update/backout.h"
#include "nucleus/update/key_checks.h"
#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

uint64_t Append(Context& ctx, storage::LogEntry& entry) {
  entry.header.time = ctx.shared.clock.Now();
  entry.header.session = ctx.user.session;
  entry.header.etid = ctx.user.etid;
  return ctx.shared.store->Log(entry);
}

void AwaitSync(SharedState& shared, uint64_t entry_number) {
  if (!shared.store->syncs()) return;
  const Suspension suspension(shared);
  shared.latch.unlock();
  const std::unique_ptr<Latch, void (*)(Latch*)> relock(&shared.latch,
                                                        [](Latch* latch) { latch->lock(); });
  shared.store->AwaitSync(entry_number);
}

// Whether the checkpoint file takes the user's session for one that was never closed.
bool LooksUnclosed(const Context& ctx) {
  const storage::CheckpointFile& file = ctx.shared.store->checkpoint_file();
  const Isn isn = file.IsnOf(ctx.user.etid);
  return isn != 0 && file.users()[isn - 1].last_transaction != 0;
}

}  // namespace

Response TakeUserData(const Context& ctx, CommitRequest* request) {
  if (ctx.call.option2 != 'E') return {};
  request->user_data = ctx.call.FirstRecordSent();
  if (request->user_data->size() <= kMaxUserData) return {};
  return ctx.Fail({Rsp::kUserDataTooLong}, "the record buffer has ", request->user_data->size(),
                  " bytes, and ET data has at most ", kMaxUserData);
}

Response EndSubtransaction(Context& ctx) {
  Transaction& transaction = ctx.user.transaction;
  for (const Transaction::DeferredCheck& check : transaction.deferred) {
    const Response response = RunDeferredCheck(ctx, check);
    if (response.ok()) continue;
    BackOutToSavepoint(
        ctx.shared, ctx.user,
        transaction.savepoints.empty() ? Transaction::Savepoint() : transaction.savepoints.back());
    StopTransactionClock(ctx.user);
    return response;
  }
  transaction.deferred.clear();
  return {};
}

Response Commit(Context& ctx, const CommitRequest& request, uint32_t* number) {
  User& user = ctx.user;
  RETURN_IF_FAILED(EndSubtransaction(ctx));
  const bool has_work = !user.transaction.changes.empty() || request.user_data.has_value();
  *number = has_work && request.counts ? user.last_transaction + 1 : 0;
  uint64_t entry_number = 0;
  if (has_work || (request.closes_session && LooksUnclosed(ctx))) {
    storage::LogEntry entry{.data = request.user_data.value_or(std::string_view()),
                            .changes = user.transaction.changes.Since(0)};
    entry.header.transaction = *number != 0 ? *number : user.last_transaction;
    entry.header.stores_user_data = request.user_data.has_value() ? 1 : 0;
    entry.header.closes_session = request.closes_session ? 1 : 0;
    entry_number = Append(ctx, entry);
    user.last_transaction = entry.header.transaction;
  }
  if (request.user_data) {
    user.user_data = *request.user_data;
    user.user_data_transaction = *number;
  }
  // From here on a flush takes the changes as committed, and no time limit can undo them.
  ForgetTransaction(ctx.shared, user);
  if (entry_number != 0) AwaitSync(ctx.shared, entry_number);
  return {};
}

void LogForUser(Context& ctx, storage::LogEntry entry) {
  AwaitSync(ctx.shared, Append(ctx, entry));
}

}  // namespace adamini::nucleus
