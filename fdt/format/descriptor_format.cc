#include "fdt/format/descriptor_format.h"

#include "fdt/format/program.h"
#include "fdt/format/value_writer.h"

namespace adamini::fdt {
namespace {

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

}  // namespace

Response CompileDescriptorFormat(const Fdt& fdt, std::string_view text, DescriptorFormat* format) {
  SegmentSyntax syntax;
  RETURN_IF_FAILED(ParseSegment(text, 0, &syntax));
  *format = {.significant = syntax.significant};
  const EntryList& list = syntax.lists.front();
  if (list.entries.empty()) return {};
  const bool alone = list.entries.size() == 1 && list.constants.empty();
  const Entry& entry = list.entries[std::min<size_t>(list.entries.size() - 1, 1)];
  const Response result =
      alone ? BindDescriptor(fdt, entry, format) : Failure(UnusableFault::kMoreThanDescriptor);
  return result.ok() ? result : Locate(result, BufferType::kFormat, 0, entry.offset, entry.name);
}

Response ExpandDescriptorValue(const DescriptorFormat& format, std::string_view value,
                               OutputBuffer& buffer, FormatContext& context) {
  buffer.used = 0;
  if (format.name.empty()) return {};
  const Element element{
      .extent = format.length == 0 ? Element::Extent::kPrefixed : Element::Extent::kFixed,
      .length = format.length,
      .type = format.type,
      .form = format.form};
  ValueWriter writer(buffer, context);
  Response result = writer.WriteValue(element, Value(value));
  if (result.ok() && writer.overflowed()) result = ShortBuffer(1);
  return result.ok() ? result : Locate(result, BufferType::kRecord, 0, 0, format.name);
}

}  // namespace adamini::fdt
