// What a format buffer compiles to. Private to this folder.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "fdt/format/faults.h"
#include "fdt/format/flat_plan.h"
#include "fdt/format/format.h"
#include "fdt/format/plain_copy.h"
#include "fdt/format/syntax.h"
#include "fdt/record/record_view.h"
#include "fdt/value/conversion.h"

namespace adamini::fdt {

// One field's part of a record buffer: an item for each occurrence and, within it, each index.
struct Element {
  enum class Kind : uint8_t {
    kValue,
    kCount,
    kNullIndicator,
    kLength,
    kDaylight,
    kSegment,
    kDerived,
    kOccurrences,  // the next `members` elements, for one occurrence after the other
    kLiteral,
    kCompressed,
  };
  enum class Extent : uint8_t {
    kFixed,     // `length` bytes
    kPrefixed,  // length 0
    kBare,      // `*`
  };
  // Another element of the format.
  struct Link {
    uint32_t list = UINT32_MAX;
    uint32_t element = 0;

    bool empty() const { return list == UINT32_MAX; }
  };

  // Of an open range, the least.
  uint64_t items() const { return uint64_t{occurrences.size()} * indexes.size(); }

  Kind kind = Kind::kValue;
  Extent extent = Extent::kFixed;
  PlainCopy copy = PlainCopy::kNone;
  bool multiple = false;
  bool nullable = false;
  bool stores = false;  // an update takes a value from it, rather than skip its bytes
  uint32_t length = 0;
  int field = kNoField;  // of kDerived, an index into Fdt::derived
  int group = kNoField;  // the PE group that it is or lies in
  IndexRange occurrences;
  IndexRange indexes;
  uint32_t members = 0;

  FieldName name;
  bool unindexed = false;   // an MU field named without an index
  bool keeps_rest = false;  // a LOB segment with a second length
  uint32_t start = 0;       // of a LOB segment, from 1; 0 is `*`
  uint32_t offset = 0;      // in the format buffer
  uint64_t position = 0;    // in the record buffer, if all before it has a constant length
  ValueType type;
  BufferForm form;
  const Charset* charset = nullptr;  // in place of the session's
  std::string literal;

  // From a value to its indicators, and from each of those to the value.
  Link null_indicator;
  Link length_indicator;
  Link daylight_indicator;
  Link value;
};

struct Criterion {
  int field = kNoField;
  Comparison comparison;
  std::vector<std::string> values;
};

struct ElementList {
  Criterion criterion;
  std::vector<Element> elements;
};

struct FormatProgram {
  const Element& operator[](Element::Link link) const {
    return lists[link.list].elements[link.element];
  }
  size_t segments() const { return texts.size(); }
  size_t SegmentOf(size_t list) const { return conditional ? 0 : list; }
  // A failure that lies with an element's text.
  Response AtElement(Response failure, size_t list, const Element& element) const {
    return Locate(failure, BufferType::kFormat, SegmentOf(list), element.offset, element.name);
  }

  FlatPlan flat;
  const Fdt* fdt = nullptr;
  FormatRules rules;
  std::vector<std::string> texts;
  // One per segment; if `conditional`, the alternatives of the only segment.
  std::vector<ElementList> lists;
  std::vector<FieldLayout> layout;  // as far as a read must scan
  std::vector<bool> named;          // by index of Fdt::fields
  std::vector<int> not_null;        // the NN fields that an add must give
  std::vector<int> replaced;  // the MU fields named only without an index: updates drop old values
  Response read_fault;
  Response update_fault;
  bool conditional = false;
  bool selects_nothing = true;
  bool has_current_segment = false;
  bool has_derived = false;
  // One segment of fields that store one value each, at a constant position and with no indicator.
  bool updates_singly = false;
};

// The session's settings, or a copy of them in `*storage` with the element's own character set.
inline const BufferSettings& SettingsFor(const Element& element, const BufferSettings& session,
                                         BufferSettings* storage) {
  if (element.charset == nullptr) return session;
  *storage = session;
  storage->wide_charset = element.charset;
  return *storage;
}

// The steps of compiling, in order. See bind.cc, check.cc and flat_plan.cc.
Response BindLists(const std::vector<EntryList>& lists, FormatProgram& program);
Response CheckProgram(FormatProgram& program);
FlatPlan PlanFlat(const FormatProgram& program);

// Takes an entry's length, format and mask for values of `element.type`.
Response BindOverrides(const Entry& entry, const FormatRules& rules, Element& element);

// A stored value without the padding of an FI field.
inline Value Canonical(const ValueType& type, Value stored) {
  if (stored.is_reference() || stored.is_sql_null() || type.keep_blanks) return stored;
  return Value(Shorten(type.format, stored.bytes()));
}

// The first list of a conditional format whose criterion fits, or null.
const ElementList* ChooseList(const FormatProgram& program, const RecordView& view);

Response ExpandElements(const FormatProgram& program, std::string_view compressed,
                        std::span<OutputBuffer> buffers, FormatContext& context);
Response ApplyElements(const FormatProgram& program, std::span<InputBuffer> buffers, ApplyMode mode,
                       Record& record, FormatContext& context);

}  // namespace adamini::fdt
