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

// The size of the value that a length byte announces, or more than any step takes. A lone empty
// field has size 0: as a branch it would be mispredicted in many records.
constexpr auto kSizes = [] {
  std::array<uint8_t, UINT8_MAX + 1> sizes{};
  sizes.fill(UINT8_MAX);
  for (uint8_t size = 0; size <= kMaxOneByteLength; ++size) sizes[size + 1] = size;
  sizes[kEscape + 1] = 0;
  return sizes;
}();

// Two lanes overlap to fill a field exactly. One lane spills over a shorter field, which will do
// if it spills only onto fields that are written later. 0 if neither serves.
uint8_t LanesFor(std::span<const Element> from_here) {
  const Element& element = from_here.front();
  if (element.copy > PlainCopy::kWide || element.nullable || element.length > kTwoLanes) return 0;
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

struct Progress {
  const Step* step;  // null after a failure
  const char* at;
};

// Any field, and the rest of a run of empty fields that starts there. Ends on the last one done.
[[gnu::noinline]] Progress ExpandAny(Progress from, const Step* last, std::string_view compressed,
                                     const BufferSettings& settings, char* out) {
  FieldReader reader(compressed.substr(from.at - compressed.data()));
  for (const Step* step = from.step;; ++step) {
    Value value;
    if (!(step->fixed_size == 0 ? reader.ReadValue(&value)
                                : reader.ReadFixed(step->fixed_size, &value))) {
      return {};
    }
    if (step->copy != PlainCopy::kNone &&
        !CopyStored(step->copy, value, step->nullable, compressed, settings,
                    {out + step->position, step->length})) {
      return {};
    }
    if (step == last || reader.empty_run() == 0) return {step, reader.position()};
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

[[gnu::noinline]] bool ExpandFlat(const FlatPlan& plan, std::string_view compressed,
                                  const BufferSettings& settings, char* out) {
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
    if (size == 0) size = at != end ? kSizes[static_cast<uint8_t>(*value++)] : UINT8_MAX;
    const size_t readable = end - value;
    if (size >= step->quick_below || size > readable) [[unlikely]] {
      const Progress done = ExpandAny({step, at}, last, compressed, settings, out);
      if (done.step == nullptr) return false;
      step = done.step;
      at = done.at;
      continue;
    }
    at = value + size;
    if (step->lanes == 0) continue;
    value = MoveIf(readable < kTwoLanes, value, to_tail);
    const uint8_t* const mask = plain_copy::MaskFor(size);
    char* const field = out + step->position;
    if (step->lanes == 2) {
      plain_copy::CopyWord<Lane>(value, mask, step->length - sizeof(Lane), field);
    }
    plain_copy::CopyWord<Lane>(value, mask, 0, field);
  }
  return true;
}

}  // namespace adamini::fdt
