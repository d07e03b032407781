// The rules between elements: which belong together, and what unfits a format for reads or updates.
#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "fdt/format/program.h"
#include "fdt/value/subcodes.h"

namespace adamini::fdt {
namespace {

using Kind = Element::Kind;
using Extent = Element::Extent;
using Link = Element::Link;

// The values that a format's explicit ranges may name in all. An update keeps 16 bytes for each.
constexpr uint64_t kMaxItems = 1 << 22;

constexpr Response kNotForUpdate = Failure(UnusableFault::kForUpdate);

bool IsIndicator(Kind kind) {
  return kind == Kind::kNullIndicator || kind == Kind::kLength || kind == Kind::kDaylight;
}

bool IsFieldValue(Kind kind) { return kind == Kind::kValue || kind == Kind::kSegment; }

class Checker {
 public:
  explicit Checker(FormatProgram& program) : program_(program) {
    for (uint32_t list = 0; list < program.lists.size(); ++list) {
      for (uint32_t element = 0; element < program.lists[list].elements.size(); ++element) {
        all_.push_back({list, element});
      }
    }
  }

  Response Check() {
    RETURN_IF_FAILED(Summarize());
    RETURN_IF_FAILED(LinkIndicators());
    program_.read_fault = FindReadFault();
    program_.update_fault = FindUpdateFault();
    if (program_.update_fault.ok()) program_.update_fault = FindValueNamedTwice();
    FindStoredFields();
    return {};
  }

 private:
  Element& At(Link link) { return program_.lists[link.list].elements[link.element]; }
  Response Fail(Response failure, Link link) {
    return program_.AtElement(failure, link.list, At(link));
  }

  Response Summarize() {
    const Fdt& fdt = *program_.fdt;
    program_.named.resize(fdt.fields.size());
    int last_field = kNoField;
    uint64_t items = 0;
    for (const ElementList& list : program_.lists) {
      last_field = std::max(last_field, list.criterion.field);
    }
    for (const Link link : all_) {
      const Element& element = At(link);
      items += element.items();
      if (items > kMaxItems) return Fail({Rsp::kFormatTooLarge}, link);
      if (element.kind == Kind::kSegment && element.start == 0) {
        if (program_.has_current_segment && !program_.conditional) {
          return Fail(Failure(ContentFault::kTwoCurrentSegments), link);
        }
        program_.has_current_segment = true;
      }
      program_.selects_nothing &= element.kind == Kind::kLiteral;
      program_.has_derived |= element.kind == Kind::kDerived;
      last_field = std::max(last_field, NoteNames(element));
    }
    program_.layout = LayoutThrough(fdt, last_field);
    for (size_t index = 0; index < fdt.fields.size(); ++index) {
      const Field& field = fdt.fields[index];
      if (field.options.not_null && field.system == SystemField::kNone) {
        program_.not_null.push_back(static_cast<int>(index));
      }
    }
    return {};
  }

  // Returns the last field that the element reads.
  int NoteNames(const Element& element) {
    if (element.kind == Kind::kCompressed) program_.named.assign(program_.named.size(), true);
    if (element.kind != Kind::kDerived) {
      if (element.field != kNoField) program_.named[element.field] = true;
      return element.field;
    }
    int last = kNoField;
    for (const DerivedField::Parent& parent : program_.fdt->derived[element.field].parents) {
      program_.named[parent.field] = true;
      last = std::max(last, parent.field);
    }
    return last;
  }

  // An indicator belongs to the value with the same indexes in any segment, but not to one under
  // another criterion.
  Response LinkIndicators() {
    std::map<std::tuple<uint32_t, int, Kind, IndexRange, IndexRange>, Link> indicators;
    std::set<std::pair<uint32_t, int>> measured;
    const auto scope = [this](Link link) { return program_.conditional ? link.list : 0; };
    for (const Link link : all_) {
      const Element& e = At(link);
      if (!IsIndicator(e.kind)) continue;
      indicators.try_emplace({scope(link), e.field, e.kind, e.occurrences, e.indexes}, link);
      if (e.kind == Kind::kLength) measured.insert({scope(link), e.field});
    }
    for (const Link link : all_) {
      Element& e = At(link);
      if (indicators.empty() || !IsFieldValue(e.kind)) continue;
      const auto connect = [&](Kind kind) {
        const auto found = indicators.find({scope(link), e.field, kind, e.occurrences, e.indexes});
        if (found == indicators.end()) return Link{};
        At(found->second).value = link;
        return found->second;
      };
      e.null_indicator = connect(Kind::kNullIndicator);
      e.daylight_indicator = connect(Kind::kDaylight);
      if (e.extent == Extent::kBare) e.length_indicator = connect(Kind::kLength);
      if (measured.contains({scope(link), e.field}) &&
          ((IsText(e.type.format) && e.form.format != e.type.format) || e.charset != nullptr ||
           (e.extent == Extent::kBare && e.length_indicator.empty()))) {
        return Fail(Failure(ContentFault::kMisplacedLength), link);
      }
    }
    return {};
  }

