#include "fdt/format/flat_plan.h"

#include "fdt/format/program.h"
#include "fdt/record/field_reader.h"

namespace adamini::fdt {

FlatPlan PlanFlat(const FormatProgram& program) {
  if (program.conditional || program.segments() != 1 || !program.read_fault.ok()) return {};
  FlatPlan plan;
  std::vector<FlatPlan::Step> by_field(program.layout.size());
  for (const Element& element : program.lists.front().elements) {
    if (element.kind != Element::Kind::kValue || element.copy == PlainCopy::kNone) return {};
    FlatPlan::Step& step = by_field[element.field];
    if (step.copy != PlainCopy::kNone) return {};
    step = {element.copy, 0, static_cast<uint8_t>(element.length), element.nullable, plan.length};
    plan.length += element.length;
  }
  for (size_t field = 0; field < by_field.size(); ++field) {
    const FieldLayout layout = program.layout[field];
    if (layout.kind == FieldLayout::Kind::kGroup) continue;
    if (layout.kind != FieldLayout::Kind::kSingle) return {};
    plan.steps.push_back(by_field[field]);
    plan.steps.back().fixed_size = layout.fixed_size;
  }
  return plan;
}

bool ExpandFlat(const FlatPlan& plan, std::string_view compressed, const BufferSettings& settings,
                char* out) {
  const char* const end = compressed.data() + compressed.size();
  FieldReader reader(compressed);
  for (const FlatPlan::Step step : plan.steps) {
    Value value;
    if (!(step.fixed_size == 0 ? reader.ReadValue(&value)
                               : reader.ReadFixed(step.fixed_size, &value))) {
      return false;
    }
    if (step.copy == PlainCopy::kNone) continue;
    if (value.is_reference() || (value.is_sql_null() && step.nullable)) return false;
    // An empty value may start anywhere: nothing of what is read there is kept.
    const std::string_view bytes = value.is_sql_null() ? compressed.substr(0, 0) : value.bytes();
    if (!CopyPlain(step.copy, bytes, end - bytes.data(), settings, out + step.position,
                   step.length)) {
      return false;
    }
  }
  return true;
}

}  // namespace adamini::fdt
