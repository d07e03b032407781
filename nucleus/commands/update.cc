// N1, N2, A1 and E1: add, update and delete records.
#include <algorithm>

#include "nucleus/commands/formats.h"
#include "nucleus/commands/handlers.h"
#include "nucleus/search/search_buffer.h"
#include "nucleus/search/searcher.h"
#include "nucleus/update/commit.h"
#include "nucleus/update/record_writer.h"

namespace adamini::nucleus {
namespace {

// N1 looks this far for a free ISN before it takes a new one, so that no add is slow.
constexpr Isn kReuseScan = 4096;

bool IsFree(const Context& ctx, const FileAccess& file, Isn isn) {
  return !ctx.shared.holds.IsInUse({file.number(), isn});
}

// One that an open transaction has freed is still held, and is passed over until the next round.
Isn FindReusableIsn(const Context& ctx, FileAccess& file) {
  storage::File& stored = file.stored();
  const Isn lowest = file.schema().options().min_isn;
  if (stored.top_isn() < lowest || stored.record_count() > stored.top_isn() - lowest) return 0;
  Isn isn = std::max(stored.reuse_from(), lowest);
  Isn first_held = 0;
  const Isn end = std::min<uint64_t>(uint64_t{isn} + kReuseScan, stored.top_isn() + 1);
  for (; isn < end; ++isn) {
    if (stored.address_converter().Find(isn).rabn != 0) continue;
    if (IsFree(ctx, file, isn)) break;
    if (first_held == 0) first_held = isn;
  }
  stored.set_reuse_from(first_held != 0 ? first_held : isn);
  return isn < end ? isn : 0;
}

Response ChooseIsn(const Context& ctx, FileAccess& file, Isn* isn) {
  const fdt::FileOptions& options = file.schema().options();
  if (ctx.call.code[1] == '2') {
    *isn = ctx.call.isn;
    if (*isn >= std::max<Isn>(options.min_isn, 1) && *isn <= fdt::kHighestIsn) return {};
    return ctx.Fail({Rsp::kInvalidIsn}, "the file's ISNs go from ", options.min_isn, " to ",
                    fdt::kHighestIsn);
  }
  if (options.reuse_isn && (*isn = FindReusableIsn(ctx, file)) != 0) return {};
  for (*isn = std::max(file.stored().top_isn() + 1, options.min_isn); *isn <= fdt::kHighestIsn;
       ++*isn) {
    if (IsFree(ctx, file, *isn)) return {};
  }
  return ctx.Fail({Rsp::kNoIsnLeft}, "the file has used its highest ISN");
}

Response FindUpdateFormat(Context& ctx, FileAccess& file, bool by_position,
                          const fdt::CompiledFormat** format) {
  RETURN_IF_FAILED(FindFormat(ctx, file.file().schema, format));
  RETURN_IF_FAILED((*format)->CheckUpdatable());
  return PrepareFormatContext(ctx, &file, **format, by_position);
}

Response ApplyBuffers(Context& ctx, const fdt::CompiledFormat& format, fdt::ApplyMode mode,
                      RecordWriter& writer) {
  Call& call = ctx.call;
  RETURN_IF_FAILED(format.Apply(call.records_sent, mode, &writer.record(), ctx.user.work.format));
  call.result = Call::Result::kLengths;
  for (const fdt::InputBuffer& buffer : call.records_sent) call.decompressed_length += buffer.used;
  return {};
}

Response Add(Context& ctx, FileAccess& file, const fdt::CompiledFormat* format,
             RecordWriter& writer) {
  Isn isn = 0;
  RETURN_IF_FAILED(ChooseIsn(ctx, file, &isn));
  const auto check_unused = [&] {
    if (file.stored().address_converter().Find(isn).rabn == 0) return Response();
    return ctx.Fail({Rsp::kInvalidIsn}, "there is a record with ISN ", isn, " already");
  };
  const bool given = ctx.call.code[1] == '2';
  if (given) RETURN_IF_FAILED(check_unused());
  RETURN_IF_FAILED(writer.HoldForChange({file.number(), isn}));
  if (given) RETURN_IF_FAILED(check_unused());

  writer.BeginAdd(file, isn);
  if (format != nullptr) {
    RETURN_IF_FAILED(ApplyBuffers(ctx, *format, fdt::ApplyMode::kAdd, writer));
  } else {
    writer.record() = *ctx.call.decoded_record;
    writer.record().Normalize();
    RETURN_IF_FAILED(fdt::MoveLongValuesOut(&writer.record(), file));
  }
  RETURN_IF_FAILED(writer.Store(file));
  ctx.call.isn = isn;
  return {};
}

// Option V, on a file with an ADAM key: the search and value buffers name the record.
Response LocateRecord(Context& ctx, FileAccess& file) {
  const fdt::FieldName key = file.schema().options().adam_key;
  if (ctx.call.option2 != 'V' || key.empty()) return {};
  WorkArea& work = ctx.user.work;
  RETURN_IF_FAILED(BindSearch(ctx, file.file()));
  const fdt::SearchNode& node = work.search.root();
  if (node.kind != fdt::SearchNode::Kind::kRanges || node.descriptor->name != key ||
      node.ranges.size() != 1 || !node.ranges[0].is_single_key()) {
    return ctx.Fail({Rsp::kSearchContent, 0, key, BufferType::kSearch, 1},
                    "option V takes one value of the ADAM key");
  }
  RETURN_IF_FAILED(Searcher(ctx, file).Run(node, &work.isns));
  if (work.isns.empty()) return ctx.Fail({Rsp::kInvalidIsn}, "no record has that ADAM key");
  ctx.call.isn = work.isns[0];
  return {};
}

bool TakesHold(const Context& ctx, FileNumber file) {
  const Call& call = ctx.call;
  const UserQueue::Claim* claim = ctx.shared.users.FindClaim(file);
  return call.HasOption('H') || call.option1 == 'R' || call.option1 == 'L' || call.option1 == 'U' ||
         (claim != nullptr && claim->user == &ctx.user);
}

Response CheckHeld(const Context& ctx, const FileAccess& file) {
  const Isn isn = ctx.call.isn;
  const Hold* hold = ctx.shared.holds.Find({file.number(), isn}, ctx.user);
  if (hold != nullptr && hold->exclusive != 0) return {};
  // A record that is not there is reported as such, by the update.
  if (file.stored().address_converter().Find(isn).rabn == 0) return {};
  return ctx.Fail({Rsp::kNotHeld}, "ISN ", isn,
                  hold != nullptr ? " is held only shared" : " is not held",
                  "; read it with L4, L5 or L6, or give option H");
}

Response CheckTimestampOption(const Context& ctx, const Schema& schema,
                              const fdt::CompiledFormat& format) {
  if (ctx.call.option2 != 'T') return {};
  for (const int index : schema.system_fields) {
    const fdt::Field& field = schema.fdt().fields[index];
    if (field.system == fdt::SystemField::kTime && !field.options.on_create &&
        format.Names(index)) {
      return ctx.Fail({Rsp::kNotImplemented}, "A1 with option T is not implemented");
    }
  }
  return ctx.Fail({Rsp::kFormatUnusable, 13}, "option T needs the time of the last update");
}

Response Update(Context& ctx, FileAccess& file, const fdt::CompiledFormat& format,
                RecordWriter& writer) {
  Call& call = ctx.call;
  if (call.isn != 0) {
    RETURN_IF_FAILED(TakesHold(ctx, file.number()) ? writer.HoldForChange({file.number(), call.isn})
                                                   : CheckHeld(ctx, file));
  }
  RETURN_IF_FAILED(writer.BeginUpdate(file, call.isn));
  const bool exchanges = call.option1 == 'X';
  if (exchanges) RETURN_IF_FAILED(writer.Empty(file));
  RETURN_IF_FAILED(ApplyBuffers(
      ctx, format, exchanges ? fdt::ApplyMode::kAdd : fdt::ApplyMode::kUpdate, writer));
  RETURN_IF_FAILED(writer.Store(file));
  if (call.option2 == 'L') call.isn_lower_limit = ctx.user.work.format.position;
  return {};
}

Response CheckRefresh(const Context& ctx, const LoadedFile& file) {
  if (ctx.call.command_id != CommandId::kBlank || !file.schema->options().program_refresh) {
    return ctx.Fail({Rsp::kRefreshRefused, 1}, "ISN 0 refreshes the file, which needs a blank ",
                    "command ID and a file defined with pgm_refresh");
  }
  if (!ctx.user.held.empty()) {
    return ctx.Fail({Rsp::kRefreshRefused, 2}, "the user has an open transaction");
  }
  if (const User* other =
          ctx.shared.users.FindConflict(file.number, FileUse::kExclusiveFile, &ctx.user)) {
    return ctx.Fail({Rsp::kRefreshRefused, 3}, other->Name(), " is using the file");
  }
  for (const fdt::IncomingConstraint& incoming : file.incoming) {
    const LoadedFile& children = *ctx.shared.files.Find(incoming.foreign_file);
    if (&children == &file) continue;
    const bool in_use =
        ctx.shared.users.FindConflict(children.number, FileUse::kExclusiveUpdate, &ctx.user);
    if (children.stored->record_count() == 0 && !in_use) continue;
    return ctx.Fail({Rsp::kConstraintViolated, 0, incoming.constraint.name}, "file ",
                    children.number, " refers to this one, and is not empty and unused");
  }
  return {};
}

Response Refresh(Context& ctx, const LoadedFile& file) {
  RETURN_IF_FAILED(CheckRefresh(ctx, file));
  ctx.shared.store->RefreshFile(file.number);
  LogForUser(ctx, {{.file = file.number, .kind = storage::LogEntry::Kind::kRefresh}});
  return {};
}

}  // namespace

Response AddRecord(Context& ctx) {
  FileAccess file;
  const bool decoded = ctx.call.decoded_record != nullptr;
  RETURN_IF_FAILED(
      OpenFile(ctx, ctx.call.file, decoded ? Intent::kConstraint : Intent::kUpdate, &file));
  if (decoded && &ctx.call.decoded_record->fdt() != &file.schema().fdt()) {
    return ctx.Fail({Rsp::kFileChanged}, "the file has been defined anew meanwhile");
  }
  const fdt::CompiledFormat* format = nullptr;
  if (!decoded) RETURN_IF_FAILED(FindUpdateFormat(ctx, file, false, &format));
  RecordWriter writer(ctx);
  return writer.Finish(Add(ctx, file, format, writer));
}

Response UpdateRecord(Context& ctx) {
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, ctx.call.file, Intent::kUpdate, &file));
  const fdt::CompiledFormat* format = nullptr;
  RETURN_IF_FAILED(FindUpdateFormat(ctx, file, ctx.call.option2 == 'L', &format));
  RETURN_IF_FAILED(CheckTimestampOption(ctx, file.schema(), *format));
  RETURN_IF_FAILED(LocateRecord(ctx, file));
  RecordWriter writer(ctx);
  return writer.Finish(Update(ctx, file, *format, writer));
}

Response DeleteRecord(Context& ctx) {
  FileAccess file;
  RETURN_IF_FAILED(OpenFile(ctx, ctx.call.file, Intent::kUpdate, &file));
  RETURN_IF_FAILED(LocateRecord(ctx, file));
  const Isn isn = ctx.call.isn;
  if (isn == 0) return Refresh(ctx, file.file());
  RecordWriter writer(ctx);
  const Response held = writer.HoldForChange({file.number(), isn});
  return writer.Finish(held.ok() ? writer.Delete(file, isn) : held);
}

}  // namespace adamini::nucleus
