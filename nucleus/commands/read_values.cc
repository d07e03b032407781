// L9: read the values of a descriptor, each with the number of its records.
#include "fdt/descriptor/key.h"
#include "nucleus/commands/formats.h"
#include "nucleus/commands/handlers.h"
#include "nucleus/commands/multifetch.h"
#include "nucleus/commands/record_reader.h"
#include "nucleus/commands/sequences.h"
#include "nucleus/search/index_walk.h"
#include "nucleus/search/search_buffer.h"

namespace adamini::nucleus {
namespace {

using storage::IndexEntry;

struct ValueRead {
  uint16_t occurrence = 0;
  uint32_t quantity = 0;
  Isn lowest_isn = 0;
};

// The search buffer names the descriptor, or else Additions 1, or else the format buffer.
Response Start(Context& ctx, const LoadedFile& file, const fdt::DescriptorFormat& format,
               CommandIdEntry& entry) {
  const Call& call = ctx.call;
  auto sequence = std::make_unique<ReadSequence>();
  sequence->kind = ReadSequence::Kind::kValues;
  sequence->file = call.file;
  sequence->descending = call.option2 == 'D';
  if (!IsEmptySearch(call.search)) {
    fdt::SequenceRange range;
    RETURN_IF_FAILED(BindSequenceRange(ctx, file, sequence->descending, &range));
    IndexWalk::SetRange(*sequence, range);
    sequence->descriptor = range.descriptor->name;
  } else if (!IsBlank(std::span(call.additions1).first(2))) {
    sequence->descriptor = {call.additions1[0], call.additions1[1]};
  } else {
    sequence->descriptor = format.name;
  }
  if (sequence->only_occurrence == 0) sequence->only_occurrence = format.occurrence;
  entry.sequence = std::move(sequence);
  return {};
}

Response FindDescriptor(const Context& ctx, const Schema& schema, fdt::FieldName name,
                        const fdt::DescriptorFormat& format, const fdt::Descriptor** result) {
  const fdt::Descriptor* descriptor = *result = schema.descriptors.Find(name);
  if (descriptor == nullptr || !descriptor->indexed ||
      descriptor->kind == fdt::Descriptor::Kind::kPhonetic) {
    return ctx.Fail({Rsp::kNoSuchDescriptor, 0, name}, Quoted(name.text()),
                    " is no descriptor whose values can be read");
  }
  if (format.name.empty() || format.name == name) return {};
  return ctx.Fail({Rsp::kDescriptorMismatch, 0, format.name}, "the format buffer names ",
                  format.name, ", and the sequence reads ", name);
}

class ValueReader {
 public:
  ValueReader(Context& ctx, const LoadedFile& file, const fdt::Descriptor& descriptor,
              const fdt::DescriptorFormat& format, ReadSequence& sequence)
      : ctx_(ctx),
        descriptor_(descriptor),
        format_(format),
        list_(file.ListOf(descriptor)),
        walk_(list_, sequence) {}

  Response Next(std::span<OutputBuffer> buffers, ValueRead* read) {
    IndexEntry entry;
    if (!walk_.Peek(&entry)) return {Rsp::kEndOfFile};
    WorkArea& work = ctx_.user.work;
    entry.CopyValue(&work.before_bytes);
    const std::string_view value = fdt::ValueOfKey(descriptor_, work.before_bytes, &work.value);
    OutputBuffer none;
    RETURN_IF_FAILED(fdt::ExpandDescriptorValue(format_, value, buffers.empty() ? none : buffers[0],
                                                work.format));
    ReportLengths(ctx_.call, 0, buffers);

    IndexEntry edge = entry;
    edge.isn = 0;
    storage::InvertedList::Cursor counter;
    counter.Seek(list_, edge);
    edge.isn = UINT32_MAX;
    *read = {.occurrence = entry.occurrence, .lowest_isn = counter.entry().isn};
    read->quantity = counter.Skip(&edge);
    walk_.Advance(entry);
    return {};
  }

 private:
  Context& ctx_;
  const fdt::Descriptor& descriptor_;
  const fdt::DescriptorFormat& format_;
  const storage::InvertedList& list_;
  IndexWalk walk_;
};

Response Deliver(Context& ctx, ValueReader& reader, bool* reached_end) {
  Call& call = ctx.call;
  Multifetch batch(ctx);
  if (IsMultifetch(call)) RETURN_IF_FAILED(batch.Start());
  ValueRead read;
  Response response = reader.Next(IsMultifetch(call) ? batch.room() : call.records, &read);
  call.isn = read.occurrence;
  call.isn_quantity = read.quantity;
  if (ctx.dialect().lowest_isn_from_l9 && !IsMultifetch(call)) {
    call.isn_lower_limit = read.lowest_isn;
  }
  while (IsMultifetch(call) && response.ok()) {
    batch.Add(read.occurrence, read.quantity);
    if (batch.full()) break;
    response = reader.Next(batch.room(), &read);
  }
  *reached_end = response.code == Rsp::kEndOfFile;
  return IsMultifetch(call) ? batch.Finish(response) : response;
}

Response ReadNextValues(Context& ctx, const LoadedFile& file, CommandIdEntry& entry,
                        bool* reached_end) {
  const fdt::DescriptorFormat* format = nullptr;
  RETURN_IF_FAILED(FindDescriptorFormat(ctx, file.schema, &format));
  if (entry.sequence == nullptr) RETURN_IF_FAILED(Start(ctx, file, *format, entry));
  ReadSequence& sequence = *entry.sequence;
  const fdt::Descriptor* descriptor = nullptr;
  RETURN_IF_FAILED(FindDescriptor(ctx, *file.schema, sequence.descriptor, *format, &descriptor));
  const bool descending = ctx.call.option2 == 'D';
  if (descending != sequence.descending && !ctx.dialect().multifetch_turn.ok() &&
      IsMultifetch(ctx.call)) {
    return ctx.Fail(ctx.dialect().multifetch_turn, "on a mainframe a multifetch cannot turn round");
  }
  IndexWalk::SetDirection(sequence, descending);
  ValueReader reader(ctx, file, *descriptor, *format, sequence);
  return Deliver(ctx, reader, reached_end);
}

}  // namespace

Response ReadValues(Context& ctx) {
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, ctx.call.file, Intent::kIndex, &file));
  if (ctx.call.option2 == 'I' && !ctx.dialect().l9_option_i.ok()) {
    return ctx.Fail(ctx.dialect().l9_option_i, "L9 with option I is not implemented");
  }
  CommandIdEntry* entry = nullptr;
  RETURN_IF_FAILED(FindSequence(ctx, ReadSequence::Kind::kValues, &entry));
  const bool first_call = entry->sequence == nullptr;
  bool reached_end = false;
  const Response response = ReadNextValues(ctx, file.file(), *entry, &reached_end);
  return SettleSequence(ctx, *entry, first_call, reached_end, response);
}

}  // namespace adamini::nucleus
