#include "tools/utilities/uncompressed/record_builder.h"

#include <algorithm>

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

using Kind = LayoutStep::Kind;

Rejection RecordBuilder::Build(const fdt::Record& record, std::string& out) {
  record_ = &record;
  out_ = &out;
  return BuildSteps(layout_.steps, 1, 1);
}

Rejection RecordBuilder::BuildSteps(const std::vector<LayoutStep>& steps, uint32_t occurrence,
                                    uint32_t index) {
  for (const LayoutStep& step : steps) {
    const size_t start = out_->size();
    Rejection rejection = BuildStep(step, occurrence, index);
    if (rejection.ok()) continue;
    if (rejection.field.empty()) {
      const fdt::Field& field = record_->fdt().fields[step.field];
      rejection.field = field.name;
      rejection.offset = start;
      if (field.in_periodic() && !field.periodic) rejection.occurrence = occurrence;
    }
    return rejection;
  }
  return {};
}

Rejection RecordBuilder::BuildStep(const LayoutStep& step, uint32_t occurrence, uint32_t index) {
  switch (step.kind) {
    case Kind::kValue:
      return AppendValue(step, record_->Get(step.field, occurrence, index));
    case Kind::kCount:
      return AppendNumber(CountOf(step, occurrence), step.length, "count");
    case Kind::kIndicator:
      out_->append(step.length, record_->Get(step.field).is_sql_null() ? '\xFF' : '\0');
      return {};
    case Kind::kFiller:
      out_->append(step.length, architecture_.blank());
      return {};
    case Kind::kOccurrences:
    case Kind::kValues:
      break;
  }
  const uint32_t last = step.last == LayoutStep::kToCount ? CountOf(step, occurrence) : step.last;
  for (uint32_t number = step.first; number <= last; ++number) {
    RETURN_IF_FAILED(step.kind == Kind::kValues ? BuildSteps(step.body, occurrence, number)
                                                : BuildSteps(step.body, number, 1));
  }
  return {};
}

Rejection RecordBuilder::AppendValue(const LayoutStep& step, fdt::Value value) {
  if (value.is_sql_null() && !HasIndicator(step.field)) ++lost_nulls_;
  const fdt::Response response =
      architecture_.Write(step.type, step.format, step.length, value.bytes(), bytes_);
  if (!response.ok()) {
    return {.response = static_cast<uint8_t>(response.code),
            .reason = Text("the value cannot be written as ", step.length, ",",
                           static_cast<char>(step.format), " in this code page")};
  }
  if (step.length == 0) {
    const uint32_t prefix = step.type.prefix_size;
    // An empty large object is its length alone.
    if (value.empty() && prefix == sizeof(uint32_t)) bytes_.clear();
    RETURN_IF_FAILED(AppendNumber(bytes_.size() + prefix, prefix, "length"));
  }
  *out_ += bytes_;
  return {};
}

Rejection RecordBuilder::AppendNumber(uint64_t number, uint32_t size, std::string_view what) {
  if (size < sizeof number && number >> (8 * size) != 0) {
    return {.response = static_cast<uint8_t>(fdt::Rsp::kConversion),
            .reason = Text("the ", what, " ", number, " does not fit in ", size, " byte(s)")};
  }
  architecture_.AppendInteger(*out_, number, size);
  return {};
}

uint32_t RecordBuilder::CountOf(const LayoutStep& step, uint32_t occurrence) const {
  const bool group = step.kind == Kind::kOccurrences || record_->fdt().fields[step.field].periodic;
  const uint32_t count =
      group ? record_->Occurrences(step.field) : record_->Count(step.field, occurrence);
  return layout_.never_empty ? std::max(count, 1U) : count;
}

bool RecordBuilder::HasIndicator(int field) const {
  return std::ranges::any_of(layout_.steps, [field](const LayoutStep& step) {
    return step.kind == Kind::kIndicator && step.field == field;
  });
}

}  // namespace adamini::tools
