#include "fdt/format/flat_plan.h"

#include <algorithm>

#include "fdt/format/program.h"
#include "fdt/record/field_reader.h"

namespace adamini::fdt {
namespace {

using Step = FlatPlan::Step;

// Of each area. A format that needs more takes the general way.
constexpr size_t kAreaSize = 1024;
// Two SSE registers, which hold nearly every name, code and address line.
constexpr size_t kMove = 2 * sizeof(plain_copy::Lane);

uint8_t QuickBelow(const Step& step) {
  if (step.copy == PlainCopy::kNone) return kMove + 1;
  return step.copy > PlainCopy::kWide ? 0 : std::min<size_t>(step.length, kMove) + 1;
}

// Any field, from offset `*at` on. It goes on, advancing `*step`, through a run of empty fields.
bool ExpandAny(const Step** step, const Step* last, std::string_view compressed, size_t* at,
               const BufferSettings& settings, char* area) {
  FieldReader reader({compressed.data() + *at, compressed.size() - *at});
  for (;; ++*step) {
    const Step& field = **step;
    Value value;
    if (!(field.fixed_size == 0 ? reader.ReadValue(&value)
                                : reader.ReadFixed(field.fixed_size, &value))) {
      return false;
    }
    if (field.copy != PlainCopy::kNone) {
      if (value.is_reference() || (value.is_sql_null() && field.nullable)) return false;
      char* const out = area + field.position;
      if (field.copy > PlainCopy::kWide) {
        if (!CopyNumber(field.copy, value.bytes(), settings, out, field.length)) return false;
      } else if (value.bytes().copy(out, field.length) != value.size()) {
        return false;
      }
    }
    *at = reader.position() - compressed.data();
    if (*step == last || reader.empty_run() == 0) return true;
  }
}

}  // namespace

FlatPlan PlanFlat(const FormatProgram& program) {
  if (program.conditional || program.segments() != 1 || !program.read_fault.ok()) return {};
  const std::vector<Element>& elements = program.lists.front().elements;
  FlatPlan plan;
  std::vector<Step> by_field(program.layout.size());
  for (const Element& element : elements) {
    if (element.kind != Element::Kind::kValue || element.copy == PlainCopy::kNone) return {};
    Step& step = by_field[element.field];
    if (step.copy != PlainCopy::kNone) return {};
    step = {.copy = element.copy,
            .nullable = element.nullable,
            .length = static_cast<uint16_t>(element.length)};
    plan.has_wide |= element.copy == PlainCopy::kWide;
  }
  for (size_t field = 0; field < by_field.size(); ++field) {
    const FieldLayout layout = program.layout[field];
    if (layout.kind == FieldLayout::Kind::kGroup) continue;
    Step& step = by_field[field];
    step.fixed_size = layout.fixed_size;
    step.quick_below = QuickBelow(step);
    step.position = static_cast<uint16_t>(step.copy == PlainCopy::kNone ? kAreaSize : plan.length);
    plan.length += step.length;
    if (layout.kind != FieldLayout::Kind::kSingle || plan.length > kAreaSize) return {};
    plan.steps.push_back(step);
  }
  plan.staged = std::min(plan.steps.size() * (1 + kMove), kAreaSize);
  for (const Element& element : elements) {
    const Step& step = by_field[element.field];
    if (plan.runs.empty() || plan.runs.back().position + plan.runs.back().length != step.position) {
      plan.runs.push_back({step.position, 0});
    }
    plan.runs.back().length += step.length;
  }
  return plan;
}

bool ExpandFlat(const FlatPlan& plan, std::string_view compressed, const BufferSettings& settings,
                char* out) {
  if (plan.has_wide && settings.wide_charset != nullptr) return false;
  char input[kAreaSize + kMove];
  const size_t staged = compressed.copy(input, plan.staged);
  // From the next field on, it is always blank. Fields that are passed over land at its end.
  char output[kAreaSize + kMove];
  std::memset(output, ' ', plan.length);

  size_t at = 0;
  const Step* const last = &plan.steps.back();
  for (const Step* step = plan.steps.data(); step <= last; ++step) {
    size_t start = at;
    size_t size = step->fixed_size;
    // From the record itself, so that the next field need not wait for the copy.
    if (size == 0)
      size = at < staged ? static_cast<uint8_t>(compressed[start++]) - size_t{1} : SIZE_MAX;
    if (size < step->quick_below && start + size <= staged) [[likely]] {
      using plain_copy::Lane;
      char* const field = output + step->position;
      plain_copy::CopyWord<Lane>(input + start, plain_copy::MaskFor(size), 0, field);
      plain_copy::CopyWord<Lane>(input + start, plain_copy::MaskFor(size), sizeof(Lane), field);
      at = start + size;
    } else if (!ExpandAny(&step, last, compressed, &at, settings, output)) {
      return false;
    }
  }
  for (const FlatPlan::Run run : plan.runs) {
    std::memcpy(out, output + run.position, run.length);
    out += run.length;
  }
  return true;
}

}  // namespace adamini::fdt
