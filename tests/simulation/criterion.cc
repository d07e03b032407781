#include "tests/simulation/criterion.h"

#include <algorithm>
#include <utility>

namespace adamini::simulation {
namespace {

struct Connector {
  std::string_view text;
  bool needs_all;
  int percent;
};
constexpr std::array<Connector, 3> kConnectors = {
    {{",Y,", true, 8}, {",R,", false, 18}, {",D,", true, 25}}};

constexpr std::array kSearchFields = {kKey,      kAmount,  kAmount,  kName,     kName, kAge,
                                      kBalance,  kTags,    kTags,    kGrade,    kCode, kTitle,
                                      kInitials, kNameKey, kTagName, kCodeName, kBonus};
constexpr std::array<std::string_view, 9> kComparators = {"",   "",   "",   "EQ", "NE",
                                                          "GT", "GE", "LT", "LE"};

}  // namespace

bool Range::Contains(const Value& value) const {
  if (low && (with_low ? value < *low : value <= *low)) return false;
  return !high || (with_high ? value <= *high : value < *high);
}

Value SearchWriter::LikelyValue(FieldId field) {
  const auto some = file_.records.lower_bound(random_.Below(file_.top + 1));
  if (some == file_.records.end() || some->second->values[field].empty() || random_.Percent(25)) {
    return generator_.ValueOf(field);
  }
  return random_.Pick(some->second->values[field]);
}

void SearchWriter::Operand(FieldId field, int occurrence, const Value& value,
                           std::string_view comparator) {
  Element element = generator_.ElementOf(field);
  if (FieldOf(field).length == 0) {
    element.length = std::max<int>(1, static_cast<int>(value.text.size()));
    element.overrides = "," + std::to_string(element.length) + ",A";
  }
  sb_ += FieldOf(field).name;
  if (occurrence != 0) sb_ += std::to_string(occurrence);
  sb_ += element.overrides;
  if (!comparator.empty()) sb_.append(",").append(comparator);
  element.Append(value, vb_);
}

Range SearchWriter::Comparison(FieldId field, int occurrence, std::string_view comparator) {
  const Value value = LikelyValue(field);
  Operand(field, occurrence, value, comparator);
  if (comparator.starts_with('G')) return {.low = value, .with_low = comparator == "GE"};
  if (comparator.starts_with('L')) return {.high = value, .with_high = comparator == "LE"};
  return {value, value};
}

Range SearchWriter::FromTo(FieldId field, int occurrence, bool may_exclude_ends) {
  Range range{LikelyValue(field), LikelyValue(field)};
  if (range.low > range.high) std::swap(range.low, range.high);
  if (may_exclude_ends && dialect().range_ends_compare && range.low != range.high) {
    range.with_low = random_.Percent(75);
    range.with_high = random_.Percent(75);
  }
  Operand(field, occurrence, *range.low, range.with_low ? "" : "GT");
  Text(",S,");
  Operand(field, occurrence, *range.high, range.with_high ? "" : "LT");
  return range;
}

void SearchWriter::NullIndicator(FieldId field, bool is_null) {
  sb_.append(FieldOf(field).name).append("S");
  vb_ += Indicator(is_null);
}

Criterion::Criterion(testing::Random& random, SearchWriter& writer,
                     const std::vector<NamedList>& lists)
    : random_(random), writer_(writer), lists_(lists), root_(Connect(0)) {}

Criterion::Node Criterion::Connect(size_t level) {
  if (level == kConnectors.size()) return Alternatives();
  Node node{.needs_all = kConnectors[level].needs_all};
  node.children.push_back(Connect(level + 1));
  while (random_.Percent(kConnectors[level].percent)) {
    writer_.Text(kConnectors[level].text);
    node.children.push_back(Connect(level + 1));
  }
  return std::move(node.children.size() == 1 ? node.children[0] : node);
}

Criterion::Node Criterion::Alternatives() {
  if (!lists_.empty() && random_.Percent(10)) {
    const NamedList& list = random_.Pick(lists_);
    writer_.Text("(" + std::string(reinterpret_cast<const char*>(&list.cid), 4) + ")");
    listed_.insert(listed_.end(), list.isns->begin(), list.isns->end());
    return {.list = list.isns};
  }
  const FieldId field = random_.Pick(kSearchFields);
  const int occurrence = FieldOf(field).Has(kPeriodic) ? std::max(0, random_.Between(-3, 4)) : 0;
  Node node;
  node.children.push_back(Condition(field, occurrence));
  while (random_.Percent(18)) {
    writer_.Text(",O,");
    node.children.push_back(Condition(field, occurrence));
  }
  return node;
}

Criterion::Node Criterion::Condition(FieldId field, int occurrence) {
  Node node{.field = field, .occurrence = occurrence};
  node.finds_null = writer_.dialect().finds_suppressed_null && !FieldOf(field).Has(kDescriptor);
  if (FieldOf(field).Has(kNullable) && random_.Percent(30)) {
    node.is_sql_null = random_.Percent(50);
    writer_.NullIndicator(field, *node.is_sql_null);
    return node;
  }
  if (random_.Percent(70)) {
    const std::string_view comparator = random_.Pick(kComparators);
    node.range = writer_.Comparison(field, occurrence, comparator);
    if (comparator == "NE") node.excluded.push_back(std::exchange(node.range, {}));
    return node;
  }
  node.range = writer_.FromTo(field, occurrence, /*may_exclude_ends=*/true);
  while (random_.Percent(25)) {
    writer_.Text(",N,");
    node.excluded.push_back(random_.Percent(60) ? writer_.Comparison(field, occurrence, "")
                                                : writer_.FromTo(field, occurrence, false));
  }
  return node;
}

bool Criterion::Node::Matches(Isn isn, const Record* record) const {
  if (!children.empty()) {
    for (const Node& child : children) {
      if (child.Matches(isn, record) != needs_all) return !needs_all;
    }
    return needs_all;
  }
  if (list != nullptr) return std::binary_search(list->begin(), list->end(), isn);
  if (record == nullptr) return false;
  if (is_sql_null) return record->values[field].empty() == *is_sql_null;
  int position = 0;
  for (const Value& value : record->values[field]) {
    if (++position != occurrence && occurrence != 0) continue;
    if ((finds_null || IsFindable(FieldOf(field), value)) && range.Contains(value) &&
        std::none_of(excluded.begin(), excluded.end(),
                     [&](const Range& hole) { return hole.Contains(value); })) {
      return true;
    }
  }
  return false;
}

Isns Criterion::Select(const File& file) const {
  Isns hits;
  for (const auto& [isn, record] : file.records) {
    if (root_.Matches(isn, record.get())) hits.push_back(isn);
  }
  if (listed_.empty()) return hits;
  for (Isn isn : listed_) {
    if (!file.records.contains(isn) && root_.Matches(isn, nullptr)) hits.push_back(isn);
  }
  std::sort(hits.begin(), hits.end());
  hits.erase(std::unique(hits.begin(), hits.end()), hits.end());
  return hits;
}

}  // namespace adamini::simulation
