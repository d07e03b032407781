// Adding and updating: finds where each element lies in the record buffers, then stores the values.
#include "fdt/format/lob_segment.h"
#include "fdt/format/program.h"
#include "fdt/value/charset.h"
#include "fdt/value/date_time.h"
#include "fdt/value/native.h"
#include "fdt/value/subcodes.h"
#include "fdt/value/text_conversion.h"

namespace adamini::fdt {
namespace {

using Kind = Element::Kind;
using Extent = Element::Extent;

constexpr int kSqlNull = -1;
// The null values with which one call may fill the gaps below its indexes. Each takes memory here,
// and no record has room for a fraction of them.
constexpr uint64_t kMaxGapValues = 1 << 22;

// Which value an item is for.
struct Place {
  uint32_t occurrence;
  uint32_t index;
  size_t item;  // of its element, from 0
};

class Applier {
 public:
  Applier(const FormatProgram& program, std::span<InputBuffer> buffers, Record& record,
          FormatContext& context)
      : program_(program),
        buffers_(buffers),
        record_(record),
        context_(context),
        starts_(context.scratch_starts) {}

  Response Apply(ApplyMode mode) {
    RETURN_IF_FAILED(program_.updates_singly ? StoreSingly() : StoreLists());
    for (const int field : program_.not_null) {
      if (mode == ApplyMode::kAdd && record_.Get(field).is_sql_null()) {
        return {.code = Rsp::kInvalidValue, .field = program_.fdt->fields[field].name};
      }
    }
    if (!program_.updates_singly) record_.Normalize();
    context_.position += position_advance_;
    return {};
  }

 private:
  std::string_view Buffer(size_t list) const {
    return list < buffers_.size() ? buffers_[list].bytes : std::string_view();
  }

  // The common case, in which text needs no more than to lose its blanks.
  Response StoreSingly() {
    const std::vector<Element>& elements = program_.lists.front().elements;
    const std::string_view buffer = Buffer(0);
    const size_t size = elements.back().position + elements.back().length;
    if (size > buffer.size()) return StoreLists();
    buffers_[0].used = size;
    for (const Element& element : elements) {
      const std::string_view bytes(buffer.data() + element.position, element.length);
      if (element.copy == PlainCopy::kAlpha && !element.type.keep_blanks &&
          element.length <= element.type.max_length) {
        record_.Put(element.field, 1, 1, Value(ShortenPaddedText(bytes)));
      } else if (const Response result = StoreItem(element, {1, 1, 0}, bytes); !result.ok()) {
        return Fail(result, element, buffer.substr(element.position));
      }
    }
    return {};
  }

  // First the positions, because an indicator may follow its value.
  Response StoreLists() {
    starts_.resize(program_.lists.size());
    for (list_ = 0; list_ < program_.lists.size(); ++list_) RETURN_IF_FAILED(FindStarts());
    for (const int field : program_.replaced) record_.SetCount(field, 1, 0);
    for (list_ = 0; list_ < program_.lists.size(); ++list_) RETURN_IF_FAILED(StoreList());
    return {};
  }

  // Also notes, before anything changes, which occurrence is a group's next.
  Response FindStarts() {
    const std::vector<Element>& elements = program_.lists[list_].elements;
    std::vector<ElementStart>& starts = starts_[list_];
    starts.resize(elements.size());
    const std::string_view buffer = Buffer(list_);
    std::string_view rest = buffer;
    for (size_t i = 0; i < elements.size(); ++i) {
      const Element& element = elements[i];
      starts[i].offset = buffer.size() - rest.size();
      starts[i].occurrence = element.occurrences.is_last() ? record_.Occurrences(element.group) + 1
                                                           : element.occurrences.first;
      if (element.extent == Extent::kFixed) {
        const uint64_t size = element.items() * element.length;
        if (size > rest.size()) return Fail(ShortBuffer(buffers_.size()), element, rest);
        rest.remove_prefix(size);
        continue;
      }
      for (size_t item = 0; item < element.items(); ++item) {
        std::string_view bytes;
        const Response result = TakeItem(element, item, &rest, &bytes);
        if (!result.ok()) return Fail(result, element, rest);
      }
    }
    if (list_ < buffers_.size()) buffers_[list_].used = buffer.size() - rest.size();
    return {};
  }

