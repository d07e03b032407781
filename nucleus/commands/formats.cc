#include "nucleus/commands/formats.h"

#include <algorithm>

namespace adamini::nucleus {
namespace {

// More than the format buffers in the inner loops of a program.
constexpr size_t kRecentFormats = 32;
// Global formats beyond this are not kept, which costs nothing but a translation.
constexpr size_t kMaxGlobalFormats = 16'384;

using SchemaRef = std::shared_ptr<const Schema>;

enum class Form { kRecord, kDescriptor };

Form FormOf(const StoredFormat& stored) {
  return stored.record_format != nullptr ? Form::kRecord : Form::kDescriptor;
}

bool HasText(const StoredFormat& stored, std::span<const std::string_view> segments) {
  if (stored.record_format != nullptr) return stored.record_format->Matches(segments);
  return segments.size() == 1 && segments[0].starts_with(stored.descriptor_text);
}

bool Serves(const StoredFormat& stored, const Call& call, const SchemaRef& schema, Form form) {
  return stored.schema == schema && FormOf(stored) == form && HasText(stored, call.formats);
}

[[gnu::noinline]] Response Compile(const Context& ctx, const SchemaRef& schema, Form form,
                                   StoredFormat* stored) {
  const std::span<const std::string_view> segments = ctx.call.formats;
  *stored = {.file = ctx.call.file, .schema = schema};
  if (form == Form::kRecord) {
    const Dialect& dialect = ctx.dialect();
    return fdt::CompiledFormat::Compile(
        schema->fdt(), segments,
        schema->options().extended_counts ? dialect.extended_formats : dialect.formats,
        &stored->record_format);
  }
  if (segments.size() != 1) {
    return ctx.Fail({Rsp::kFormatUnusable, static_cast<uint16_t>(segments.empty() ? 9 : 5)},
                    "L9 takes one format buffer");
  }
  RETURN_IF_FAILED(
      fdt::CompileDescriptorFormat(schema->fdt(), segments[0], &stored->descriptor_format));
  stored->descriptor_text = segments[0].substr(0, stored->descriptor_format.significant);
  return {};
}

[[gnu::noinline]] const StoredFormat& Remember(WorkArea& work, StoredFormat format) {
  if (work.formats.size() == kRecentFormats) work.formats.pop_back();
  return **work.formats.insert(work.formats.begin(),
                               std::make_unique<StoredFormat>(std::move(format)));
}

Response Translate(Context& ctx, const SchemaRef& schema, Form form, const StoredFormat** result) {
  auto& recent = ctx.user.work.formats;
  for (auto stored = recent.begin(); stored != recent.end(); ++stored) {
    if (!Serves(**stored, ctx.call, schema, form)) continue;
    *result = stored->get();
    if (stored != recent.begin()) std::iter_swap(stored, stored - 1);
    return {};
  }
  StoredFormat compiled;
  RETURN_IF_FAILED(Compile(ctx, schema, form, &compiled));
  *result = &Remember(ctx.user.work, std::move(compiled));
  return {};
}

// The call has an ID whose format, `named`, is not the translation of its buffer.
[[gnu::noinline]] Response Redefine(Context& ctx, const SchemaRef& schema, Form form,
                                    StoredFormat& named, const StoredFormat** result) {
  const Call& call = ctx.call;
  if (named.is_live() && named.file != call.file) {
    return ctx.Fail({Rsp::kCommandIdMisused, 7}, "the format ID belongs to file ", named.file,
                    "; release it with RC, or use another");
  }
  if (named.is_live() && FormOf(named) != form) {
    return ctx.Fail({Rsp::kCommandIdMisused, static_cast<uint16_t>(form == Form::kRecord ? 4 : 5)},
                    "L9 and other commands cannot share a format ID");
  }
  if (call.formats.empty() && named.schema == schema && FormOf(named) == form) {
    *result = &Remember(ctx.user.work, named);
    return {};
  }
  RETURN_IF_FAILED(Translate(ctx, schema, form, result));
  // A search that reads nothing leaves the ID to the GET NEXT calls that follow.
  if (form == Form::kRecord && (*result)->record_format->selects_nothing()) return {};
  if (named.is_live() && named.schema == schema) {
    RETURN_IF_FAILED(ctx.Warn(
        Warning::kFormatChanged, Rsp::kStoredFormatUnfit,
        Words(call.code, " on file ", call.file, " has another format buffer than the one stored ",
              "under its format ID (command ID ", call.command_id,
              "); adamini uses the new one, but Adabas may go on with the old")));
  }
  named = **result;
  return {};
}

[[gnu::noinline]] Response FindGlobal(Context& ctx, const SchemaRef& schema, Form form,
                                      const StoredFormat** result) {
  const std::lock_guard lock(ctx.shared.global_formats_mutex);
  auto& formats = ctx.shared.global_formats;
  const bool kept = formats.size() < kMaxGlobalFormats || formats.contains(ctx.call.additions5);
  StoredFormat unkept;
  StoredFormat& named = kept ? formats[ctx.call.additions5] : unkept;
  // The user's own copy serves the call, since another user may replace the global one.
  if (Serves(named, ctx.call, schema, form)) return Translate(ctx, schema, form, result);
  return Redefine(ctx, schema, form, named, result);
}

Response FindStored(Context& ctx, const SchemaRef& schema, Form form, const StoredFormat** result) {
  const FormatId id = FormatId::From(ctx.call);
  if (id.global) return FindGlobal(ctx, schema, form, result);
  if (!IsGiven(id.local)) return Translate(ctx, schema, form, result);
  StoredFormat& named = ctx.user.command_ids.FindOrAdd(id.local).format;
  if (!Serves(named, ctx.call, schema, form)) return Redefine(ctx, schema, form, named, result);
  named.released = false;
  *result = &named;
  return {};
}

}  // namespace

// Linux goes by the kind of character, the mainframe by the top two bits. They never disagree.
FormatId FormatId::From(const Call& call) {
  const auto first = static_cast<unsigned char>(call.additions5[0]);
  if (first < '0') return {.local = call.command_id};
  if (first <= '9' || (first >= 'A' && first <= 'Z') || first >= 0xC0) return {.global = true};
  const bool separate = (first >= 'a' && first <= 'z') || first >= 0x80;
  return {.local = separate ? storage::Load<CommandId>(&call.additions5[4]) : call.command_id};
}

Response FindFormat(Context& ctx, const SchemaRef& schema, const fdt::CompiledFormat** format) {
  const StoredFormat* stored = nullptr;
  RETURN_IF_FAILED(FindStored(ctx, schema, Form::kRecord, &stored));
  *format = stored->record_format.get();
  return {};
}

Response FindDescriptorFormat(Context& ctx, const SchemaRef& schema,
                              const fdt::DescriptorFormat** format) {
  const StoredFormat* stored = nullptr;
  RETURN_IF_FAILED(FindStored(ctx, schema, Form::kDescriptor, &stored));
  *format = &stored->descriptor_format;
  return {};
}

Response PrepareFormatContext(Context& ctx, FileAccess* file, const fdt::CompiledFormat& format,
                              bool by_position) {
  fdt::FormatContext& context = ctx.user.work.format;
  context.large_objects = file;
  context.use_position = by_position;
  context.position = ctx.call.isn_lower_limit;
  context.cut_to_fit = true;
  if (!by_position || format.has_current_segment()) return {};
  return ctx.Fail({Rsp::kFormatUnusable, 12}, "option L needs a segment such as L1(*,1000)");
}

}  // namespace adamini::nucleus
