#include "fdt/format/flat_plan.h"

#include <algorithm>

#include "fdt/format/program.h"
#include "fdt/record/field_reader.h"

namespace adamini::fdt {
namespace {

using Step = FlatPlan::Step;

// Nearly every name, code and address line is no longer.
constexpr size_t kWideCopy = 32;
// Both lie on the caller's stack. Fields beyond the window are expanded one by one.
constexpr size_t kLongestRow = 2048;
constexpr size_t kWindow = 1024;

// The size of the value that a length byte announces, or more than any step takes. A lone empty
// field has size 0: as a branch it would be mispredicted in many records.
constexpr auto kSizes = [] {
  std::array<uint8_t, UINT8_MAX + 1> sizes{};
  sizes.fill(UINT8_MAX);
  for (uint8_t size = 0; size <= kMaxOneByteLength; ++size) sizes[size + 1] = size;
  sizes[kEscape + 1] = 0;
  return sizes;
}();

uint8_t QuickBelow(const Step& step) {
  if (step.copy == PlainCopy::kNone) return kMaxOneByteLength + 1;
  if (step.copy > PlainCopy::kWide || step.nullable) return 0;
  return std::min<size_t>(step.length, kWideCopy) + 1;
}

std::vector<FlatPlan::Run> RunsOf(std::span<const Element> elements,
                                  std::span<const Step> by_field) {
  std::vector<FlatPlan::Run> runs;
  for (const Element& element : elements) {
    const Step& step = by_field[element.field];
    if (runs.empty() || runs.back().position + runs.back().length != step.position) {
      runs.push_back({step.position, 0});
    }
    runs.back().length += step.length;
  }
  return runs;
}

struct Progress {
  const Step* step;  // null after a failure
  size_t offset;     // in the compressed record
};

// Any field, and the rest of a run of empty fields that starts there.
[[gnu::noinline]] Progress ExpandAny(Progress from, const Step* end, std::string_view compressed,
                                     const BufferSettings& settings, char* row) {
  FieldReader reader(compressed.substr(from.offset));
  for (const Step* step = from.step;;) {
    Value value;
    if (!(step->fixed_size == 0 ? reader.ReadValue(&value)
                                : reader.ReadFixed(step->fixed_size, &value))) {
      return {};
    }
    if (step->copy != PlainCopy::kNone &&
        !CopyStored(step->copy, value, step->nullable, compressed, settings,
                    {row + step->position, step->length})) {
      return {};
    }
    if (++step == end || reader.empty_run() == 0) {
      return {step, static_cast<size_t>(reader.position() - compressed.data())};
    }
  }
}

}  // namespace

FlatPlan PlanFlat(const FormatProgram& program) {
  if (program.conditional || program.segments() != 1 || !program.read_fault.ok()) return {};
  const std::span<const Element> elements = program.lists.front().elements;
  FlatPlan plan;
  std::vector<Step> by_field(program.layout.size());
  for (const Element& element : elements) {
    if (element.kind != Element::Kind::kValue || element.copy == PlainCopy::kNone) return {};
    Step& step = by_field[element.field];
    if (step.copy != PlainCopy::kNone) return {};
    step = {.copy = element.copy,
            .length = static_cast<uint8_t>(element.length),
            .nullable = element.nullable};
    plan.has_wide |= element.copy == PlainCopy::kWide;
  }
  for (size_t field = 0; field < by_field.size(); ++field) {
    const FieldLayout layout = program.layout[field];
    if (layout.kind == FieldLayout::Kind::kGroup) continue;
    Step& step = by_field[field];
    step.fixed_size = layout.fixed_size;
    step.quick_below = QuickBelow(step);
    step.position = plan.length;
    plan.length += step.length;
    if (layout.kind != FieldLayout::Kind::kSingle || plan.length > kLongestRow) return {};
    plan.steps.push_back(step);
  }
  plan.runs = RunsOf(elements, by_field);
  return plan;
}

// A quick step copies as if the value were wide, then blanks what follows the value. A field that
// is passed over lands where the next one goes.
[[gnu::noinline]] bool ExpandFlat(const FlatPlan& plan, std::string_view compressed,
                                  const BufferSettings& settings, char* out) {
  if (plan.has_wide && settings.wide_charset != nullptr) return false;
  char window[kWindow + kWideCopy];
  char row[kLongestRow + kMaxOneByteLength + kWideCopy];
  const size_t visible = compressed.copy(window, kWindow);
  window[visible] = 0;  // no length byte
  std::memset(row, ' ', plan.length);

  const Step* const end = plan.steps.data() + plan.steps.size();
  for (Progress at{plan.steps.data(), 0}; at.step != end;) {
    for (; at.step != end && at.offset <= visible; ++at.step) {
      size_t start = at.offset;
      size_t size = at.step->fixed_size;
      if (size == 0) size = kSizes[static_cast<uint8_t>(window[start++])];
      if (size >= at.step->quick_below || start + size > visible) break;
      char* const field = row + at.step->position;
      std::memcpy(field, window + start, kWideCopy);
      std::memset(field + size, ' ', kWideCopy);
      at.offset = start + size;
    }
    if (at.step != end) at = ExpandAny(at, end, compressed, settings, row);
    if (at.step == nullptr) return false;
  }
  for (const FlatPlan::Run& run : plan.runs) {
    out = std::copy_n(row + run.position, run.length, out);
  }
  return true;
}

}  // namespace adamini::fdt
