// L3 and L6: read records in the order of a descriptor.
#include <algorithm>
#include <utility>

#include "nucleus/commands/handlers.h"
#include "nucleus/commands/record_reader.h"
#include "nucleus/commands/sequences.h"
#include "nucleus/fused.h"
#include "nucleus/search/index_walk.h"
#include "nucleus/search/search_buffer.h"

namespace adamini::nucleus {
namespace {

// Returned in bytes 3 to 8 of Additions 1. A caller that blanks it asks for a new position.
constexpr std::string_view kContinue = "\x01\x01\x01\x01\x01\x01";

class LogicalSequence final : public RecordSource {
 public:
  LogicalSequence(const LoadedFile& file, const fdt::Descriptor& descriptor, ReadSequence& sequence)
      : data_(file.stored->data()), walk_(file.ListOf(descriptor), sequence) {}

  storage::StoredRecord Peek() override {
    if (!walk_.Peek(&entry_)) return {};
    const storage::StoredRecord record = data_.Find(entry_.isn);
    if (!record) storage::ThrowDamaged("an inverted list", "it names an ISN that has no record");
    return record;
  }
  void Advance() override { walk_.Advance(entry_); }

 private:
  const storage::DataStorage& data_;
  IndexWalk walk_;
  storage::IndexEntry entry_;
};

Response FindDescriptor(const Context& ctx, const Schema& schema, const ReadSequence* sequence,
                        const fdt::Descriptor** result) {
  const fdt::FieldName name(ctx.call.additions1[0], ctx.call.additions1[1]);
  const Response invalid{Rsp::kInvalidDescriptor, 0, name};
  if (sequence != nullptr && sequence->descriptor != name) {
    return ctx.Fail(invalid, "the sequence began with the descriptor ", sequence->descriptor);
  }
  const fdt::Descriptor* descriptor = *result = schema.descriptors.Find(name);
  if (descriptor == nullptr || !descriptor->indexed) {
    return ctx.Fail(invalid, "Additions 1 holds ", Quoted(ctx.call.additions1),
                    ", which does not start with the name of a descriptor");
  }
  if (descriptor->kind == fdt::Descriptor::Kind::kPhonetic ||
      (descriptor->periodic && !ctx.dialect().periodic_read_logical)) {
    return ctx.Fail(invalid, "this kind of descriptor gives no order to read in");
  }
  return {};
}

// Replaces the entry's sequence, unless it fails.
[[gnu::noinline]] Response Position(Context& ctx, const LoadedFile& file,
                                    const fdt::Descriptor& descriptor, CommandIdEntry& entry) {
  const Call& call = ctx.call;
  auto sequence = std::make_unique<ReadSequence>();
  sequence->kind = ReadSequence::Kind::kLogical;
  sequence->file = call.file;
  sequence->descriptor = descriptor.name;
  sequence->descending = call.option2 == 'D';
  const bool has_direction = call.option2 == 'A' || call.option2 == 'D';
  if (entry.sequence != nullptr && !has_direction && call.option2 != 'V') {
    return ctx.Fail({Rsp::kValueStartMissing}, "bytes 3 to 8 of Additions 1 were blanked, which ",
                    "asks for a new position, but option 2 is none of A, D and V");
  }
  if (call.option2 == 'V' || (has_direction && !IsEmptySearch(call.search))) {
    fdt::SequenceRange range;
    RETURN_IF_FAILED(BindSequenceRange(ctx, file, sequence->descending, &range));
    if (range.descriptor->name != descriptor.name) {
      return ctx.Fail({Rsp::kSearchContent, 0, range.descriptor->name, BufferType::kSearch, 1},
                      "Additions 1 names the descriptor ", descriptor.name);
    }
    IndexWalk::SetRange(*sequence, range);
  }
  const SequenceBound& start = sequence->descending ? sequence->high : sequence->low;
  if (call.isn != 0 && start.bounded && start.included && !descriptor.periodic) {
    sequence->started = true;
    sequence->last_value = start.key;
    sequence->last_isn = call.isn;
  }
  entry.sequence = std::move(sequence);
  return {};
}

Response Continue(const Context& ctx, ReadSequence& sequence) {
  const char option = ctx.call.option2;
  const bool descending = option == 'D' || (option != 'A' && option != 'V' && sequence.descending);
  if (descending != sequence.descending && ctx.call.option1 == 'P') {
    return ctx.Fail({Rsp::kCommandIdMisused, 9}, "the direction cannot change under prefetch");
  }
  IndexWalk::SetDirection(sequence, descending);
  return {};
}

}  // namespace

FUSED Response ReadLogical(Context& ctx) {
  Call& call = ctx.call;
  RecordReader reader(ctx);
  RETURN_IF_FAILED(reader.OpenFileToRead());
  const LoadedFile& file = reader.file().file();
  CommandIdEntry* entry = nullptr;
  RETURN_IF_FAILED(FindSequence(ctx, ReadSequence::Kind::kLogical, &entry));
  const fdt::Descriptor* descriptor = nullptr;
  RETURN_IF_FAILED(FindDescriptor(ctx, *file.schema, entry->sequence.get(), &descriptor));

  const bool first_call = entry->sequence == nullptr;
  const bool continues = !IsBlank(std::span(call.additions1).subspan(2));
  if (std::exchange(entry->ended_in_batch, false) && first_call && continues) {
    return {Rsp::kEndOfFile};
  }
  Response response = reader.TranslateFormat();
  if (response.ok()) {
    response = continues && !first_call ? Continue(ctx, *entry->sequence)
                                        : Position(ctx, file, *descriptor, *entry);
  }
  if (response.ok()) {
    ReleaseSequenceHold(ctx, call.command_id, *entry);
    LogicalSequence source(file, *descriptor, *entry->sequence);
    response = reader.ReadFrom(source);
    kContinue.copy(&call.additions1[2], kContinue.size());
  }
  return SettleSequence(ctx, *entry, first_call, reader.reached_end(), response);
}

}  // namespace adamini::nucleus