  Response TakeItem(const Element& element, size_t item, std::string_view* rest,
                    std::string_view* bytes) const {
    const Response too_short = ShortBuffer(buffers_.size());
    if (element.extent == Extent::kPrefixed) {
      const Response result = TakePrefixed(element.type.prefix_size, rest, bytes);
      return result.code == Rsp::kBufferTooShort ? too_short : result;
    }
    uint64_t size = element.length;
    if (element.extent == Extent::kBare) {
      const Element& indicator = program_[element.length_indicator];
      const std::string_view buffer = Buffer(element.length_indicator.list);
      const uint64_t position = indicator.position + item * indicator.length;
      if (position + indicator.length > buffer.size()) return too_short;
      size = LoadNative(buffer.substr(position, indicator.length));
    }
    if (size > rest->size()) return too_short;
    *bytes = rest->substr(0, size);
    rest->remove_prefix(size);
    return {};
  }

  Response StoreList() {
    const std::vector<Element>& elements = program_.lists[list_].elements;
    for (size_t i = 0; i < elements.size(); i += 1 + elements[i].members) {
      const Element& element = elements[i];
      const ElementStart start = starts_[list_][i];
      std::string_view rest = Buffer(list_).substr(start.offset);
      const std::span<const Element> rows = element.kind == Kind::kOccurrences
                                                ? std::span(&element + 1, element.members)
                                                : std::span(&element, 1);
      for (uint32_t row = 0; row < element.occurrences.size(); ++row) {
        for (const Element& member : rows) {
          RETURN_IF_FAILED(StoreRow(member, start.occurrence + row, row, &rest));
        }
      }
    }
    return {};
  }

  // An element's items in one occurrence, which is its `row`th.
  Response StoreRow(const Element& element, uint32_t occurrence, size_t row,
                    std::string_view* rest) {
    const uint32_t count = element.indexes.size();
    const uint32_t first = element.indexes.is_last() ? record_.Count(element.field, occurrence) + 1
                                                     : element.indexes.first;
    for (uint32_t i = 0; i < count; ++i) {
      const std::string_view here = *rest;
      const Place place{occurrence, first + i, row * count + i};
      std::string_view bytes;
      Response result = TakeItem(element, place.item, rest, &bytes);
      if (result.ok() && element.stores) result = StoreItem(element, place, bytes);
      if (!result.ok()) return Fail(result, element, here);
    }
    return {};
  }

  Response StoreItem(const Element& element, const Place& place, std::string_view bytes) {
    if (element.multiple || element.group != kNoField) RETURN_IF_FAILED(Admit(element, place));
    if (element.kind == Kind::kNullIndicator) return StoreNullIndicator(element, bytes);
    Value value = Value::SqlNull();
    if (Indicator(element.null_indicator, place.item).value_or(0) != kSqlNull) {
      if (element.kind == Kind::kSegment) return StoreSegment(element, place, bytes);
      RETURN_IF_FAILED(Convert(element, place.item, bytes, &value));
    }
    return Replace(element, place, value);
  }

  Response Admit(const Element& element, const Place& place) {
    if (std::max(place.occurrence, place.index) > std::min(program_.rules.max_count, kMaxCount)) {
      return {Rsp::kCountOverflow};
    }
    const auto gap = [](uint32_t position, uint32_t count) -> uint64_t {
      return position > count ? position - count - 1 : 0;
    };
    gap_values_ += gap(place.index, record_.Count(element.field, place.occurrence));
    if (element.group != kNoField) {
      const int members = program_.fdt->fields[element.group].end - element.group - 1;
      gap_values_ += gap(place.occurrence, record_.Occurrences(element.group)) * members;
    }
    return gap_values_ <= kMaxGapValues ? Response{} : Response{Rsp::kRecordTooLong};
  }

  // The two-byte number that a null or daylight indicator has for an item.
  std::optional<int> Indicator(Element::Link link, size_t item) const {
    if (link.empty()) return std::nullopt;
    const size_t offset = starts_[link.list][link.element].offset + item * sizeof(int16_t);
    return static_cast<int16_t>(LoadNative(Buffer(link.list).substr(offset, sizeof(int16_t))));
  }

  Response StoreNullIndicator(const Element& element, std::string_view bytes) {
    const int indicator = static_cast<int16_t>(LoadNative(bytes));
    if (indicator != 0 && indicator != kSqlNull) return {Rsp::kInvalidValue};
    if (!element.value.empty()) return {};
    if (indicator == kSqlNull) return Replace(element, {1, 1, 0}, Value::SqlNull());
    if (record_.Get(element.field).is_sql_null()) record_.Put(element.field, 1, 1, Value());
    return {};
  }

