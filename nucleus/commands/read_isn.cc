// L1 and L4: read by ISN, in ISN sequence, or through an ISN list.
#include "nucleus/commands/handlers.h"
#include "nucleus/commands/multifetch.h"
#include "nucleus/commands/record_reader.h"
#include "nucleus/commands/sequences.h"
#include "nucleus/fused.h"

namespace adamini::nucleus {
namespace {

// Options I, J and K.
class IsnSequence final : public RecordSource {
 public:
  IsnSequence(const storage::File& file, const Call& call)
      : file_(file), next_(call.isn), descending_(call.option2 == 'J') {
    if (call.option2 != 'I') thru_ = call.isn_quantity;
  }

  storage::StoredRecord Peek() override {
    const storage::AddressConverter& addresses = file_.address_converter();
    found_ = descending_ ? addresses.AtOrBelow(next_) : addresses.AtOrAbove(next_);
    if (descending_ ? found_ < thru_ : found_ > thru_) return {};
    return file_.data().Find(found_);
  }
  void Advance() override { next_ = descending_ ? found_ - 1 : found_ + 1; }

 private:
  const storage::File& file_;
  Isn next_;
  bool descending_;
  Isn thru_ = UINT32_MAX;
  Isn found_ = 0;
};

// Option N. Records that have been deleted are skipped.
class ListSequence final : public RecordSource {
 public:
  ListSequence(const storage::File& file, IsnList& list) : file_(file), list_(list) {}

  storage::StoredRecord Peek() override {
    for (found_ = list_.next; found_ < list_.isns.size(); ++found_) {
      if (const storage::StoredRecord record = file_.data().Find(list_.isns[found_])) return record;
    }
    return {};
  }
  void Advance() override {
    list_.next = found_ + 1;
    list_.spent |= !list_.saved && list_.next == list_.isns.size();
  }

 private:
  const storage::File& file_;
  IsnList& list_;
  size_t found_ = 0;
};

FUSED [[gnu::noinline]] Response GetNext(Context& ctx, RecordReader& reader) {
  const CommandId id = ctx.call.command_id;
  if (!IsGiven(id)) {
    return ctx.Fail({Rsp::kInvalidCommandId}, "GET NEXT needs the command ID of an ISN list");
  }
  RETURN_IF_FAILED(CheckNotDropped(ctx, id));
  CommandIdEntry* entry = ctx.user.command_ids.Find(id);
  if (entry == nullptr || entry->list == nullptr) {
    return ctx.Fail({Rsp::kCommandIdMisused, 1}, "the command ID ", id, " has no ISN list");
  }
  if (entry->list->file != reader.file().number()) {
    return ctx.Fail({Rsp::kFileChanged}, "the ISN list ", id, " is of file ", entry->list->file);
  }
  RETURN_IF_FAILED(reader.TranslateFormat());
  ReleaseSequenceHold(ctx, id, *entry);
  ListSequence source(reader.file().stored(), *entry->list);
  const Response response = reader.ReadFrom(source);
  // So that an L1 with option L reads on from a first LOB segment.
  if (!IsMultifetch(ctx.call)) ctx.call.isn_lower_limit = ctx.user.work.format.position;
  if (reader.reached_end()) {
    if (!entry->list->saved) entry->list = nullptr;
    entry->format.released = true;
  }
  return response;
}

FUSED [[gnu::noinline]] Response ReadIsnSequence(Context& ctx, RecordReader& reader) {
  const Call& call = ctx.call;
  if (call.option2 == 'K' && call.isn_quantity == 0) {
    return ctx.Fail(ctx.dialect().bad_option, "option K needs the last ISN in the ISN quantity");
  }
  RETURN_IF_FAILED(reader.TranslateFormat());
  CommandIdEntry* entry = ctx.user.command_ids.Find(call.command_id);
  if (entry != nullptr) ReleaseSequenceHold(ctx, call.command_id, *entry);
  IsnSequence source(reader.file().stored(), call);
  const Response response = reader.ReadFrom(source);
  if (entry != nullptr && reader.reached_end()) entry->format.released = true;
  return response;
}

Response FindUnusedIsn(Context& ctx) {
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, ctx.call.file, Intent::kIndex, &file));
  ctx.call.isn = std::max(file.stored().top_isn() + 1, file.schema().options().min_isn);
  return {};
}

}  // namespace

FUSED Response ReadByIsn(Context& ctx) {
  Call& call = ctx.call;
  if (call.HasOption('F')) return FindUnusedIsn(ctx);
  RecordReader reader(ctx);
  RETURN_IF_FAILED(reader.OpenFileToRead());
  if (call.option2 == 'N') return GetNext(ctx, reader);
  if (call.option2 >= 'I' && call.option2 <= 'K') return ReadIsnSequence(ctx, reader);
  if (IsMultifetch(call)) {
    return ctx.Fail({Rsp::kInvalidCommand, 15}, "multifetch needs option 2 to be I, J, K or N");
  }

  const bool by_position = call.option2 == 'L';
  RETURN_IF_FAILED(reader.TranslateFormat(by_position));
  RETURN_IF_FAILED(reader.ReadOne(call.isn));
  if (by_position) call.isn_lower_limit = ctx.user.work.format.position;
  return {};
}

}  // namespace adamini::nucleus
