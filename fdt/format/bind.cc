// From entries to elements: looks names up, opens groups and series, and checks each entry alone.
#include <algorithm>
#include <map>

#include "fdt/format/program.h"
#include "fdt/value/number.h"

namespace adamini::fdt {
namespace {

using Fault = ContentFault;
using Kind = Element::Kind;

constexpr uint32_t kMaxSpacer = 255;

// An indicator has one length and format, which may be stated.
bool BindIndicator(const Entry& entry, Kind kind, uint32_t length, Format format,
                   Element& element) {
  element.kind = kind;
  element.length = length;
  return entry.HasOnly(length, format);
}

Response BindLobSegment(const Entry& entry, const Field& field, Element& element) {
  const Entry::LobSegment& segment = *entry.segment;
  if (entry.kind != Entry::Kind::kValue) return Failure(Fault::kSegmentMisplaced);
  if (!field.options.large_object) return Failure(Fault::kSegmentNotLob);
  if (entry.has_override() || !entry.text.empty()) return Failure(Fault::kSegmentOverride);
  // The vendor's Go client asks for the first byte of a W value as byte 0.
  const uint32_t start =
      std::max(segment.start.value_or(1), field.format == Format::kWide ? 1U : 0U);
  if (start == 0 || start - 1 + uint64_t{segment.length} > kMaxLargeObjectLength) {
    return Failure(Fault::kSegmentNumbers);
  }
  if (segment.second_length.value_or(segment.length) != segment.length) {
    return Failure(Fault::kSegmentSecondLength);
  }
  element.kind = Kind::kSegment;
  element.form.format = field.format;
  element.start = segment.start ? start : 0;
  element.length = segment.length;
  element.keeps_rest = segment.second_length.has_value();
  return {};
}

class Binder {
 public:
  explicit Binder(FormatProgram& program) : program_(program), fdt_(*program.fdt) {}

  Response BindList(const EntryList& list) {
    const size_t segment = program_.SegmentOf(program_.lists.size());
    elements_ = &program_.lists.emplace_back().elements;
    if (program_.conditional) next_index_.clear();
    if (const Response failure = BindCriterion(list); !failure.ok()) {
      return Locate(failure, BufferType::kFormat, segment, list.offset, list.name);
    }
    elements_->reserve(list.entries.size());
    for (const Entry& entry : list.entries) {
      const size_t before = elements_->size();
      culprit_ = entry.name;
      Response failure = BindEntry(entry);
      total_ += elements_->size() - before;
      if (failure.ok() && total_ > kMaxElements) failure = {Rsp::kFormatTooLarge};
      if (!failure.ok())
        return Locate(failure, BufferType::kFormat, segment, entry.offset, culprit_);
    }
    return {};
  }

 private:
  Response BindCriterion(const EntryList& list) {
    if (list.constants.empty()) return {};
    Criterion& criterion = program_.lists.back().criterion;
    criterion = {fdt_.FindField(list.name), list.comparison};
    if (criterion.field == kNoField) return Failure(Fault::kUnknownField);
    const Field& field = fdt_.fields[criterion.field];
    if (field.is_group()) return Failure(Fault::kUnknownField);
    if (field.options.multiple || field.in_periodic() || field.options.is_long())
      return Failure(Fault::kOther);
    const ValueType type{field.format, field.length, kMaxBinaryLength};
    for (const EntryList::Constant& constant : list.constants) {
      std::string& value = criterion.values.emplace_back(constant.text);
      if (constant.quoted != IsText(field.format) ||
          (!constant.quoted && !NumberFromText(type, constant.text, &value).ok())) {
        return Failure(Fault::kOther);
      }
    }
    return {};
  }

  Response BindEntry(const Entry& entry) {
    switch (entry.kind) {
      case Entry::Kind::kSpacer:
        if (*entry.length == 0 || *entry.length > kMaxSpacer) return Failure(Fault::kSpacer);
        AddLiteral(entry, std::string(*entry.length, ' '));
        return {};
      case Entry::Kind::kLiteral:
        AddLiteral(entry, std::string(entry.text));
        return {};
      case Entry::Kind::kCompressed:
        elements_->push_back({.kind = Kind::kCompressed});
        return {};
      case Entry::Kind::kSeries:
        return BindSeries(entry);
      default:
        break;
    }
    const int index = fdt_.FindField(entry.name);
    if (index == kNoField) return BindDerived(entry);
    if (entry.kind == Entry::Kind::kCount) return BindCount(entry, Add(entry, index));
    return fdt_.fields[index].is_group() ? BindGroup(entry, index) : BindField(entry, index);
  }

