// S1, S2, S4, S5, S8 and S9: make ISN lists.
#include <algorithm>
#include <iterator>

#include "nucleus/commands/handlers.h"
#include "nucleus/commands/isn_lists.h"
#include "nucleus/fused.h"
#include "nucleus/search/isn_sort.h"
#include "nucleus/search/search_buffer.h"
#include "nucleus/search/searcher.h"

namespace adamini::nucleus {
namespace {

// The ISNs must ascend.
void DropUpToLowerLimit(const Call& call, std::vector<Isn>& isns) {
  if (call.isn_lower_limit == 0) return;
  isns.erase(isns.begin(), std::upper_bound(isns.begin(), isns.end(), call.isn_lower_limit));
}

bool ReadsFirstRecord(const Call& call) {
  return call.formats.size() > 1 || (call.formats.size() == 1 && !IsEmptySearch(call.formats[0]));
}

Response Search(Context& ctx, FileAccess& file, RecordReader* reader) {
  const Call& call = ctx.call;
  WorkArea& work = ctx.user.work;
  SortKeys keys;
  if (call.code[1] == '2') RETURN_IF_FAILED(FindSortKeys(ctx, file.schema(), &keys));
  RETURN_IF_FAILED(BindSearch(ctx, file.file()));
  RETURN_IF_FAILED(Searcher(ctx, file).Run(work.search.root(), &work.isns));
  DropUpToLowerLimit(call, work.isns);
  if (!keys.empty()) RETURN_IF_FAILED(SortIsns(ctx, file, keys, call.option2 == 'D', &work.isns));
  RETURN_IF_FAILED(DeliverNewList(ctx, keys.empty(), reader));
  if (work.search.inexact.empty()) return {};
  return ctx.Fail({Rsp::kWarning, 0, work.search.inexact},
                  "the index has only the start of such long values, so the result may be inexact");
}

// The stored list whose command ID is in the first four of `bytes`.
Response FindOperand(Context& ctx, const char* bytes, const IsnList** list) {
  const auto id = storage::Load<CommandId>(bytes);
  const CommandIdEntry* entry = ctx.user.command_ids.Find(id);
  *list = entry != nullptr ? entry->list.get() : nullptr;
  if (*list == nullptr || (*list)->spent) {
    return ctx.Fail({Rsp::kCommandIdMisused, 6}, "the command ID ", id, " has no ISN list");
  }
  if (static_cast<uint32_t>((*list)->file) == ctx.call.file) return {};
  return ctx.Fail({Rsp::kCommandIdMisused, 7}, "the ISN list ", id, " is of file ", (*list)->file);
}

// Of a list that was not saved, only what has not been handed out is left.
std::span<const Isn> StoredPart(const IsnList& list) {
  return std::span(list.isns).subspan(list.saved ? 0 : list.next);
}

void ReleaseOperand(Context& ctx, const char* bytes) {
  const auto id = storage::Load<CommandId>(bytes);
  CommandIdEntry* entry = ctx.user.command_ids.Find(id);
  if (id == ctx.call.command_id || entry == nullptr || entry->list == nullptr) return;
  if (!entry->list->saved) entry->list = nullptr;
}

Response TakeIsnBuffer(Context& ctx, const FileAccess& file, std::vector<Isn>& isns) {
  const Call& call = ctx.call;
  if (call.isn_quantity > call.isns_sent.size() / sizeof(Isn)) {
    return ctx.Fail({Rsp::kInvalidIsnQuantity}, "the ISN buffer has ", call.isns_sent.size(),
                    " bytes, too few for ", call.isn_quantity, " ISNs");
  }
  isns.clear();
  for (uint32_t offset = 0; isns.size() < call.isn_quantity; offset += sizeof(Isn)) {
    isns.push_back(storage::Load<Isn>(&call.isns_sent[offset]));
    if (file.stored().address_converter().Find(isns.back()).rabn != 0) continue;
    return ctx.Fail({Rsp::kInvalidIsnInBuffer, 0, {}, BufferType::kIsn, 1, offset},
                    "there is no record with ISN ", isns.back());
  }
  return {};
}

}  // namespace

FUSED Response FindRecords(Context& ctx) {
  const Call& call = ctx.call;
  RecordReader reader(ctx);
  const bool holds = reader.hold().kind != HoldKind::kNone;
  const bool reads = ReadsFirstRecord(call);
  RETURN_IF_FAILED(holds || reads ? reader.OpenFileToRead()
                                  : OpenFile(ctx, call.file, Intent::kIndex, &reader.file()));
  if (call.HasOption('H') && !IsGiven(call.command_id)) {
    return ctx.Fail({Rsp::kInvalidCommandId}, "option H needs a command ID to save the list under");
  }
  if (call.HasOption('I') && IsGiven(call.command_id)) {
    ctx.user.command_ids.FindOrAdd(call.command_id).format.released = true;
  }
  if (reads) RETURN_IF_FAILED(reader.TranslateFormat());
  RecordReader* const first = holds || reads ? &reader : nullptr;
  if (IsnList* list = ListToContinue(ctx)) return ContinueList(ctx, *list, first);
  return Search(ctx, reader.file(), first);
}

Response FindCoupled(Context& ctx) {
  return ctx.Fail({Rsp::kInvalidCommand, 1},
                  "files cannot be coupled physically; use soft coupling in the search buffer");
}

Response CombineLists(Context& ctx) {
  const Call& call = ctx.call;
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, call.file, Intent::kIndex, &file));
  const char* const ids[] = {&call.additions1[0], &call.additions1[4]};
  const bool replaces_operand = storage::Load<CommandId>(ids[0]) == call.command_id ||
                                storage::Load<CommandId>(ids[1]) == call.command_id;
  if (IsnList* list = ListToContinue(ctx); list != nullptr && !replaces_operand) {
    return ContinueList(ctx, *list, nullptr);
  }
  std::span<const Isn> operands[2];
  for (const int i : {0, 1}) {
    const IsnList* list = nullptr;
    RETURN_IF_FAILED(FindOperand(ctx, ids[i], &list));
    if (!list->in_isn_order) {
      return ctx.Fail({Rsp::kCommandIdMisused, 8}, "list ", i + 1, " is not in ISN order");
    }
    operands[i] = StoredPart(*list);
  }
  const auto& [a, b] = operands;
  std::vector<Isn>& isns = ctx.user.work.isns;
  isns.clear();
  if (call.option2 == 'D') {
    std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(isns));
  } else if (call.option2 == 'O') {
    std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(isns));
  } else if (call.option2 == 'N') {
    std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(isns));
  } else {
    return ctx.Fail(ctx.dialect().bad_option, "option 2 must be D (and), O (or) or N (not)");
  }
  DropUpToLowerLimit(call, isns);
  RETURN_IF_FAILED(DeliverNewList(ctx, true, nullptr));
  if (ctx.dialect().s8_releases_operands) {
    for (const char* id : ids) ReleaseOperand(ctx, id);
  }
  return {};
}

