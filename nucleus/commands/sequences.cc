#include "nucleus/commands/sequences.h"

namespace adamini::nucleus {
namespace {

bool IsReadingList(const CommandIdEntry& entry) {
  return entry.list != nullptr && !entry.list->spent && entry.list->next != 0 &&
         entry.format.is_live();
}

}  // namespace

Response CheckNotDropped(const Context& ctx, CommandId id) {
  if (!ctx.user.command_ids.WasDropped(id)) return {};
  return ctx.Fail({Rsp::kCommandIdMisused, 1}, "the generated command ID ", id,
                  " was dropped after thousands of newer ones had been used and not released");
}

Response FindSequence(Context& ctx, ReadSequence::Kind kind, CommandIdEntry** entry) {
  const CommandId id = ctx.call.command_id;
  if (!IsGiven(id)) {
    return ctx.Fail({Rsp::kInvalidCommandId}, "a read sequence needs a command ID");
  }
  *entry = ctx.user.command_ids.Find(id);
  if (*entry == nullptr) {
    RETURN_IF_FAILED(CheckNotDropped(ctx, id));
    *entry = &ctx.user.command_ids.FindOrAdd(id);
  }
  const ReadSequence* sequence = (*entry)->sequence.get();
  if (sequence == nullptr && IsReadingList(**entry)) {
    return ctx.Fail({Rsp::kCommandIdMisused, 3}, "the ISN list ", id,
                    " is being read; read it to its end, or release it with RC");
  }
  if (sequence == nullptr) return {};
  if (sequence->kind != kind) {
    return ctx.Fail({Rsp::kCommandIdMisused, 3}, "the command ID ", id,
                    " belongs to another kind of sequence until its end, or an RC");
  }
  if (sequence->file != ctx.call.file) {
    return ctx.Fail({Rsp::kFileChanged}, "the sequence ", id, " began on file ", sequence->file);
  }
  return {};
}

Response SettleSequence(Context& ctx, CommandIdEntry& entry, bool first_call, bool reached_end,
                        Response response) {
  if (!reached_end && response.ok()) return {};
  if (!reached_end && (!first_call || ReturnsResults(response))) return response;
  entry.sequence = nullptr;
  entry.format.released = true;
  entry.ended_in_batch = response.ok();
  std::erase(ctx.user.command_ids.physical_ids(), ctx.call.command_id);
  return response;
}

}  // namespace adamini::nucleus
