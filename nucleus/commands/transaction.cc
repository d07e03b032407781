// ET and BT: end a transaction or a subtransaction.
#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "nucleus/commands/handlers.h"
#include "nucleus/update/backout.h"
#include "nucleus/update/commit.h"
#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

// The ISN buffer has a 4-byte count, then a file number and a 4-byte ISN for each record. The file
// number has 4 bytes with option M, and 2 with option P.
Response ReadHoldList(Context& ctx, absl::flat_hash_set<RecordId>* listed) {
  const std::string_view buffer = ctx.call.isns_sent;
  const size_t file_size = ctx.call.option1 == 'M' ? 4 : 2;
  const size_t element_size = file_size + sizeof(Isn);
  const auto count = storage::Load<uint32_t>(buffer.data());
  if (count > (buffer.size() - sizeof count) / element_size) {
    return ctx.Fail({Rsp::kWarning, 2}, "the ISN buffer is too short for ", count,
                    " records; the transaction has ended");
  }
  for (size_t i = 0; i < count; ++i) {
    const char* element = &buffer[sizeof count + i * element_size];
    uint32_t file = 0;
    std::memcpy(&file, element, file_size);
    const RecordId record{FileNumber{static_cast<uint16_t>(file)},
                          storage::Load<Isn>(element + file_size)};
    if (file > UINT16_MAX || ctx.shared.holds.Find(record, ctx.user) == nullptr) {
      return ctx.Fail({Rsp::kWarning, 4}, "ISN ", record.isn, " of file ", file,
                      " is not held; the transaction has ended");
    }
    listed->insert(record);
  }
  return {};
}

// Makes a hold one of the next transaction.
void CarryOver(Context& ctx, RecordId record) {
  Hold& hold = *ctx.shared.holds.Find(record, ctx.user);
  if (ctx.call.option3 == 'H' && hold.exclusive != 0)
    hold.shared = std::exchange(hold.exclusive, 0);
  hold.exclusive = std::min(hold.exclusive, 1U);
  hold.shared = std::min(hold.shared, 1U);
  hold.updated = 0;
  for (Hold::Sequence& sequence : hold.sequences) sequence.since = 1;
  ctx.shared.holds.Settle(record, ctx.user);
}

// Option M releases the listed records, P all but those, and H turns what is kept into shared.
Response SettleHolds(Context& ctx) {
  const Call& call = ctx.call;
  // Clients leave a read's M in the control block, without a list.
  const bool has_list =
      (call.option1 == 'M' || call.option1 == 'P') && call.isns_sent.size() >= sizeof(uint32_t);
  if (!has_list && call.option3 != 'H') {
    ReleaseHolds(ctx.shared, ctx.user);
    return {};
  }
  absl::flat_hash_set<RecordId> listed;
  const Response response = has_list ? ReadHoldList(ctx, &listed) : Response();
  for (const RecordId record : std::vector(ctx.user.held)) {
    if (has_list && listed.contains(record) == (call.option1 == 'M')) {
      ctx.shared.holds.Release(record, ctx.user);
    } else {
      CarryOver(ctx, record);
    }
  }
  if (!ctx.user.held.empty()) StartTransactionClock(ctx.shared, ctx.user);
  return response;
}

Response CheckAllowed(const Context& ctx) {
  if (ctx.user.type == UserType::kAccessOnly) {
    return ctx.Fail({Rsp::kAccessOnly}, "the session was opened with ACC alone");
  }
  if (ctx.call.option1 != 'S' || ctx.user.subtransactions) return {};
  return ctx.Fail({Rsp::kInvalidCommand, 19}, "option S needs an OP with option S");
}

Response SetSavepoint(Context& ctx) {
  RETURN_IF_FAILED(EndSubtransaction(ctx));
  Transaction& transaction = ctx.user.transaction;
  transaction.savepoints.push_back({++transaction.last_subtransaction, transaction.mark()});
  ReturnNumber(ctx, transaction.last_subtransaction - 1);
  return {};
}

Response BackOutSubtransactions(Context& ctx) {
  const Transaction& transaction = ctx.user.transaction;
  const auto id = IsGiven(ctx.call.command_id) ? static_cast<uint32_t>(ctx.call.command_id) : 0;
  if (id >= transaction.last_subtransaction) {
    return ctx.Fail({Rsp::kCommandIdMisused, 10}, "this transaction has no savepoint ", id);
  }
  Transaction::Savepoint target;
  for (const Transaction::Savepoint& savepoint : transaction.savepoints) {
    if (savepoint.begins <= id + 1) target = savepoint;
  }
  BackOutToSavepoint(ctx.shared, ctx.user, target);
  StopTransactionClock(ctx.user);
  ReturnNumber(ctx, target.begins - 1);
  if (target.begins == id + 1) return {};
  return ctx.Fail({Rsp::kWarning}, "savepoint ", id, " had been backed out already");
}

}  // namespace

Response EndTransaction(Context& ctx) {
  RETURN_IF_FAILED(CheckAllowed(ctx));
  if (ctx.call.option1 == 'S') return SetSavepoint(ctx);
  CommitRequest request;
  RETURN_IF_FAILED(TakeUserData(ctx, &request));
  uint32_t number = 0;
  RETURN_IF_FAILED(Commit(ctx, request, &number));
  if (ctx.user.type == UserType::kExclusive) ctx.user.type = UserType::kExclusiveWithEtLogic;
  ReturnNumber(ctx, number);
  return SettleHolds(ctx);
}

Response BackOutTransaction(Context& ctx) {
  RETURN_IF_FAILED(CheckAllowed(ctx));
  if (!ctx.user.has_et_logic()) {
    return ctx.Fail({Rsp::kInvalidCommand, 21},
                    "the user has no ET logic, and nothing to back out");
  }
  if (ctx.call.option1 == 'S') return BackOutSubtransactions(ctx);
  const LoadedFile* kept = ctx.shared.files.Find(ctx.call.file);
  if (ctx.call.option2 == 'F' && kept != nullptr) {
    UndoAllBut(ctx.shared, ctx.user, kept->number);
    uint32_t number = 0;
    RETURN_IF_FAILED(Commit(ctx, {.counts = false}, &number));
  } else {
    UndoTo(ctx.shared, ctx.user, {});
    ForgetTransaction(ctx.shared, ctx.user);
  }
  ReturnNumber(ctx, ctx.user.last_transaction);
  return SettleHolds(ctx);
}

}  // namespace adamini::nucleus
