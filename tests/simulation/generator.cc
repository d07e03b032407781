#include "tests/simulation/generator.h"

#include <algorithm>

namespace adamini::simulation {
namespace {

// Titles begin alike for so many bytes: around LMDB's key limit, and up to the index's own.
constexpr std::array kTitlePrefixes = {0, 0, 0, 250, 480, 495, 502, 509, 700, 1141};
constexpr int kMaxFiller = 9000;  // More than a normal block takes.
constexpr int kMaxLob = 40000;
constexpr int kMaxOccurrence = 4;

}  // namespace

std::string ReadFormat::Render(const Record& record) const {
  std::string out;
  for (const Element& element : elements) {
    const std::vector<Value>& values = record.values[element.field];
    const Field& field = FieldOf(element.field);
    if (field.Has(kMultiple | kPeriodic)) out += static_cast<char>(values.size());
    if (field.Has(kNullable)) out += Indicator(values.empty());
    for (const Value& value : values) element.Append(value, out, dialect->packed_plus);
    if (values.empty() && (field.Has(kNullable) || dialect->empty_range_gives_null)) {
      element.Append({}, out, dialect->packed_plus);
    }
  }
  return out;
}

Generator::Generator(testing::Random& random, const Dialect& dialect)
    : random_(random),
      dialect_(dialect),
      letters_(random.Pick(std::array{2, 3, 5, 12})),
      max_number_(random.Pick(std::array{2, 20, 250})),
      bulk_percent_(random.Pick(std::array{0, 2, 10, 40})) {}

std::string Generator::Letters(int min_length, int max_length) {
  std::string text(random_.Between(min_length, max_length), ' ');
  for (char& letter : text) letter = static_cast<char>('A' + random_.Below(letters_));
  return text;
}

std::string Generator::Bulk(int max_length) {
  if (!random_.Percent(bulk_percent_)) return Letters(0, 20);
  const size_t length = 1 + random_.Below(random_.Percent(90) ? max_length / 10 : max_length);
  std::string text = std::to_string(random_.Next());
  while (text.size() < length) text += text;
  text.resize(length);
  return text;
}

std::string Generator::Title() {
  const size_t prefix = random_.Pick(kTitlePrefixes);
  return std::string(prefix < dialect_.longest_descriptor_value ? prefix : 0, 'B') + Letters(0, 3);
}

Value Generator::ValueOf(FieldId id) {
  const Field& field = FieldOf(id);
  if (random_.Percent(12)) return {};
  if (field.format == 'B') return {.number = random_.Between(0, max_number_)};
  if (field.format != 'A') return {.number = random_.Between(-max_number_, max_number_)};
  switch (id) {
    case kKey:
      return {.text = Letters(1, 3) + static_cast<char>('A' + random_.Below(26))};
    case kTitle:
      return {.text = Title()};
    case kFiller:
      return {.text = Bulk(kMaxFiller)};
    case kLob:
      return {.text = Bulk(kMaxLob)};
    default:
      return {.text = Letters(1, random_.Between(1, field.length))};
  }
}

Element Generator::ElementOf(FieldId id) {
  const Field& field = FieldOf(id);
  Element element{id, field.format, field.length, ""};
  if (field.length == 0 || id >= kStoredFieldCount || random_.Percent(70)) return element;
  if (field.format == 'A') {
    element.length = random_.Percent(30) ? 0 : field.length + random_.Between(0, 9);
  } else {
    element.format = random_.Pick(std::array{'U', 'P', 'F'});
    element.length = element.format == 'F' ? 2 << random_.Below(3) : random_.Between(3, 9);
  }
  element.overrides = "," + std::to_string(element.length) + "," + element.format;
  return element;
}

std::vector<FieldId> Generator::SomeFields(int percent) {
  std::vector<FieldId> fields;
  while (fields.empty()) {
    for (int id = 0; id < kStoredFieldCount; ++id) {
      if (!random_.Percent(percent)) continue;
      fields.push_back(static_cast<FieldId>(id));
      std::swap(fields.back(), fields[random_.Below(fields.size())]);
    }
  }
  return fields;
}

ReadFormat Generator::Format(int percent) {
  ReadFormat format{&dialect_};
  for (FieldId id : SomeFields(percent)) {
    const Field& field = FieldOf(id);
    format.elements.push_back(ElementOf(id));
    if (field.Has(kMultiple)) format.text.append(field.name).append("C,");
    if (field.Has(kPeriodic)) format.text += "GBC,";
    if (field.Has(kNullable)) format.text.append(field.name).append("S,");
    format.text += field.name;
    if (field.Has(kMultiple | kPeriodic)) format.text += "1-N";
    format.text += format.elements.back().overrides + ",";
  }
  format.text.back() = '.';
  return format;
}

// A value without its indicator is a real one, and beside the indicator of a null it is ignored.
void Generator::ChangeNullable(FieldId id, Change& change) {
  const bool is_null = random_.Percent(30);
  const Value value = ValueOf(id);
  change.result.values[id].assign(is_null ? 0 : 1, value);
  if (is_null || random_.Percent(50)) {
    change.fb.append(FieldOf(id).name).append("S,");
    change.rb += Indicator(is_null);
  }
  if (is_null && random_.Percent(50)) return;
  const Element element = ElementOf(id);
  change.fb.append(FieldOf(id).name).append(element.overrides).append(",");
  element.Append(value, change.rb);
}

void Generator::ChangeField(FieldId id, Change& change) {
  const Field& field = FieldOf(id);
  if (field.Has(kNullable)) return ChangeNullable(id, change);
  std::vector<Value>& values = change.result.values[id];
  const auto set = [&](size_t position, const std::string& index) {
    const Element element = ElementOf(id);
    if (values.size() <= position) values.resize(position + 1);
    values[position] = ValueOf(id);
    change.fb.append(field.name).append(index).append(element.overrides).append(",");
    element.Append(values[position], change.rb);
  };
  if (!field.Has(kMultiple | kPeriodic)) return set(0, "");
  if (field.Has(kMultiple) && random_.Percent(50)) {
    values.clear();  // Values without an index replace all the old ones.
    for (int i = 0, count = random_.Between(1, kMaxOccurrence); i < count; ++i) set(i, "");
    return;
  }
  for (int i = random_.Between(1, kMaxOccurrence); i <= kMaxOccurrence;
       i += random_.Between(1, 3)) {
    set(i - 1, std::to_string(i));
  }
}

Change Generator::ChangeOf(const Record& old, int percent) {
  Change change{.result = old};
  for (FieldId id : SomeFields(percent)) ChangeField(id, change);
  change.fb.back() = '.';
  change.result.Settle();
  return change;
}

}  // namespace adamini::simulation