  Response BindField(const Entry& entry, int index) {
    const Field& field = fdt_.fields[index];
    Element& element = Add(entry, index);
    RETURN_IF_FAILED(BindIndexes(entry, element));
    const bool indefinite =
        element.unindexed || element.occurrences.is_open() || element.indexes.is_open();
    if (indefinite && (field.options.is_long() || entry.kind == Entry::Kind::kLength)) {
      return Failure(Fault::kLongFieldRange);
    }
    if (entry.segment) return BindLobSegment(entry, field, element);
    if (entry.kind == Entry::Kind::kValue) return BindOverrides(entry, program_.rules, element);

    if (entry.has_mask()) return Failure(Fault::kMaskMisplaced);
    if (entry.kind == Entry::Kind::kNullIndicator) {
      if (entry.star) return Failure(Fault::kStarOnNullIndicator);
      const Format format = entry.form.format == Format::kBinary ? Format::kBinary : Format::kFixed;
      const bool valid = BindIndicator(entry, Kind::kNullIndicator, 2, format, element);
      return valid && element.nullable ? Response{} : Failure(Fault::kOther);
    }
    if (entry.star) return Failure(Fault::kStarOnIndicator);
    if (entry.kind == Entry::Kind::kLength) {
      if (program_.rules.long_fields_only && !field.options.is_long())
        return Failure(Fault::kNotLongField);
      element.form.format = field.format;
      const bool valid = BindIndicator(entry, Kind::kLength, 4, Format::kBinary, element);
      return valid ? Response{} : Failure(Fault::kLengthForm);
    }
    if (!field.options.time_zone) return Failure(Fault::kNoTimeZoneOption);
    if (indefinite) return Failure(Fault::kDaylightIndex);
    const bool valid = BindIndicator(entry, Kind::kDaylight, 2, Format::kFixed, element);
    return valid ? Response{} : Failure(Fault::kDaylightForm);
  }

  Response BindCount(const Entry& entry, Element& element) {
    const bool per_occurrence = element.multiple && element.group != kNoField;
    if ((!element.multiple && element.group != element.field) ||
        entry.outer.has_value() != per_occurrence) {
      return Failure(Fault::kIndex);
    }
    if (entry.star) return Failure(Fault::kStarOnCount);
    if (entry.form.mask != DateTimeMask::kNone) return Failure(Fault::kMaskMisplaced);
    if (per_occurrence) RETURN_IF_FAILED(TakeRange(*entry.outer, &element.occurrences));
    element.kind = Kind::kCount;
    element.type = {Format::kBinary, 1, kMaxBinaryLength};
    RETURN_IF_FAILED(BindOverrides(entry, program_.rules, element));
    return element.extent == Element::Extent::kFixed ? Response{} : Failure(Fault::kOther);
  }

  Response BindGroup(const Entry& entry, int group) {
    if (entry.segment) return Failure(Fault::kSegmentNotLob);
    if (entry.kind == Entry::Kind::kNullIndicator) return Failure(Fault::kUnknownField);
    if (entry.kind != Entry::Kind::kValue || entry.star) return Failure(Fault::kOnGroup);
    if (entry.has_override() || !entry.text.empty()) return Failure(Fault::kUnknownField);
    const size_t head = elements_->size();
    Element whole = Describe(entry, group);
    RETURN_IF_FAILED(BindIndexes(entry, whole));
    whole.kind = Kind::kOccurrences;
    if (whole.group != kNoField) elements_->push_back(whole);
    for (int member = group + 1; member < fdt_.fields[group].end; ++member) {
      const Field& field = fdt_.fields[member];
      if (field.is_group()) continue;
      if (field.options.multiple) return Failure(Fault::kIndex);
      if (field.length == 0)
        return Failure(field.options.is_long() ? Fault::kLongFieldRange : Fault::kOther);
      Element& element = Add(entry, member);
      element.occurrences = whole.occurrences;
      RETURN_IF_FAILED(BindOverrides(entry, program_.rules, element));
    }
    if (whole.group != kNoField) (*elements_)[head].members = elements_->size() - head - 1;
    return {};
  }

