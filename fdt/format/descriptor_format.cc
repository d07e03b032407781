#include "fdt/format/descriptor_format.h"

#include "fdt/format/program.h"
#include "fdt/format/value_writer.h"
#include "fdt/value/date_time.h"

namespace adamini::fdt {
namespace {

using Daylight = DescriptorFormat::Daylight;

// Sets the type, and says whether the descriptor lies in a PE group.
Response FindDescriptor(const Fdt& fdt, FieldName name, ValueType* type, bool* periodic) {
  if (const int index = fdt.FindField(name); index != kNoField) {
    const Field& field = fdt.fields[index];
    *type = TypeOf(field);
    *periodic = field.in_periodic();
    return field.options.descriptor ? Response{} : Failure(ContentFault::kNoDescriptor);
  }
  const int index = fdt.FindDerived(name);
  if (index == kNoField) return Failure(ContentFault::kUnknownField);
  const DerivedField& derived = fdt.derived[index];
  if (derived.kind == DerivedField::Kind::kPhonetic) return Failure(ContentFault::kNotReadable);
  *type = TypeOf(fdt, derived);
  // What L9 has of a collation descriptor is its key, which is no text.
  type->no_conversion |= derived.kind == DerivedField::Kind::kCollation;
  *periodic = derived.periodic;
  const bool may_lack_index =
      derived.kind == DerivedField::Kind::kSub || derived.kind == DerivedField::Kind::kSuper;
  return !may_lack_index || derived.options.descriptor ? Response{}
                                                       : Failure(ContentFault::kNoDescriptor);
}

Response BindDescriptor(const Fdt& fdt, const Entry& entry, DescriptorFormat* format) {
  if (entry.star || entry.segment || entry.kind == Entry::Kind::kLength) {
    return Failure(ContentFault::kLongValueInL9);
  }
  if (entry.kind != Entry::Kind::kValue) return Failure(UnusableFault::kMoreThanDescriptor);
  Element element;
  bool periodic = false;
  RETURN_IF_FAILED(FindDescriptor(fdt, entry.name, &element.type, &periodic));
  if (entry.outer) {
    const auto [first, last] = *entry.outer;
    if (!periodic || entry.inner || first != last || first == 0 || first > kMaxCount) {
      return Failure(ContentFault::kIndex);
    }
    format->occurrence = first;
  }
  if (!entry.text.empty()) return Failure(ContentFault::kOther);
  RETURN_IF_FAILED(BindOverrides(entry, {}, element));
  format->name = entry.name;
  format->type = element.type;
  format->form = element.form;
  format->length = element.length;
  return {};
}

Response BindDaylight(const Entry& entry, const DescriptorFormat& format) {
  if (entry.name != format.name) return Failure(UnusableFault::kMoreThanDescriptor);
  if (!format.type.time_zone) return Failure(ContentFault::kNoTimeZoneOption);
  return entry.HasOnly(sizeof(int16_t), Format::kFixed) ? Response{}
                                                        : Failure(ContentFault::kDaylightForm);
}

Response At(const Entry& entry, Response result) {
  return result.ok() ? result : Locate(result, BufferType::kFormat, 0, entry.offset, entry.name);
}

Response WriteDescriptor(const DescriptorFormat& format, std::string_view value,
                         const BufferSettings& settings, ValueWriter& writer) {
  int daylight = 0;
  if (format.daylight != Daylight::kNone) {
    RETURN_IF_FAILED(DaylightOffset(format.type, value, settings.time_zone, &daylight));
  }
  const Element element{
      .extent = format.length == 0 ? Element::Extent::kPrefixed : Element::Extent::kFixed,
      .length = format.length,
      .type = format.type,
      .form = format.form};
  if (format.daylight == Daylight::kBefore) writer.WriteNative(daylight, sizeof(int16_t));
  RETURN_IF_FAILED(writer.WriteValue(element, Value(value)));
  if (format.daylight == Daylight::kAfter) writer.WriteNative(daylight, sizeof(int16_t));
  return writer.overflowed() ? ShortBuffer(1) : Response{};
}

}  // namespace

Response CompileDescriptorFormat(const Fdt& fdt, std::string_view text, DescriptorFormat* format) {
  SegmentSyntax syntax;
  RETURN_IF_FAILED(ParseSegment(text, 0, &syntax));
  *format = {.significant = syntax.significant};
  const std::vector<Entry>& entries = syntax.lists.front().entries;
  if (entries.empty()) return {};
  const auto is_daylight = [](const Entry& entry) { return entry.kind == Entry::Kind::kDaylight; };
  const bool paired = entries.size() == 2 && is_daylight(entries[0]) != is_daylight(entries[1]);
  if ((entries.size() > 1 && !paired) || !syntax.lists.front().constants.empty()) {
    return At(entries.back(), Failure(UnusableFault::kMoreThanDescriptor));
  }
  const size_t value = paired && is_daylight(entries[0]) ? 1 : 0;
  RETURN_IF_FAILED(At(entries[value], BindDescriptor(fdt, entries[value], format)));
  if (!paired) return {};
  format->daylight = value == 1 ? Daylight::kBefore : Daylight::kAfter;
  return At(entries[1 - value], BindDaylight(entries[1 - value], *format));
}

Response ExpandDescriptorValue(const DescriptorFormat& format, std::string_view value,
                               OutputBuffer& buffer, FormatContext& context) {
  buffer.used = 0;
  if (format.name.empty()) return {};
  ValueWriter writer(buffer, context);
  const Response result = WriteDescriptor(format, value, context.settings, writer);
  return result.ok() ? result : Locate(result, BufferType::kRecord, 0, 0, format.name);
}

}  // namespace adamini::fdt
