// OP and CL: open and close a session.
#include <algorithm>

#include "nucleus/commands/handlers.h"
#include "nucleus/commands/open_buffer.h"
#include "nucleus/update/backout.h"
#include "nucleus/update/commit.h"
#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

// Little-endian ASCII with IEEE floats, on Unix; and the Adabas version that clients are to assume.
constexpr uint32_t kPlatform = 0x21020000;
constexpr uint32_t kVersion = 0x07010000;
// The longest time limit. A larger number is what an earlier OP left in the control block.
constexpr uint32_t kLongestLimit = 16'777'215;

Response CheckFiles(const Context& ctx, const OpenRequest& request) {
  for (const ListedFile& listed : request.files) {
    if (ctx.shared.files.Find(listed.file) == nullptr) {
      return ctx.Fail({Rsp::kInvalidFile, 5}, "file ", listed.file, " is not loaded");
    }
    if (const User* other = ctx.shared.users.FindConflict(listed.file, listed.use, &ctx.user)) {
      const fdt::FieldName number(storage::BytesOf(listed.file));
      return ctx.Fail({Rsp::kUnavailable, 0, number}, other->Name(), " is using file ", listed.file,
                      " in a way that rules this out");
    }
  }
  return {};
}

Response ClaimEtid(const Context& ctx, const storage::Etid& etid) {
  User* owner = etid == storage::kNoEtid ? nullptr : ctx.shared.users.FindEtid(etid);
  if (owner == nullptr || owner == &ctx.user) return {};
  if (owner->opened) {
    return ctx.Fail(ctx.dialect().etid_in_use, "another session has the ETID ", Quoted(etid));
  }
  owner->etid = storage::kNoEtid;  // its session has timed out
  return {};
}

void Configure(Context& ctx, const OpenRequest& request, const storage::Etid& etid) {
  const Call& call = ctx.call;
  User& user = ctx.user;
  user.command_ids.Clear();
  user.opened = true;
  user.etid = etid;
  user.type = request.type;
  user.restricted = call.option1 == 'R' && !request.files.empty();
  user.subtransactions = call.HasOption('S') && user.has_et_logic();
  user.last_transaction = user.user_data_transaction = 0;
  user.user_data.clear();
  user.work.format.settings.wide_charset = request.wide_charset;
  user.work.format.settings.time_zone = request.time_zone;
  ctx.shared.users.SetFiles(user, request.files);
  const auto limit = [](uint32_t seconds) { return seconds <= kLongestLimit ? seconds : 0; };
  SetTimeLimits(ctx.shared, user, limit(call.isn_quantity), limit(call.isn_lower_limit));
}

Response Report(Context& ctx) {
  Call& call = ctx.call;
  const storage::CheckpointFile& file = ctx.shared.store->checkpoint_file();
  const Isn isn = file.IsnOf(ctx.user.etid);
  const storage::UserData stored = isn != 0 ? file.users()[isn - 1] : storage::UserData();
  ReturnNumber(ctx, stored.last_transaction);
  call.isn_lower_limit = kPlatform;
  call.isn_quantity = kVersion;
  call.result = Call::Result::kNumber;
  call.additions2 = stored.data_transaction;
  return call.option2 == 'E' ? DeliverUserData(ctx, stored.data) : Response();
}

}  // namespace

Response OpenSession(Context& ctx) {
  User& user = ctx.user;
  OpenRequest request;
  RETURN_IF_FAILED(ParseOpenBuffer(ctx.call.FirstRecordSent(), &request));
  if (user.has_et_logic() && !user.held.empty()) {
    return ctx.Fail(kOpenInTransaction, "OP came in the middle of a transaction");
  }
  storage::Etid etid = ctx.call.additions1;
  std::replace(etid.begin(), etid.end(), '\0', ' ');
  RETURN_IF_FAILED(CheckFiles(ctx, request));
  RETURN_IF_FAILED(ClaimEtid(ctx, etid));

  // The old session is closed. Its sync lets other users in, so the checks are made again.
  if (user.opened && user.etid != storage::kNoEtid) {
    uint32_t number = 0;
    RETURN_IF_FAILED(Commit(ctx, {.closes_session = true}, &number));
    RETURN_IF_FAILED(CheckFiles(ctx, request));
    RETURN_IF_FAILED(ClaimEtid(ctx, etid));
  }
  BackOut(ctx.shared, user);
  Configure(ctx, request, etid);
  if (user.type == UserType::kExclusive || user.type == UserType::kExclusiveWithEtLogic) {
    LogForUser(ctx, {{.name = {'S', 'Y', 'N', 'X'}, .kind = storage::LogEntry::Kind::kCheckpoint},
                     "OP for exclusive use"});
  }
  return Report(ctx);
}

Response CloseSession(Context& ctx) {
  User& user = ctx.user;
  CommitRequest request{.counts = user.has_et_logic(), .closes_session = true};
  RETURN_IF_FAILED(TakeUserData(ctx, &request));
  uint32_t number = 0;
  RETURN_IF_FAILED(Commit(ctx, request, &number));
  ReturnNumber(ctx, user.last_transaction);
  user.command_ids.Clear();
  EndSession(ctx.shared, user);
  return {};
}

}  // namespace adamini::nucleus