  Response BindSeries(const Entry& entry) {
    const int first = fdt_.FindField(entry.name);
    if (first == kNoField || fdt_.fields[first].is_group()) return Failure(Fault::kUnknownField);
    const int last = fdt_.FindField(culprit_ = entry.last_name);
    if (last == kNoField || fdt_.fields[last].is_group()) return Failure(Fault::kUnknownField);
    if (last < first) return Failure(Fault::kOrder);
    if (entry.has_override() || !entry.text.empty()) return Failure(Fault::kOther);
    for (int index = first; index <= last; ++index) {
      const Field& field = fdt_.fields[index];
      culprit_ = field.name;
      if (field.periodic || field.in_periodic() || field.options.multiple) {
        return Failure(Fault::kIndex);
      }
      if (field.options.is_long()) return Failure(Fault::kLongFieldRange);
      if (!field.is_group())
        RETURN_IF_FAILED(BindOverrides(entry, program_.rules, Add(entry, index)));
    }
    return {};
  }

  Response BindDerived(const Entry& entry) {
    const int index = fdt_.FindDerived(entry.name);
    if (index == kNoField) return Failure(Fault::kUnknownField);
    const DerivedField& derived = fdt_.derived[index];
    if (derived.kind != DerivedField::Kind::kSub && derived.kind != DerivedField::Kind::kSuper) {
      return Failure(Fault::kNotReadable);
    }
    if (entry.segment) return Failure(Fault::kSegmentNotLob);
    if (entry.kind != Entry::Kind::kValue) return Failure(Fault::kUnknownField);
    Element& element = elements_->emplace_back(Element{.kind = Kind::kDerived,
                                                       .field = index,
                                                       .name = entry.name,
                                                       .offset = entry.offset,
                                                       .type = TypeOf(fdt_, derived)});
    for (const DerivedField::Parent& parent : derived.parents) {
      const Field& field = fdt_.fields[parent.field];
      element.multiple |= field.options.multiple;
      if (field.in_periodic()) element.group = field.periodic_group;
    }
    RETURN_IF_FAILED(BindIndexes(entry, element));
    return BindOverrides(entry, program_.rules, element);
  }

  Response BindIndexes(const Entry& entry, Element& element) {
    const bool periodic = element.group != kNoField;
    if (entry.inner.has_value() != (periodic && element.multiple) ||
        (entry.outer ? !periodic && !element.multiple : periodic)) {
      return Failure(Fault::kIndex);
    }
    if (periodic) RETURN_IF_FAILED(TakeRange(*entry.outer, &element.occurrences));
    if (!element.multiple) return {};
    if (periodic) {
      if (entry.outer->is_open() && entry.inner->is_open() && !program_.rules.nested_open_ranges) {
        return Failure(Fault::kIndex);
      }
      return TakeRange(*entry.inner, &element.indexes);
    }
    uint32_t& next = next_index_.try_emplace(entry.name, 1).first->second;
    element.unindexed = !entry.outer;
    const IndexRange range = entry.outer.value_or(IndexRange{next, next});
    if (entry.kind == Entry::Kind::kValue) {
      next = range.last == IndexRange::kLast ? range.last : range.last + 1;
    }
    return TakeRange(range, &element.indexes);
  }

  Response TakeRange(IndexRange range, IndexRange* taken) const {
    *taken = range;
    if (range.is_last()) return {};
    const uint32_t highest = range.is_open() ? range.first : range.last;
    const bool valid = range.first >= 1 && range.first <= highest &&
                       highest <= std::min(program_.rules.max_count, kMaxCount);
    return valid ? Response{} : Failure(Fault::kIndex);
  }

  Element Describe(const Entry& entry, int index) const {
    const Field& field = fdt_.fields[index];
    return {.multiple = field.options.multiple,
            .nullable = field.options.nullable,
            .field = index,
            .group = field.periodic ? index : field.periodic_group,
            .name = field.name,
            .offset = entry.offset,
            .type = TypeOf(field)};
  }

  Element& Add(const Entry& entry, int index) {
    return elements_->emplace_back(Describe(entry, index));
  }

  void AddLiteral(const Entry& entry, const std::string& text) {
    elements_->push_back({.kind = Kind::kLiteral,
                          .length = static_cast<uint32_t>(text.size()),
                          .offset = entry.offset,
                          .literal = text});
  }

  FormatProgram& program_;
  const Fdt& fdt_;
  std::vector<Element>* elements_ = nullptr;
  size_t total_ = 0;
  FieldName culprit_;                         // whom a failure would name
  std::map<FieldName, uint32_t> next_index_;  // of an MU field named without one
};

}  // namespace

Response BindLists(const std::vector<EntryList>& lists, FormatProgram& program) {
  Binder binder(program);
  for (const EntryList& list : lists) RETURN_IF_FAILED(binder.BindList(list));
  return {};
}

}  // namespace adamini::fdt
