#include "tools/utilities/uncompressed/record_parser.h"

#include "absl/strings/escaping.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using Kind = LayoutStep::Kind;

constexpr auto kInvalidValue = static_cast<uint8_t>(fdt::Rsp::kInvalidValue);
constexpr auto kTooManyOccurrences = static_cast<uint8_t>(fdt::Rsp::kTooManyOccurrences);
// Enough of a value to recognise it by.
constexpr size_t kBytesShown = 32;

std::string Shown(std::string_view bytes) {
  return Text("X'", absl::BytesToHexString(std::string(bytes.substr(0, kBytesShown))),
              bytes.size() > kBytesShown ? "...'" : "'");
}

}  // namespace

Rejection RecordParser::Parse(std::string_view bytes, size_t start, fdt::Record& record) {
  input_ = bytes;
  offset_ = start;
  record_ = &record;
  sql_nulls_.clear();
  record.Reset(fdt_);
  RETURN_IF_FAILED(ParseSteps(layout_.steps, {}));
  RETURN_IF_FAILED(StoreNulls());
  record.Normalize();
  return {};
}

Rejection RecordParser::ParseSteps(const std::vector<LayoutStep>& steps, Position position) {
  for (const LayoutStep& step : steps) {
    if (step.kind == Kind::kOccurrences || step.kind == Kind::kValues) {
      RETURN_IF_FAILED(ParseLoop(step, position));
      continue;
    }
    const size_t start = offset_;
    Rejection rejection = ParseStep(step, position);
    if (rejection.ok()) continue;
    rejection.offset = start;
    if (step.field != fdt::kNoField) {
      const fdt::Field& field = fdt_.fields[step.field];
      rejection.field = field.name;
      if (field.in_periodic() && !field.periodic) rejection.occurrence = position.occurrence;
    }
    return rejection;
  }
  return {};
}

Rejection RecordParser::ParseLoop(const LayoutStep& step, Position position) {
  const bool values = step.kind == Kind::kValues;
  const uint32_t count =
      values ? record_->Count(step.field, position.occurrence) : record_->Occurrences(step.field);
  const uint32_t last = step.last == LayoutStep::kToCount ? count : step.last;
  uint32_t& counter = values ? position.index : position.occurrence;
  for (counter = step.first; counter <= last; ++counter) {
    position.beyond_count |= step.counted && counter > count;
    RETURN_IF_FAILED(ParseSteps(step.body, position));
  }
  return {};
}

Rejection RecordParser::ParseStep(const LayoutStep& step, Position position) {
  std::string_view bytes;
  RETURN_IF_FAILED(Take(step, bytes));
  if (position.beyond_count) return {};
  if (step.kind == Kind::kValue) return StoreValue(step, position, bytes);
  if (step.kind == Kind::kCount) return StoreCount(step, position, architecture_.Integer(bytes));
  if (step.kind == Kind::kFiller || bytes.find_first_not_of('\0') == bytes.npos) return {};
  if (bytes.find_first_not_of('\xFF') != bytes.npos) {
    return {.response = kInvalidValue,
            .reason = Text("the null indicator ", Shown(bytes), " is neither 0 nor -1")};
  }
  sql_nulls_.push_back(step.field);
  return {};
}

Rejection RecordParser::Take(const LayoutStep& step, std::string_view& bytes) {
  const std::string_view rest = input_.substr(offset_);
  const size_t prefix = step.length == 0 ? step.type.prefix_size : 0;
  size_t length = step.length;
  if (prefix > 0)
    length = prefix > rest.size() ? prefix : architecture_.Integer(rest.substr(0, prefix));
  if (length < prefix) {
    return {.response = kInvalidValue,
            .reason = Text("the length ", length, " cannot include itself")};
  }
  if (length > rest.size()) {
    return {.response = Rejection::kInputTooShort,
            .reason = Text("it needs ", length, " bytes, but the record ends after ", rest.size())};
  }
  bytes = rest.substr(prefix, length - prefix);
  offset_ += length;
  return {};
}

Rejection RecordParser::StoreValue(const LayoutStep& step, Position position,
                                   std::string_view bytes) {
  // The bytes behind an indicator of SQL null may be anything.
  if (!sql_nulls_.empty() && sql_nulls_.back() == step.field) return {};
  if (step.format == fdt::Format::kAlpha && !step.type.no_conversion) {
    const bool ebcdic_padding = bytes.ends_with("\x40\x40");
    if (ebcdic_padding || bytes.ends_with("  ")) {
      ++(ebcdic_padding == architecture_.ebcdic() ? own_padding_ : foreign_padding_);
    }
  }
  const fdt::Response response = architecture_.Read(step.type, step.format, bytes, value_);
  if (response.ok()) {
    record_->Set(step.field, position.occurrence, position.index, value_);
    return {};
  }
  const bool invalid = response.code == fdt::Rsp::kInvalidValue;
  return {.response = static_cast<uint8_t>(response.code),
          .reason = Text(Shown(bytes), invalid ? Text(" is not a value of format ",
                                                      static_cast<char>(step.format))
                                               : " does not fit the field or its code page")};
}

Rejection RecordParser::StoreCount(const LayoutStep& step, Position position, uint64_t count) {
  if (count > max_count_) {
    return {.response = kTooManyOccurrences,
            .reason = Text("the count ", count, " exceeds ", max_count_)};
  }
  if (fdt_.fields[step.field].periodic) {
    record_->SetOccurrences(step.field, count);
  } else {
    record_->SetCount(step.field, position.occurrence, count);
  }
  return {};
}

Rejection RecordParser::StoreNulls() {
  for (const int field : sql_nulls_) record_->Put(field, 1, 1, fdt::Value::SqlNull());
  for (int field = 0; field < static_cast<int>(fdt_.fields.size()); ++field) {
    if (!fdt_.fields[field].options.not_null || !record_->Get(field).is_sql_null()) continue;
    return {.response = kInvalidValue,
            .field = fdt_.fields[field].name,
            .reason = "it is SQL null, which NN forbids"};
  }
  return {};
}

}  // namespace adamini::tools
