// Reading: scans the compressed record once, then writes the elements in their order.
#include <algorithm>

#include "fdt/descriptor/derived_value.h"
#include "fdt/format/program.h"
#include "fdt/format/value_writer.h"
#include "fdt/record/compression.h"
#include "fdt/value/date_time.h"
#include "fdt/value/number.h"
#include "fdt/value/subcodes.h"

namespace adamini::fdt {
namespace {

using Kind = Element::Kind;
using Slot = RecordView::Slot;

// Fills one segment. Failures carry a response and subcode; `Locate` adds the place.
class Expander {
 public:
  Expander(const FormatProgram& program, std::string_view compressed, OutputBuffer& buffer,
           FormatContext& context)
      : program_(program),
        compressed_(compressed),
        view_(context.scratch_view),
        context_(context),
        writer_(buffer, context) {}

  Response WriteList(const std::vector<Element>& elements) {
    const Element* const end = elements.data() + elements.size();
    for (const Element* element = elements.data(); element != end;
         element += 1 + element->members) {
      if (element->group == kNoField && CopyRow(*element, 1)) continue;
      final_element_ = element + 1 == end;
      RETURN_IF_FAILED(element->group == kNoField ? WriteRow(*element, 1, true)
                                                  : WriteOccurrences(*element));
    }
    return writer_.overflowed() ? ShortBuffer(program_.segments()) : Response{};
  }

  // At the first item that failed or did not fit.
  Response Locate(Response failure, size_t segment) const {
    return fdt::Locate(failure, BufferType::kRecord, segment, item_offset_, item_name_);
  }
  // The end of the `*` segment, if there was one.
  std::optional<uint32_t> next_position() const { return next_position_; }

 private:
  // `N` and `1-N` in a record with `count` entries. An empty result has last < first.
  IndexRange Resolve(IndexRange range, uint32_t count) const {
    if (range.last != IndexRange::kLast) return range;
    if (range.is_last()) return {std::max(count, 1U), std::max(count, 1U)};
    const bool one_null = context_.settings.empty_range_gives_null;
    return {range.first, one_null ? std::max(count, range.first) : count};
  }

  Response WriteOccurrences(const Element& element) {
    const uint32_t count = view_.Field(element.group).count;
    if (element.kind == Kind::kCount && !element.multiple) return WriteCount(element, count);
    const IndexRange range = Resolve(element.occurrences, count);
    const std::span<const Element> rows = element.kind == Kind::kOccurrences
                                              ? std::span(&element + 1, element.members)
                                              : std::span(&element, 1);
    for (uint32_t occurrence = range.first; occurrence <= range.last; ++occurrence) {
      for (const Element& row : rows) {
        if (CopyRow(row, occurrence)) continue;
        RETURN_IF_FAILED(WriteRow(row, occurrence, occurrence == range.last));
      }
    }
    return {};
  }

  const Slot& SlotOf(const Element& element, uint32_t occurrence) const {
    return element.group == kNoField ? view_.Field(element.field)
                                     : view_.Member(element.group, element.field, occurrence);
  }

  // An element's items in one occurrence, if they all fit and need no more than padding.
  [[gnu::always_inline]] bool CopyRow(const Element& element, uint32_t occurrence) {
    if (element.copy == PlainCopy::kNone || element.kind != Kind::kValue) return false;
    const Slot& slot = SlotOf(element, occurrence);
    const size_t length = element.length;
    if (!element.multiple) {
      char* const out = writer_.Peek(length);
      if (out == nullptr || !CopyItem(element, slot.value, out)) return false;
      writer_.Reserve(length);
      return true;
    }
    const IndexRange range = Resolve(element.indexes, slot.count);
    const size_t size = range.last < range.first ? 0 : range.size() * length;
    char* out = writer_.Peek(size);
    if (out == nullptr) return false;
    for (uint32_t index = range.first; index <= range.last; ++index, out += length) {
      if (!CopyItem(element, view_.ValueOf(slot, index), out)) return false;
    }
    writer_.Reserve(size);
    return true;
  }

  [[gnu::always_inline]] bool CopyItem(const Element& element, Value stored, char* out) const {
    return CopyStored(element.copy, stored, element.nullable, compressed_, context_.settings,
                      {out, element.length});
  }

  // The same for any element.
  Response WriteRow(const Element& element, uint32_t occurrence, bool final_row) {
    if (element.field == kNoField) {
      NoteItem(element);
      writer_.WriteBytes(element.kind == Kind::kLiteral ? element.literal : compressed_);
      return {};
    }
    if (element.kind == Kind::kDerived) return WriteDerived(element, occurrence, final_row);
    const Slot& slot = SlotOf(element, occurrence);
    if (!element.multiple) return WriteItem(element, slot.value, final_row);
    if (element.kind == Kind::kCount) return WriteCount(element, slot.count);
    const IndexRange range = Resolve(element.indexes, slot.count);
    for (uint32_t index = range.first; index <= range.last; ++index) {
      const size_t before = writer_.used();
      RETURN_IF_FAILED(
          WriteItem(element, view_.ValueOf(slot, index), final_row && index == range.last));
      if (index > slot.count && CountTheRest(before, range.last - index)) break;
    }
    return {};
  }

  // Once the buffer is full only the size matters, and all items beyond a count have the same.
  bool CountTheRest(size_t last_item_start, size_t items) {
    if (!writer_.overflowed()) return false;
    writer_.Reserve(items * (writer_.used() - last_item_start));
    return true;
  }

