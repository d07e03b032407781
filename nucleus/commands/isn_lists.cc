#include "nucleus/commands/isn_lists.h"

#include <algorithm>

namespace adamini::nucleus {
namespace {

// Returns how many went into the ISN buffer.
size_t HandOut(Call& call, std::span<const Isn> isns) {
  const size_t count = std::min(isns.size(), call.isns->size / sizeof(Isn));
  call.isns->used = count * sizeof(Isn);
  if (count != 0) std::memcpy(call.isns->data, isns.data(), call.isns->used);
  call.isn = isns.empty() ? 0 : isns[0];
  return count;
}

Response ReachFirst(const Call& call, std::span<const Isn> isns, RecordReader* reader) {
  if (isns.empty()) return {};
  return reader != nullptr ? reader->ReadOne(isns[0]) : call.Reach(isns[0]);
}

// Where a saved list goes on: after the ISN lower limit.
Response FindPosition(const Context& ctx, const IsnList& list, size_t* position) {
  const Isn limit = ctx.call.isn_lower_limit;
  const std::vector<Isn>& isns = list.isns;
  *position = 0;
  if (limit == 0) return {};
  if (list.in_isn_order) {
    *position = std::upper_bound(isns.begin(), isns.end(), limit) - isns.begin();
    if (!isns.empty() && limit <= isns.back()) return {};
  } else {
    // Paging goes on from the last ISN handed out, which spares a search of the list.
    const bool pages = list.next != 0 && isns[list.next - 1] == limit;
    *position = pages ? list.next : std::find(isns.begin(), isns.end(), limit) - isns.begin() + 1;
    if (*position <= isns.size()) return {};
  }
  return ctx.Fail({Rsp::kIsnNotInList}, "the ISN lower limit ", limit, " is not in the list");
}

}  // namespace

IsnList* ListToContinue(Context& ctx) {
  if (!IsGiven(ctx.call.command_id) || ctx.call.HasOption('I')) return nullptr;
  const CommandIdEntry* entry = ctx.user.command_ids.Find(ctx.call.command_id);
  if (entry == nullptr || entry->list == nullptr || entry->list->spent) return nullptr;
  return entry->list.get();
}

[[gnu::noinline]] Response ContinueList(Context& ctx, IsnList& list, RecordReader* reader) {
  Call& call = ctx.call;
  if (static_cast<uint32_t>(list.file) != call.file) {
    return ctx.Fail({Rsp::kFileChanged}, "the ISN list ", call.command_id, " is of file ",
                    list.file);
  }
  size_t position = list.next;
  if (list.saved) RETURN_IF_FAILED(FindPosition(ctx, list, &position));
  const std::span<const Isn> rest = std::span(list.isns).subspan(position);
  RETURN_IF_FAILED(ReachFirst(call, rest, reader));
  const size_t count = HandOut(call, rest);
  call.isn_quantity = list.saved && call.isn_lower_limit == 0 ? list.isns.size() : count;
  list.next = position + count;
  if (!list.saved && list.next == list.isns.size()) list = {.file = list.file, .spent = true};
  return {};
}

Response DeliverNewList(Context& ctx, bool in_isn_order, RecordReader* reader) {
  Call& call = ctx.call;
  std::vector<Isn>& isns = ctx.user.work.isns;
  RETURN_IF_FAILED(ReachFirst(call, isns, reader));
  const size_t count = HandOut(call, isns);
  call.isn_quantity = isns.size();
  if (!IsGiven(call.command_id)) return {};

  CommandIdEntry& entry = ctx.user.command_ids.FindOrAdd(call.command_id);
  if (entry.list == nullptr) entry.list = std::make_unique<IsnList>();
  IsnList& list = *entry.list;
  list.file = FileNumber{static_cast<uint16_t>(call.file)};
  list.saved = call.HasOption('H');
  list.in_isn_order = in_isn_order;
  list.next = count;
  // A lone record that has been read is left for a GET NEXT, but stops no new search.
  list.spent = !list.saved && (count == isns.size() || (isns.size() == 1 && reader != nullptr));
  list.isns.assign(isns.begin(), isns.end());
  ctx.user.command_ids.NoteList(list);
  return {};
}

}  // namespace adamini::nucleus
