#include "api/records/record_builder.h"

#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "api/records/number_spelling.h"
#include "api/records/text_input.h"
#include "fdt/definition/file_definition.h"

namespace adamini::api {
namespace {

std::string Folded(std::string_view name) {
  std::string folded(Trimmed(name));
  for (char& c : folded) c = c == '_' || c == ' ' ? '-' : absl::ascii_toupper(c);
  return folded;
}

bool ToIsn(std::string_view digits, uint32_t& isn) {
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), isn);
  return error == std::errc() && end == digits.end() && isn >= 1 && isn <= fdt::kHighestIsn;
}

}  // namespace

RecordBuilder::RecordBuilder(const fdt::Fdt& fdt) : fdt_(fdt), record_(fdt) {
  for (const fdt::Field& field : fdt.fields) {
    const int index = static_cast<int>(texts_.size());
    texts_.emplace_back(field);
    if (field.options.not_null) required_.push_back(index);
    short_names_[field.name.code()] = index;
    AddName(field.name.text(), index);
    for (const std::string& name : field.long_names) AddName(name, index);
  }
  for (const fdt::DerivedField& derived : fdt.derived) {
    short_names_[derived.name.code()] = kDerived;
    folded_names_.emplace(Folded(derived.name.text()), kDerived);
    for (const std::string& name : derived.long_names)
      folded_names_.emplace(Folded(name), kDerived);
  }
  folded_names_["ISN"] = folded_names_["*ISN"] = kIsn;
}

void RecordBuilder::AddName(std::string_view name, int meaning) {
  int& known = folded_names_.emplace(Folded(name), meaning).first->second;
  if (known != meaning) known = kAmbiguous;
}

int RecordBuilder::Find(std::string_view name) const {
  if (name.size() == 2) {
    const auto exact = short_names_.find(fdt::FieldName(name).code());
    if (exact != short_names_.end()) return exact->second;
  }
  auto found = folded_names_.find(absl::string_view(name.data(), name.size()));
  if (found == folded_names_.end()) found = folded_names_.find(Folded(name));
  return found == folded_names_.end() ? kUnknown : found->second;
}

absl::Status RecordBuilder::NoSuchField(std::string_view name) const {
  if (Find(name) == kAmbiguous) {
    return absl::InvalidArgumentError(
        absl::StrCat(Quoted(name), " names more than one field; use the exact short name"));
  }
  constexpr size_t kNamesShown = 40;
  std::string known = "ISN";
  for (size_t i = 0; i < fdt_.fields.size() && i < kNamesShown; ++i) {
    const fdt::Field& field = fdt_.fields[i];
    absl::StrAppend(&known, ", ", std::string(field.name.text()));
    if (!field.long_names.empty()) absl::StrAppend(&known, " or ", field.long_names[0]);
  }
  return absl::InvalidArgumentError(absl::StrCat(Quoted(name), " is not a field; expected ", known,
                                                 fdt_.fields.size() > kNamesShown ? ", ..." : ""));
}

absl::Status RecordBuilder::Error(int field, const std::string& message) const {
  return absl::InvalidArgumentError(absl::StrCat(texts_[field].Label(), ": ", message));
}

void RecordBuilder::Start() {
  record_.Reset(fdt_);
  isn_.reset();
}

absl::Status RecordBuilder::SetIsn(std::string_view text) {
  text = Trimmed(text);
  if (text.empty()) return absl::OkStatus();
  if (ToIsn(text, isn_.emplace())) return absl::OkStatus();
  const absl::StatusOr<SpelledNumber> number = ParseNumber(text, habits_);
  if (habits_.surveying ||
      (number.ok() && !number->negative && number->exponent >= 0 && number->precision <= 0 &&
       ToIsn(number->digits + std::string(number->exponent, '0'), *isn_))) {
    return absl::OkStatus();
  }
  if (!number.ok()) {
    return absl::InvalidArgumentError(
        absl::StrCat("ISN ", Quoted(text), " ", number.status().message()));
  }
  return absl::InvalidArgumentError(
      absl::StrCat("ISN ", Quoted(text), " is not a whole number from 1 to ", fdt::kHighestIsn));
}

absl::Status RecordBuilder::Set(Place place, SpelledValue spelled) {
  fdt::Value value;
  const absl::Status status = texts_[place.field].Parse(spelled, habits_, scratch_, value);
  if (!status.ok()) return Error(place.field, std::string(status.message()));
  if (!value.empty()) value = fdt::Value(record_.Keep(value.bytes()));
  record_.Put(place.field, place.occurrence, place.index, value);
  return status;
}

void RecordBuilder::SetMissing(Place place) {
  record_.Put(place.field, place.occurrence, place.index, texts_[place.field].Missing());
}

absl::Status RecordBuilder::Finish() {
  for (const int field : required_) {
    if (record_.Get(field).is_sql_null()) return Error(field, "it has option NN and needs a value");
  }
  record_.Normalize();
  return absl::OkStatus();
}

}  // namespace adamini::api