  Response WriteItem(const Element& element, Value stored, bool final_item) {
    NoteItem(element);
    const Value value = Canonical(element.type, stored);
    const bool sql_null = element.nullable && value.is_sql_null();
    switch (element.kind) {
      case Kind::kNullIndicator:
        return WriteNullIndicator(element, value);
      case Kind::kLength:
        return WriteLength(element, value);
      case Kind::kDaylight:
        return WriteDaylight(element, value);
      default:
        if (sql_null && element.null_indicator.empty()) {
          return Failure(ConversionFault::kNullWithoutIndicator);
        }
        if (element.kind == Kind::kSegment) return WriteSegment(element, value);
        return writer_.WriteValue(element, value, MayCut(final_item));
    }
  }

  Response WriteCount(const Element& element, uint32_t count) {
    NoteItem(element);
    if (element.length == 1 && count > UINT8_MAX) return Failure(ConversionFault::kCountTooNarrow);
    if (element.copy == PlainCopy::kBinary) {
      writer_.WriteNative(count, element.length);
      return {};
    }
    std::string value;
    RETURN_IF_FAILED(FromInteger(element.type, count, &value));
    return writer_.WriteValue(element, Value(value));
  }

  // -1 for SQL null, the full length of text that was cut, otherwise 0.
  Response WriteNullIndicator(const Element& element, Value value) {
    int64_t indicator = value.is_sql_null() ? -1 : 0;
    if (!element.value.empty() && !value.empty() && IsText(element.type.format)) {
      const Element& shown = program_[element.value];
      size_t size = 0;
      if (shown.kind == Kind::kValue && shown.extent == Element::Extent::kFixed) {
        RETURN_IF_FAILED(writer_.Measure(shown, value, &size));
      }
      if (size > shown.length) indicator = std::min<int64_t>(static_cast<int64_t>(size), INT16_MAX);
    }
    writer_.WriteNative(indicator, element.length);
    return {};
  }

  Response WriteLength(const Element& element, Value value) {
    size_t size = 0;
    RETURN_IF_FAILED(writer_.Measure(element, value, &size));
    writer_.WriteNative(size, element.length);
    return {};
  }

  Response WriteDaylight(const Element& element, Value value) {
    int seconds = 0;
    RETURN_IF_FAILED(
        DaylightOffset(element.type, value.bytes(), context_.settings.time_zone, &seconds));
    writer_.WriteNative(seconds, element.length);
    return {};
  }

  Response WriteSegment(const Element& element, Value value) {
    if (element.start != 0) return writer_.WriteSegment(element, value, element.start - 1);
    const uint32_t offset = context_.use_position ? context_.position : 0;
    if (context_.use_position && offset >= value.size()) return {Rsp::kEndOfFile};
    next_position_ = offset + element.length;
    return writer_.WriteSegment(element, value, offset);
  }

  Response WriteDerived(const Element& element, uint32_t occurrence, bool final_row) {
    const DerivedField& derived = program_.fdt->derived[element.field];
    const Record& record = context_.scratch_record;
    const uint32_t count = DerivedCount(record, derived, occurrence);
    const IndexRange range = Resolve(element.indexes, count);
    std::string& value = context_.scratch_derived;
    for (uint32_t index = range.first; index <= range.last; ++index) {
      const size_t before = writer_.used();
      NoteItem(element);
      RETURN_IF_FAILED(
          DerivedValue(record, derived, occurrence, index, context_.large_objects, &value));
      RETURN_IF_FAILED(
          writer_.WriteValue(element, Value(value), MayCut(final_row && index == range.last)));
      if (index > count && CountTheRest(before, range.last - index)) break;
    }
    return {};
  }

  bool MayCut(bool final_item) const { return final_item && final_element_ && context_.cut_to_fit; }

  void NoteItem(const Element& element) {
    if (writer_.overflowed()) return;
    item_name_ = element.name;
    item_offset_ = writer_.used();
  }

  const FormatProgram& program_;
  const std::string_view compressed_;
  const RecordView& view_;
  FormatContext& context_;
  ValueWriter writer_;
  bool final_element_ = false;
  std::optional<uint32_t> next_position_;
  FieldName item_name_;
  size_t item_offset_ = 0;
};

}  // namespace

[[gnu::noinline]] Response ExpandElements(const FormatProgram& program, std::string_view compressed,
                                          std::span<OutputBuffer> buffers, FormatContext& context) {
  const bool well_formed = context.scratch_view.Scan(program.layout, compressed);
  if (!well_formed || program.has_derived) {
    RETURN_IF_FAILED(Decompress(*program.fdt, compressed, &context.scratch_record));
    if (!well_formed) return {Rsp::kDamagedBlock};
  }
  Response too_short;
  uint32_t position = context.position;
  for (size_t segment = 0; segment < program.segments(); ++segment) {
    const ElementList* const list =
        program.conditional ? ChooseList(program, context.scratch_view) : &program.lists[segment];
    if (list == nullptr) return {Rsp::kNoCriterionFits};
    OutputBuffer missing;
    Expander expander(program, compressed, segment < buffers.size() ? buffers[segment] : missing,
                      context);
    const Response result = expander.WriteList(list->elements);
    position = expander.next_position().value_or(position);
    if (result.ok()) continue;
    if (result.code == Rsp::kEndOfFile) return result;
    if (result.code != Rsp::kBufferTooShort) return expander.Locate(result, segment);
    // The later segments still say what they need.
    if (too_short.ok()) too_short = expander.Locate(result, segment);
  }
  if (too_short.ok()) context.position = position;
  return too_short;
}

}  // namespace adamini::fdt
