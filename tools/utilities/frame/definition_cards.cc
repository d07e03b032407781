#include "tools/utilities/frame/definition_cards.h"

#include <algorithm>

#include "fdt/notation/statement.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

absl::StatusOr<fdt::Fdt> AddDefinitions(fdt::Fdt base, const Statement& statement) {
  fdt::Draft draft{std::move(base)};
  draft.lines.fields.resize(draft.fdt.fields.size());
  draft.lines.derived.resize(draft.fdt.derived.size());
  for (const Parameter& parameter : statement.parameters()) {
    if (!fdt::IsCardKeyword(parameter.keyword)) continue;
    RETURN_IF_FAILED(fdt::AddCard(parameter.keyword, parameter.text, parameter.card, draft));
  }
  return fdt::BuildFdt(std::move(draft.fdt), draft.lines);
}

bool HasDefinitions(const Statement& statement) {
  return std::ranges::any_of(statement.parameters(), fdt::IsCardKeyword, &Parameter::keyword);
}

absl::Status SetFileOptions(const Statement& statement, fdt::FileOptions& options) {
  constexpr size_t kMaxNameLength = 16;
  if (statement.String("NAME").size() > kMaxNameLength) {
    return Failure("NAME has more than ", kMaxNameLength, " characters");
  }
  options.name = statement.String("NAME", options.name);
  options.user_isn = statement.Yes("USERISN", options.user_isn);
  options.min_isn = statement.Number("MINISN", options.min_isn);
  options.max_isn = statement.Number("MAXISN", options.max_isn);
  options.reuse_isn = statement.Yes("ISNREUSE", options.reuse_isn);
  options.reuse_space = statement.Yes("DSREUSE", options.reuse_space);
  options.program_refresh = statement.Yes("PGMREFRESH", options.program_refresh);
  options.data_padding = statement.Number("DATAPFAC", options.data_padding);
  options.system_values = statement.Number("SYFMAX", options.system_values);
  return {};
}

fdt::FieldOptions WithoutIndex(fdt::FieldOptions options) {
  options.descriptor = false;
  options.unique = false;
  options.exclude_occurrence = false;
  options.truncate_key = false;
  return options;
}

}  // namespace adamini::tools
