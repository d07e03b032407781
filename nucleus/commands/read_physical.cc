// L2 and L5: read in the order of Data Storage.

#include "nucleus/commands/formats.h"
#include "nucleus/commands/handlers.h"
#include "nucleus/commands/multifetch.h"
#include "nucleus/commands/record_reader.h"
#include "nucleus/commands/sequences.h"
#include "nucleus/fused.h"

namespace adamini::nucleus {
namespace {

class PhysicalSequence final : public RecordSource {
 public:
  PhysicalSequence(const storage::DataStorage& data, ReadSequence& sequence)
      : data_(data), sequence_(sequence) {}

  storage::StoredRecord Peek() override {
    if (!sequence_.owed.empty() || !sequence_.delivered_ahead.empty()) return PeekAmongMoved();
    return data_.Peek(sequence_.position);
  }
  void Advance() override {
    if (sequence_.owed.empty()) return storage::DataStorage::Advance(sequence_.position);
    sequence_.owed.erase(sequence_.owed.begin());
  }

 private:
  [[gnu::cold, gnu::noinline]] storage::StoredRecord PeekAmongMoved() {
    for (std::set<Isn>& owed = sequence_.owed; !owed.empty(); owed.erase(owed.begin())) {
      if (const storage::StoredRecord record = data_.Find(*owed.begin())) return record;
    }
    for (;; storage::DataStorage::Advance(sequence_.position)) {
      const storage::StoredRecord record = data_.Peek(sequence_.position);
      if (!record || sequence_.delivered_ahead.erase(record.isn) == 0) return record;
    }
  }

  const storage::DataStorage& data_;
  ReadSequence& sequence_;
};

[[gnu::noinline]] Response StartSequence(Context& ctx, const storage::DataStorage& data,
                                         CommandIdEntry& entry) {
  const Call& call = ctx.call;
  const storage::StoredRecord start = data.Find(call.isn);
  if (call.isn != 0 && !start) {
    return ctx.Fail({Rsp::kInvalidStartIsn}, "there is no record with ISN ", call.isn,
                    " to start after; ISN 0 starts at the beginning");
  }
  entry.sequence = std::make_unique<ReadSequence>();
  entry.sequence->file = call.file;
  entry.sequence->position.place = start.place;
  std::vector<CommandId>& ids = ctx.user.command_ids.physical_ids();
  if (!entry.generated) std::erase(ids, call.command_id);
  ids.push_back(call.command_id);
  return {};
}

Response ReadEvent(Context& ctx, ReadSequence& sequence, const fdt::CompiledFormat& format,
                   std::span<OutputBuffer> buffers) {
  const Event* event = ctx.shared.events.Newest(ctx.user.session, sequence.last_event);
  if (event == nullptr) return {Rsp::kEndOfFile};
  const std::string compressed = EventLog::Compress(*event);
  RETURN_IF_FAILED(format.Expand(compressed, buffers, ctx.user.work.format));
  ReportLengths(ctx.call, compressed.size(), buffers);
  sequence.last_event = event->number;
  return {};
}

// File -4 has the user's own responses 145, the newest first. A new one starts the sequence again.
[[gnu::noinline]] Response ReadEvents(Context& ctx) {
  Call& call = ctx.call;
  CommandIdEntry* entry = nullptr;
  RETURN_IF_FAILED(FindSequence(ctx, ReadSequence::Kind::kPhysical, &entry));
  const fdt::CompiledFormat* format = nullptr;
  RETURN_IF_FAILED(FindFormat(ctx, EventLog::schema(), &format));
  RETURN_IF_FAILED(PrepareFormatContext(ctx, nullptr, *format, false));
  Multifetch batch(ctx);
  if (IsMultifetch(call)) RETURN_IF_FAILED(batch.Start());

  const bool first_call = entry->sequence == nullptr;
  if (first_call) entry->sequence = std::make_unique<ReadSequence>();
  ReadSequence& sequence = *entry->sequence;
  sequence.file = kEventFile;
  const Event* newest = ctx.shared.events.Newest(ctx.user.session);
  if (newest != nullptr && newest->number != sequence.first_event) {
    sequence.first_event = newest->number;
    sequence.last_event = UINT32_MAX;
  }
  Response response =
      ReadEvent(ctx, sequence, *format, IsMultifetch(call) ? batch.room() : call.records);
  call.isn = sequence.last_event;
  while (IsMultifetch(call) && response.ok()) {
    batch.Add(sequence.last_event);
    if (batch.full()) break;
    response = ReadEvent(ctx, sequence, *format, batch.room());
  }
  return SettleSequence(ctx, *entry, first_call, response.code == Rsp::kEndOfFile,
                        IsMultifetch(call) ? batch.Finish(response) : response);
}

}  // namespace

FUSED Response ReadPhysical(Context& ctx) {
  if (ctx.call.file == kEventFile && ctx.call.code[1] == '2') return ReadEvents(ctx);
  RecordReader reader(ctx);
  RETURN_IF_FAILED(reader.OpenFileToRead());
  CommandIdEntry* entry = nullptr;
  RETURN_IF_FAILED(FindSequence(ctx, ReadSequence::Kind::kPhysical, &entry));
  const storage::DataStorage& data = reader.file().stored().data();
  const bool first_call = entry->sequence == nullptr;
  Response response = reader.TranslateFormat();
  if (response.ok() && first_call) response = StartSequence(ctx, data, *entry);
  if (response.ok()) {
    ReleaseSequenceHold(ctx, ctx.call.command_id, *entry);
    PhysicalSequence source(data, *entry->sequence);
    response = reader.ReadFrom(source);
  }
  return SettleSequence(ctx, *entry, first_call, reader.reached_end(), response);
}

}  // namespace adamini::nucleus
