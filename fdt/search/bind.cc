#include <algorithm>

#include "fdt/descriptor/key.h"
#include "fdt/search/plan.h"
#include "fdt/value/slice_signs.h"

namespace adamini::fdt {
namespace {

constexpr std::string_view kSqlNullIndicator = "\xFF";  // canonical -1

// Takes the values off the value buffer, operand by operand, and makes ranges of them.
class Binder {
 public:
  Binder(const SearchPlan& plan, std::string_view values, const BufferSettings& settings,
         BoundSearch& bound)
      : values_(values), rest_(values), settings_(settings), bound_(bound) {
    bound.inexact = {};
    bound.keys.Clear();
    bound.ranges.clear();
    // No operand adds more than two, so the nodes' spans stay valid.
    bound.ranges.reserve(2 * plan.operands.size());
  }

  Response BindLeaf(std::span<const Operand> operands, SearchNode& node) {
    std::vector<KeyRange>& ranges = bound_.ranges;
    const size_t first = ranges.size();
    if (operands[0].term.kind == SearchTerm::Kind::kNullIndicator) {
      RETURN_IF_FAILED(BindNullIndicator(operands[0], node));
    } else {
      const bool several = operands.size() > 1;
      while (!operands.empty()) RETURN_IF_FAILED(TakeAlternative(operands));
      if (several) Unite(ranges, first);
    }
    node.ranges = std::span(ranges).subspan(first);
    return {};
  }

  // Adds the ranges of one comparison, or of one S range.
  Response TakeRange(std::span<const Operand>& operands) {
    const Operand& operand = operands[0];
    const Comparator comparator = operand.term.comparator;
    std::string_view key;
    RETURN_IF_FAILED(TakeKey(operand, &key));
    operands = operands.subspan(1);
    if (operands.empty() || operands[0].term.connector != Connector::kS) {
      AddComparison(comparator, key);
      return {};
    }
    const SearchTerm& end = operands[0].term;
    std::string_view end_key;
    RETURN_IF_FAILED(TakeKey(operands[0], &end_key));
    operands = operands.subspan(1);
    if (CompareKeys(key, end_key) > 0) return SearchContentError(end.name, operand.term.offset);
    bound_.ranges.push_back({{key, true, comparator != Comparator::kGt},
                             {end_key, true, end.comparator != Comparator::kLt}});
    return {};
  }

 private:
  // A range with all that N excludes from it.
  Response TakeAlternative(std::span<const Operand>& operands) {
    const size_t first = bound_.ranges.size();
    RETURN_IF_FAILED(TakeRange(operands));
    const size_t holes = bound_.ranges.size();
    while (!operands.empty() && operands[0].term.connector == Connector::kN) {
      RETURN_IF_FAILED(TakeRange(operands));
    }
    if (bound_.ranges.size() > holes) Subtract(bound_.ranges, first);
    return {};
  }

  void AddComparison(Comparator comparator, std::string_view key) {
    const KeyBound with{key, true, true};
    const KeyBound without{key, true, false};
    std::vector<KeyRange>& ranges = bound_.ranges;
    switch (comparator) {
      case Comparator::kNone:
      case Comparator::kEq:
        return ranges.push_back({with, with});
      case Comparator::kNe:
        ranges.push_back({{}, without});
        [[fallthrough]];
      case Comparator::kGt:
        return ranges.push_back({without, {}});
      case Comparator::kGe:
        return ranges.push_back({with, {}});
      case Comparator::kLt:
        return ranges.push_back({{}, without});
      case Comparator::kLe:
        return ranges.push_back({{}, with});
    }
  }

  // An NC field that is not SQL null always has a key, so "not null" is the range of all keys.
  Response BindNullIndicator(const Operand& operand, SearchNode& node) {
    std::string_view bytes;
    RETURN_IF_FAILED(TakeBytes(operand, &bytes));
    std::string& value = bound_.scratch_value;
    RETURN_IF_FAILED(
        Located(FromBuffer(operand.type, operand.form, bytes, settings_, &value), operand));
    if (!value.empty() && value != kSqlNullIndicator) return Located({Rsp::kInvalidValue}, operand);
    if (value.empty() == (operand.term.comparator == Comparator::kNe)) {
      node.kind = SearchNode::Kind::kSqlNull;
    } else {
      bound_.ranges.emplace_back();
    }
    return {};
  }

  Response Located(Response response, const Operand& operand) const {
    response.field = operand.term.name;
    response.buffer = BufferType::kValue;
    response.segment = 1;
    response.offset = offset_;
    return response;
  }