  Response Convert(const Element& element, size_t item, std::string_view bytes, Value* value) {
    const ValueType& type = element.type;
    BufferSettings storage;
    const BufferSettings& settings = SettingsFor(element, context_.settings, &storage);
    if (element.extent == Extent::kPrefixed && !IsValidPrefixed(element, bytes.size())) {
      return Failure(ConversionFault::kVariableTooLong);
    }
    if (element.copy == PlainCopy::kAlpha || IsVerbatim(type, element.form.format, settings)) {
      if (!type.keep_blanks) bytes = ShortenText(bytes);
      const bool checked = type.format == Format::kWide && !type.no_conversion;
      if (bytes.size() > type.max_length || (checked && !IsValidUtf8(bytes))) {
        return Failure(ConversionFault::kValue);
      }
      *value = Value(bytes);
      return {};
    }
    const std::optional<int> daylight = Indicator(element.daylight_indicator, item);
    std::string& canonical = context_.scratch_value;
    RETURN_IF_FAILED(FromBuffer(type, element.form, bytes, settings, &canonical,
                                daylight ? &*daylight : nullptr));
    const bool unknown = element.nullable && canonical.empty() && IsUnknownDate(element, bytes);
    *value = unknown ? Value::SqlNull() : Value(record_.Keep(canonical));
    return {};
  }

  static bool IsValidPrefixed(const Element& element, size_t size) {
    if (!IsText(element.form.format)) return IsValidLength(element.form.format, size);
    if (element.type.prefix_size == 1) return size <= kMaxAlphaLength;
    return element.type.format == Format::kWide || size <= element.type.max_length;
  }

  bool IsUnknownDate(const Element& element, std::string_view bytes) const {
    if (element.form.mask == DateTimeMask::kNone || ZeroIsValid(element.form.mask)) return false;
    const ValueType plain{.format = element.form.format, .max_length = kMaxBinaryLength};
    std::string number;
    return FromBuffer(plain, {element.form.format}, bytes, {}, &number).ok() && number.empty();
  }

  Response Replace(const Element& element, const Place& place, Value value) {
    if (value.is_sql_null() && program_.fdt->fields[element.field].options.not_null) {
      return {Rsp::kInvalidValue};
    }
    if (element.type.prefix_size > 1) {
      LargeObjects* const objects = context_.large_objects;
      RETURN_IF_FAILED(
          ReleaseValue(record_.Get(element.field, place.occurrence, place.index), objects));
      if (objects != nullptr && value.size() > kMaxInlineLength) {
        RETURN_IF_FAILED(StoreValue(value.bytes(), *objects, &value));
      }
    }
    record_.Put(element.field, place.occurrence, place.index, value);
    return {};
  }

  Response StoreSegment(const Element& element, const Place& place, std::string_view bytes) {
    if (!IsVerbatim(element.type, element.form.format, context_.settings)) {
      return Failure(ConversionFault::kValue);
    }
    SegmentUpdate update{0, bytes, element.keeps_rest, element.type.keep_blanks};
    if (element.start != 0) {
      update.offset = element.start - 1;
    } else if (context_.use_position) {
      update.offset = context_.position;
      position_advance_ = element.length;
    }
    Value value = record_.Get(element.field, place.occurrence, place.index);
    RETURN_IF_FAILED(UpdateSegment(update, context_.large_objects, record_, &value));
    record_.Put(element.field, place.occurrence, place.index, value);
    return {};
  }

  // `rest` is the record buffer from the item on.
  Response Fail(Response failure, const Element& element, std::string_view rest) const {
    return Locate(failure, BufferType::kRecord, list_, Buffer(list_).size() - rest.size(),
                  element.name);
  }

  const FormatProgram& program_;
  const std::span<InputBuffer> buffers_;
  Record& record_;
  FormatContext& context_;
  std::vector<std::vector<ElementStart>>& starts_;
  size_t list_ = 0;
  uint64_t gap_values_ = 0;
  uint32_t position_advance_ = 0;
};

}  // namespace

Response ApplyElements(const FormatProgram& program, std::span<InputBuffer> buffers, ApplyMode mode,
                       Record& record, FormatContext& context) {
  return Applier(program, buffers, record, context).Apply(mode);
}

}  // namespace adamini::fdt