Response SortList(Context& ctx) {
  const Call& call = ctx.call;
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, call.file, Intent::kIndex, &file));
  const bool from_buffer = IsBlank(std::span(call.additions4).first(4));
  const bool in_place = storage::Load<CommandId>(call.additions4.data()) == call.command_id;
  if (IsnList* list = ListToContinue(ctx); list != nullptr && !in_place) {
    return ContinueList(ctx, *list, nullptr);
  }
  if (call.HasOption('S') && !from_buffer) {
    return ctx.Fail({Rsp::kInvalidCommand, 33}, "option S is for ISNs in the ISN buffer");
  }
  SortKeys keys;
  RETURN_IF_FAILED(FindSortKeys(ctx, file.schema(), &keys));
  std::vector<Isn>& isns = ctx.user.work.isns;
  if (from_buffer) {
    RETURN_IF_FAILED(TakeIsnBuffer(ctx, file, isns));
  } else {
    const IsnList* list = nullptr;
    RETURN_IF_FAILED(FindOperand(ctx, call.additions4.data(), &list));
    isns.assign(StoredPart(*list).begin(), StoredPart(*list).end());
  }
  std::erase_if(isns, [&](Isn isn) { return isn <= call.isn_lower_limit; });
  RETURN_IF_FAILED(SortIsns(ctx, file, keys, call.option2 == 'D', &isns));
  isns.erase(std::unique(isns.begin(), isns.end()), isns.end());
  return DeliverNewList(ctx, keys.empty(), nullptr);
}

}  // namespace adamini::nucleus
