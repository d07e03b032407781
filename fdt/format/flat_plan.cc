#include "fdt/format/flat_plan.h"

#include <algorithm>

#include "fdt/format/program.h"
#include "fdt/record/field_reader.h"

namespace adamini::fdt {
namespace {

using plain_copy::Lane;
using Step = FlatPlan::Step;

// Two lanes hold nearly every name, code and address line.
constexpr size_t kTwoLanes = 2 * sizeof(Lane);

// Two lanes overlap to fill a field exactly. One lane spills over a shorter field, which will do
// if it spills only onto fields that are written later. 0 if neither serves.
uint8_t LanesFor(std::span<const Element> from_here) {
  const Element& element = from_here.front();
  if (element.copy > PlainCopy::kWide || element.length > kTwoLanes) return 0;
  if (element.length > sizeof(Lane)) return 2;
  size_t covered = 0;
  for (const Element& next : from_here) {
    if (next.field < element.field) break;
    if ((covered += next.length) >= sizeof(Lane)) return 1;
  }
  return 0;
}

// By arithmetic: as a branch it would be mispredicted in nearly every record.
const char* MoveIf(bool condition, const char* pointer, uintptr_t distance) {
  return reinterpret_cast<const char*>(reinterpret_cast<uintptr_t>(pointer) +
                                       (distance & -uintptr_t{condition}));
}

// Any field, from `*at` on. It goes on, advancing `*step`, through a run of empty fields.
bool ExpandAny(const Step** step, const Step* last, std::string_view compressed, const char** at,
               const BufferSettings& settings, char* out) {
  const char* const end = compressed.data() + compressed.size();
  FieldReader reader({*at, static_cast<size_t>(end - *at)});
  for (;; ++*step) {
    const Step& field = **step;
    Value value;
    if (!(field.fixed_size == 0 ? reader.ReadValue(&value)
                                : reader.ReadFixed(field.fixed_size, &value))) {
      return false;
    }
    if (field.copy != PlainCopy::kNone &&
        !CopyStored(field.copy, value, field.nullable, compressed, settings,
                    {out + field.position, field.length})) {
      return false;
    }
    *at = reader.position();
    if (*step == last || reader.empty_run() == 0) return true;
  }
}

}  // namespace

FlatPlan PlanFlat(const FormatProgram& program) {
  if (program.conditional || program.segments() != 1 || !program.read_fault.ok()) return {};
  const std::span<const Element> elements = program.lists.front().elements;
  FlatPlan plan;
  std::vector<Step> by_field(program.layout.size(), {.quick_below = kMaxOneByteLength + 1});
  for (size_t i = 0; i < elements.size(); ++i) {
    const Element& element = elements[i];
    if (element.kind != Element::Kind::kValue || element.copy == PlainCopy::kNone) return {};
    Step& step = by_field[element.field];
    if (step.copy != PlainCopy::kNone) return {};
    step = {.copy = element.copy,
            .lanes = LanesFor(elements.subspan(i)),
            .length = static_cast<uint8_t>(element.length),
            .nullable = element.nullable,
            .position = plan.length};
    step.quick_below = step.lanes == 0 ? 0 : step.length + 1;
    plan.length += step.length;
    plan.has_wide |= element.copy == PlainCopy::kWide;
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
  if (plan.has_wide && settings.wide_charset != nullptr) return false;
  const char* at = compressed.data();
  const char* const end = at + compressed.size();
  // Lanes reach past a value, so the record's last values are taken from a padded copy.
  char tail[2 * kTwoLanes] = {};
  if (compressed.size() >= kTwoLanes) {
    std::memcpy(tail, end - kTwoLanes, kTwoLanes);
  } else {
    compressed.copy(tail + kTwoLanes - compressed.size(), compressed.size());
  }
  const uintptr_t to_tail =
      reinterpret_cast<uintptr_t>(tail + kTwoLanes) - reinterpret_cast<uintptr_t>(end);

  const Step* const last = &plan.steps.back();
  for (const Step* step = plan.steps.data(); step <= last; ++step) {
    const char* value = at;
    size_t size = step->fixed_size;
    if (size == 0) size = at != end ? static_cast<uint8_t>(*value++) - size_t{1} : SIZE_MAX;
    const size_t readable = end - value;
    if (size >= step->quick_below || size > readable) [[unlikely]] {
      if (!ExpandAny(&step, last, compressed, &at, settings, out)) return false;
      continue;
    }
    at = value + size;
    if (step->lanes == 0) continue;
    value = MoveIf(readable < kTwoLanes, value, to_tail);
    const uint8_t* const mask = plain_copy::MaskFor(size);
    char* const field = out + step->position;
    if (step->lanes == 2)
      plain_copy::CopyWord<Lane>(value, mask, step->length - sizeof(Lane), field);
    plain_copy::CopyWord<Lane>(value, mask, 0, field);
  }
  return true;
}

}  // namespace adamini::fdt
