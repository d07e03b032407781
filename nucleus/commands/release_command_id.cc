// RC: release formats, read sequences and ISN lists.
#include "nucleus/commands/handlers.h"
#include "nucleus/holds/holding.h"

namespace adamini::nucleus {
namespace {

struct Parts {
  bool format = true;
  bool sequence = true;
  bool list = true;
};

// An L4 with option Q and no sequence may have left several under one ID.
void ReleaseSequenceHolds(Context& ctx, CommandId id, CommandIdEntry& entry) {
  if (!ctx.user.has_sequence_holds) return;
  for (const RecordId record : std::vector(ctx.user.held)) {
    if (ctx.shared.holds.Find(record, ctx.user)->sequences.empty()) continue;
    entry.sequence_hold = record;
    ReleaseSequenceHold(ctx, id, entry);
  }
}

void Release(Context& ctx, CommandId id, Parts parts) {
  CommandIdTable& table = ctx.user.command_ids;
  CommandIdEntry* entry = table.Find(id);
  if (entry == nullptr) return;
  if (parts.sequence || parts.list) ReleaseSequenceHolds(ctx, id, *entry);
  if (parts.format) entry->format = {};
  if (parts.list) entry->list = nullptr;
  if (parts.sequence && entry->sequence != nullptr) {
    entry->sequence = nullptr;
    std::erase(table.physical_ids(), id);
  }
  if (entry->format.schema == nullptr && entry->sequence == nullptr && entry->list == nullptr) {
    table.Release(id);
  }
}

// The command IDs that the call means.
std::vector<CommandId> Selected(const Context& ctx) {
  const Call& call = ctx.call;
  if (IsGiven(call.command_id) && !call.HasOption('G')) return {call.command_id};
  std::vector<CommandId> ids;
  for (const auto& [id, entry] : ctx.user.command_ids.entries()) {
    if (call.HasOption('D') && entry->format.file != call.file) continue;
    if (call.HasOption('G') && storage::BytesOf(id) < storage::BytesOf(call.command_id)) continue;
    ids.push_back(id);
  }
  return ids;
}

void ReleaseGlobalFormats(Context& ctx) {
  const Call& call = ctx.call;
  std::erase_if(ctx.shared.global_formats, [&](const auto& entry) {
    const bool named = entry.first == call.additions5;
    const bool of_file = entry.second.file == call.file;
    return (call.HasOption('C') && (named || IsBlank(call.additions5))) ||
           (call.HasOption('E') && of_file) || (call.HasOption('O') && named && of_file);
  });
}

}  // namespace

Response ReleaseCommandId(Context& ctx) {
  const Call& call = ctx.call;
  const bool global = call.HasOption('C') || call.HasOption('E') || call.HasOption('O');
  if (global) ReleaseGlobalFormats(ctx);
  if (call.HasOption('L')) {
    Release(ctx, storage::Load<CommandId>(&call.additions5[4]), {true, false, false});
  }
  Parts parts{call.HasOption('F'), call.HasOption('S'), call.HasOption('I')};
  // Beside a command ID, a D is what a descending read left in the control block.
  if (call.HasOption('D') && !IsGiven(call.command_id)) parts.format = true;
  if (!parts.format && !parts.sequence && !parts.list) {
    if (global || call.HasOption('L')) return {};
    parts = {};
  }
  for (const CommandId id : Selected(ctx)) Release(ctx, id, parts);
  return {};
}

}  // namespace adamini::nucleus
