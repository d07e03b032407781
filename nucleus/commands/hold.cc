// HI and RI: hold and release records without reading them.
#include "nucleus/commands/handlers.h"
#include "nucleus/holds/holding.h"
#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

// False if the record has been updated, and so stays as it is.
bool Release(Context& ctx, RecordId record) {
  Hold* hold = ctx.shared.holds.Find(record, ctx.user);
  if (hold == nullptr) return true;
  if (hold->updated != 0) return false;
  if (ctx.call.option3 != 'S') {
    ctx.shared.holds.Release(record, ctx.user);
  } else if (hold->exclusive != 0) {
    if (hold->shared == 0 || hold->exclusive < hold->shared) hold->shared = hold->exclusive;
    hold->exclusive = 0;
    ctx.shared.holds.Settle(record, ctx.user);
  }
  StopTransactionClock(ctx.user);
  return true;
}

}  // namespace

Response HoldRecord(Context& ctx) {
  const Call& call = ctx.call;
  HoldRequest request = HoldRequest::Exclusive(call);
  if (call.option3 == 'S') request.kind = HoldKind::kTransaction;
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, call.file, Intent::kHold, &file));
  if (call.isn == 0 || call.isn < file.schema().options().min_isn) {
    return ctx.Fail({Rsp::kInvalidIsn}, "the file's ISNs start at ",
                    file.schema().options().min_isn);
  }
  HoldReceipt receipt;
  return AcquireHold(ctx, {file.number(), call.isn}, request, &receipt);
}

Response ReleaseRecord(Context& ctx) {
  const Call& call = ctx.call;
  if (call.isn == 0) {
    bool released_all = true;
    for (const RecordId record : std::vector(ctx.user.held)) released_all &= Release(ctx, record);
    if (released_all) return {};
    return ctx.Fail({Rsp::kWarning, 5}, "updated records stay held until ET or BT");
  }
  const LoadedFile* file = ctx.shared.files.Find(call.file);
  if (FileAccess none; file == nullptr) return OpenFile(ctx, call.file, Intent::kIndex, &none);
  if (Release(ctx, {file->number, call.isn})) return {};
  return ctx.Fail({Rsp::kInvalidIsn}, "ISN ", call.isn,
                  " has been updated, and stays held until ET or BT");
}

}  // namespace adamini::nucleus
