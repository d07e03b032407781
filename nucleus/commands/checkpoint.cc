// C1, C3, C5 and RE: checkpoints, and users' own data in the checkpoint file and the log.
#include <algorithm>
#include <utility>

#include "nucleus/commands/handlers.h"
#include "nucleus/update/commit.h"

namespace adamini::nucleus {
namespace {

using storage::LogEntry;
using storage::UserData;

Response Deliver(Context& ctx, const UserData& stored) {
  ReturnNumber(ctx, stored.last_transaction);
  ctx.call.result = Call::Result::kNumber;
  ctx.call.additions2 = stored.data_transaction;
  // For RE the buffer's length says how much is wanted, so a cut is no cause for a warning.
  const size_t wanted = ctx.call.records.empty() ? 0 : ctx.call.records[0].size;
  return DeliverUserData(ctx, std::string_view(stored.data).substr(0, wanted));
}

// The ISN is where to start. One that the last RE returned has been read, so it means the next.
Response ReadNextUser(Context& ctx, Isn last_returned) {
  Call& call = ctx.call;
  const std::vector<UserData>& users = ctx.shared.store->checkpoint_file().users();
  for (size_t isn = call.isn == last_returned ? call.isn + 1 : std::max<Isn>(call.isn, 1);
       isn <= users.size(); ++isn) {
    const UserData& stored = users[isn - 1];
    if (!stored.has_data || stored.data_transaction == 0) continue;  // not stored by an ET
    call.isn = ctx.user.last_user_data_isn = isn;
    call.additions1 = stored.etid;
    return Deliver(ctx, stored);
  }
  return {Rsp::kEndOfFile};
}

}  // namespace

Response DeliverUserData(Context& ctx, std::string_view data) {
  OutputBuffer none;
  OutputBuffer& buffer = ctx.call.records.empty() ? none : ctx.call.records[0];
  // An ACB does not tell how long the data is, so nothing old may remain behind it.
  std::fill_n(buffer.data, buffer.size, ' ');
  buffer.used = data.empty() ? buffer.size : data.copy(buffer.data, buffer.size);
  if (data.size() <= buffer.size || ctx.dialect().user_data_cut.ok()) return {};
  return ctx.Fail(ctx.dialect().user_data_cut, "the ET data has ", data.size(),
                  " bytes, and was cut to the record buffer's ", buffer.size);
}

Response ReadUserData(Context& ctx) {
  const Call& call = ctx.call;
  User& user = ctx.user;
  const Isn last_returned = std::exchange(user.last_user_data_isn, 0);
  if (call.option1 == 'A') return ReadNextUser(ctx, last_returned);
  storage::Etid etid = call.option1 == 'I' ? call.additions1 : user.etid;
  std::replace(etid.begin(), etid.end(), '\0', ' ');
  if (call.option1 != 'I' && etid == storage::kNoEtid) {
    return Deliver(ctx,
                   {etid, user.last_transaction, user.user_data_transaction, true, user.user_data});
  }
  const storage::CheckpointFile& file = ctx.shared.store->checkpoint_file();
  const Isn isn = file.IsnOf(etid);
  UserData stored = isn != 0 ? file.users()[isn - 1] : UserData();
  if (call.option1 != 'I' && !user.has_et_logic()) stored.last_transaction = 0;
  return Deliver(ctx, stored);
}

Response WriteCheckpoint(Context& ctx) {
  const CommandId id = ctx.call.command_id;
  const std::string_view name = storage::BytesOf(id);
  if (!IsGiven(id) || name.starts_with("SYN") || name.starts_with('\xFF')) {
    return ctx.Fail({Rsp::kInvalidCommandId}, "the command ID names the checkpoint; it cannot be ",
                    "blank, or start with SYN or X'FF'");
  }
  LogForUser(ctx, {{.name = storage::Load<storage::CheckpointName>(name.data()),
                    .kind = LogEntry::Kind::kCheckpoint},
                   "C1"});
  if (ctx.shared.stop_reason.empty()) ctx.shared.store->Flush();
  return {};
}

Response WriteExclusiveCheckpoint(Context& ctx) {
  if (ctx.user.type != UserType::kExclusive) {
    return ctx.Fail({Rsp::kInvalidCommand, 11}, "C3 is for exclusive users without ET logic");
  }
  CommitRequest request{.counts = false};
  RETURN_IF_FAILED(TakeUserData(ctx, &request));
  uint32_t number = 0;
  RETURN_IF_FAILED(Commit(ctx, request, &number));
  LogForUser(ctx, {{.name = {'S', 'Y', 'N', 'X'}, .kind = LogEntry::Kind::kCheckpoint}, "C3"});
  return {};
}

Response WriteToLog(Context& ctx) {
  if (ctx.call.option1 == 'R' && !ctx.dialect().c5_option_r.ok()) {
    return ctx.Fail(ctx.dialect().c5_option_r, "there is no replication");
  }
  const std::string_view data = ctx.call.FirstRecordSent();
  if (data.size() > ctx.dialect().max_c5_data) {
    return ctx.Fail({Rsp::kUserDataTooLong}, "the record buffer has ", data.size(),
                    " bytes, and C5 takes ", ctx.dialect().max_c5_data);
  }
  LogForUser(ctx, {{.kind = LogEntry::Kind::kUserData}, data});
  return {};
}

}  // namespace adamini::nucleus