  Response TakeBytes(const Operand& operand, std::string_view* bytes) {
    offset_ = static_cast<uint32_t>(values_.size() - rest_.size());
    if (operand.length == 0) {
      Response response = TakePrefixed(operand.type.prefix_size, &rest_, bytes);
      if (response.code == Rsp::kBufferTooShort) response.code = Rsp::kValueBufferTooShort;
      return Located(response, operand);
    }
    if (rest_.size() < operand.length) return Located({Rsp::kValueBufferTooShort}, operand);
    *bytes = rest_.substr(0, operand.length);
    rest_.remove_prefix(operand.length);
    return {};
  }

  Response TakeKey(const Operand& operand, std::string_view* kept) {
    const Descriptor& descriptor = *operand.descriptor;
    std::string_view key;
    RETURN_IF_FAILED(TakeBytes(operand, &key));
    const bool collated = descriptor.kind == Descriptor::Kind::kCollation;
    if (collated && !descriptor.collator) return Located({Rsp::kHyperExitMissing}, operand);
    if (collated && !descriptor.derived->takes_text) {
      // The caller passes the sort key, with or without its closing zero.
      const size_t zero = key.find('\0');
      bound_.scratch_key = zero == key.npos ? ShortenText(key) : key.substr(0, zero);
      key = bound_.scratch_key += '\0';
    } else {
      RETURN_IF_FAILED(Located(
          FromBuffer(operand.type, operand.form, key, settings_, &bound_.scratch_value), operand));
      if (HasOtherSigns(operand.type, settings_))
        SignsFromBuffer(operand.type, bound_.scratch_value);
      key = KeyOf(descriptor, bound_.scratch_value, &bound_.scratch_key);
    }
    const size_t longest = kMaxDescriptorValue + (collated ? 1 : 0);
    if (descriptor.truncates && key.size() >= longest) {
      bound_.inexact = descriptor.name;
      key = ShortenText(key.substr(0, longest));
    } else if (descriptor.indexed && key.size() > longest) {
      return Located({Rsp::kDescriptorValueTooLong}, operand);
    }
    *kept = bound_.keys.Keep(key);
    return {};
  }

  std::string_view values_;
  std::string_view rest_;
  uint32_t offset_ = 0;  // of the last value taken
  const BufferSettings& settings_;
  BoundSearch& bound_;
};

}  // namespace

Response CompiledSearch::Bind(std::string_view values, const BufferSettings& settings,
                              BoundSearch* bound) const {
  const SearchPlan& plan = *plan_;
  std::vector<SearchNode>& nodes = bound->nodes;
  nodes.resize(plan.nodes.size());
  for (size_t i = 0; i < nodes.size(); ++i) {
    const PlanNode& planned = plan.nodes[i];
    nodes[i] = planned.node;
    if (planned.node.kind >= SearchNode::Kind::kAnd) {
      nodes[i].children = std::span(nodes).subspan(planned.first, planned.count);
    }
  }
  Binder binder(plan, values, settings, *bound);
  for (const uint32_t leaf : plan.leaves) {
    const PlanNode& planned = plan.nodes[leaf];
    if (planned.node.kind == SearchNode::Kind::kSavedList) continue;
    RETURN_IF_FAILED(binder.BindLeaf(std::span(plan.operands).subspan(planned.first, planned.count),
                                     nodes[leaf]));
  }
  return {};
}

Response CompiledSearch::BindSequence(std::string_view values, const BufferSettings& settings,
                                      bool descending, BoundSearch* bound,
                                      SequenceRange* sequence) const {
  std::span<const Operand> operands = plan_->operands;
  for (const Operand& operand : operands) {
    const SearchTerm& term = operand.term;
    if (term.kind != SearchTerm::Kind::kValue || term.comparator == Comparator::kNe ||
        plan_->coupled ||
        (term.connector != Connector::kFirst && term.connector != Connector::kS)) {
      return SearchContentError(term.name, term.offset);
    }
  }
  const Operand& first = operands[0];
  const bool start_only = operands.size() == 1 && first.term.comparator == Comparator::kNone;
  RETURN_IF_FAILED(Binder(*plan_, values, settings, *bound).TakeRange(operands));
  *sequence = {first.descriptor, static_cast<uint16_t>(first.term.index.value_or(0)),
               bound->ranges.front(), start_only};
  if (start_only) (descending ? sequence->range.low : sequence->range.high) = {};
  return {};
}

Response Matches(const SearchNode& leaf, const Record& record, const KeyContext& context,
                 KeyList* scratch, bool* matches) {
  if (leaf.kind == SearchNode::Kind::kSqlNull) {
    *matches = record.Get(leaf.descriptor->field).is_sql_null();
    return {};
  }
  scratch->Clear();
  RETURN_IF_FAILED(AppendKeys(*leaf.descriptor, record, context, scratch));
  *matches = std::any_of(scratch->entries.begin(), scratch->entries.end(), [&](const KeyEntry& e) {
    return (leaf.occurrence == 0 || leaf.occurrence == e.occurrence) &&
           Contains(leaf.ranges, e.key);
  });
  return {};
}

}  // namespace adamini::fdt
