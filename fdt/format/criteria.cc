// Field selection criteria.
#include <algorithm>

#include "fdt/format/program.h"

namespace adamini::fdt {
namespace {

bool Satisfies(const Criterion& criterion, const Field& field, Value stored) {
  const Value value = Canonical(TypeOf(field), stored);
  if (field.options.null_suppressed ? value.empty()
                                    : field.options.nullable && value.is_sql_null()) {
    return false;
  }
  return std::any_of(criterion.values.begin(), criterion.values.end(), [&](const auto& constant) {
    const int order = CompareValues(field.format, value.bytes(), constant);
    const Comparison& wanted = criterion.comparison;
    return order == 0 ? wanted.equal : (order < 0 ? wanted.less : wanted.greater);
  });
}

}  // namespace

const ElementList* ChooseList(const FormatProgram& program, const RecordView& view) {
  for (const ElementList& list : program.lists) {
    const int field = list.criterion.field;
    if (Satisfies(list.criterion, program.fdt->fields[field], view.Field(field).value))
      return &list;
  }
  return nullptr;
}

}  // namespace adamini::fdt
