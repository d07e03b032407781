#include "tools/utilities/uncompressed/layout.h"

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using Kind = LayoutStep::Kind;

constexpr uint32_t kIndicatorSize = 2;

void AddFields(const fdt::Fdt& fdt, int begin, int end, const LayoutOptions& options,
               std::vector<LayoutStep>& steps) {
  for (int index = begin; index < end; ++index) {
    const fdt::Field& field = fdt.fields[index];
    if (!field.periodic && !field.options.multiple) {
      if (field.options.nullable && options.null_indicators) {
        steps.push_back({Kind::kIndicator, index, kIndicatorSize});
      }
      if (!field.is_group()) steps.push_back(ValueStep(fdt, index));
      continue;
    }
    LayoutStep loop{field.periodic ? Kind::kOccurrences : Kind::kValues, index};
    if (options.fixed_counts) loop.last = field.load_count;
    if (loop.last == LayoutStep::kToCount)
      steps.push_back({Kind::kCount, index, options.count_size});
    if (field.periodic) {
      AddFields(fdt, index + 1, field.end, options, loop.body);
    } else {
      loop.body.push_back(ValueStep(fdt, index));
    }
    steps.push_back(std::move(loop));
    index = field.end - 1;
  }
}

}  // namespace

Layout StandardLayout(const fdt::Fdt& fdt, const LayoutOptions& options) {
  Layout layout{.never_empty = true};
  AddFields(fdt, 0, static_cast<int>(fdt.fields.size()), options, layout.steps);
  return layout;
}

LayoutStep ValueStep(const fdt::Fdt& fdt, int field) {
  const fdt::Field& definition = fdt.fields[field];
  return {Kind::kValue, field, definition.length, definition.format, fdt::TypeOf(definition)};
}

std::string Describe(const Rejection& rejection) {
  std::string place;
  if (!rejection.field.empty()) {
    place = Text("field ", rejection.field.text(),
                 rejection.occurrence > 0 ? Text("(", rejection.occurrence, ")") : "",
                 " at offset ", rejection.offset, ": ");
  }
  return Text(place, rejection.reason, " (response ", rejection.response, ")");
}

}  // namespace adamini::tools