  Response FindReadFault() {
    for (const Link link : all_) {
      const Element& e = At(link);
      if (e.kind != Kind::kValue && e.kind != Kind::kDerived && e.kind != Kind::kCount) continue;
      if (e.form.edit_mask == 0 && !IsConvertible(e.type, e.form.format, Direction::kRead)) {
        return Fail(Failure(ConversionFault::kFormatsOnRead), link);
      }
      if (e.kind == Kind::kCount && e.length == 1 && program_.rules.two_byte_counts) {
        return Fail(Failure(ConversionFault::kCountTooNarrow), link);
      }
    }
    return {};
  }

  // Also notes the constant positions, at which an update finds its length indicators.
  Response FindUpdateFault() {
    if (program_.conditional) {
      return Locate(kNotForUpdate, BufferType::kFormat, 0, 0, {});
    }
    uint64_t position = 0;
    bool constant = true;
    for (const Link link : all_) {
      Element& e = At(link);
      if (link.element == 0) std::tie(position, constant) = std::pair(0, true);
      if (e.kind == Kind::kCompressed || e.kind == Kind::kDerived || e.form.edit_mask != 0 ||
          e.occurrences.is_open() || e.indexes.is_open() ||
          (e.extent == Extent::kBare && e.length_indicator.empty()) ||
          (e.kind == Kind::kLength && (e.value.empty() || !constant)) ||
          (e.kind == Kind::kDaylight && e.value.empty())) {
        return Fail(kNotForUpdate, link);
      }
      if (e.kind == Kind::kValue && !IsConvertible(e.type, e.form.format, Direction::kWrite)) {
        return Fail(Failure(ConversionFault::kValue), link);
      }
      e.position = position;
      position += e.items() * e.length;
      constant &= e.extent == Extent::kFixed;
    }
    return {};
  }

  // Each run of values that an element names is an interval; sorted, overlaps are neighbours.
  Response FindValueNamedTwice() {
    struct Interval {
      std::tuple<int, Kind, uint32_t> row;
      IndexRange range;
      uint32_t order;
    };
    std::vector<Interval> intervals;
    for (uint32_t order = 0; order < all_.size(); ++order) {
      const Element& e = At(all_[order]);
      if (!IsFieldValue(e.kind) && !IsIndicator(e.kind)) continue;
      const Kind kind = IsFieldValue(e.kind) ? Kind::kValue : e.kind;
      if (!e.multiple) intervals.push_back({{e.field, kind, 0}, e.occurrences, order});
      // Every N appends a value of its own.
      for (uint32_t i = 0; e.multiple && !e.indexes.is_last() && i < e.occurrences.size(); ++i) {
        intervals.push_back({{e.field, kind, e.occurrences.first + i}, e.indexes, order});
      }
    }
    std::sort(intervals.begin(), intervals.end(), [](const Interval& a, const Interval& b) {
      return std::tie(a.row, a.range.first, a.order) < std::tie(b.row, b.range.first, b.order);
    });
    for (size_t i = 1; i < intervals.size(); ++i) {
      const Interval& earlier = intervals[i - 1];
      const Interval& later = intervals[i];
      if (earlier.row == later.row && later.range.first <= earlier.range.last) {
        return Fail(kNotForUpdate, all_[std::max(earlier.order, later.order)]);
      }
    }
    return {};
  }

  void FindStoredFields() {
    std::map<int, bool> only_unindexed;
    program_.updates_singly = program_.lists.size() == 1 && !all_.empty();
    for (const Link link : all_) {
      Element& e = At(link);
      e.stores = (IsFieldValue(e.kind) || e.kind == Kind::kNullIndicator) &&
                 program_.fdt->fields[e.field].system == SystemField::kNone;
      program_.updates_singly &= e.stores && e.kind == Kind::kValue && e.extent == Extent::kFixed &&
                                 !e.multiple && e.group == kNoField && e.type.prefix_size == 1;
      if (e.stores && e.multiple)
        only_unindexed.try_emplace(e.field, true).first->second &= e.unindexed;
    }
    for (const auto& [field, replaced] : only_unindexed) {
      if (replaced) program_.replaced.push_back(field);
    }
  }

  FormatProgram& program_;
  std::vector<Link> all_;
};

}  // namespace

Response CheckProgram(FormatProgram& program) { return Checker(program).Check(); }

}  // namespace adamini::fdt
