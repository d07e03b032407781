// ADAINV: makes descriptors of a loaded file.
#include "fdt/notation/text.h"
#include "tools/utilities/administer/file_change.h"
#include "tools/utilities/frame/definition_cards.h"

namespace adamini::tools {
namespace {

// `text` is name[,UQ[,XI]].
absl::Status MakeDescriptor(std::string_view text, fdt::Fdt& fdt) {
  const std::vector<std::string_view> entries = fdt::text::Entries(text);
  const bool named = !entries.empty() && entries[0].size() == 2;
  const int index = named ? fdt.FindField(fdt::FieldName(entries[0])) : fdt::kNoField;
  if (index == fdt::kNoField || fdt.fields[index].is_group()) {
    return fdt::text::Unexpected(text, "the name of one of the file's elementary fields");
  }
  fdt::FieldOptions& options = fdt.fields[index].options;
  if (options.descriptor) return Failure(entries[0], " is a descriptor already; RELEASE it first");
  options.descriptor = true;
  for (const std::string_view entry : std::span(entries).subspan(1)) {
    const std::string option = fdt::text::Upper(entry);
    if (option != "UQ" && option != "XI") return fdt::text::Unexpected(entry, "UQ or XI");
    (option == "UQ" ? options.unique : options.exclude_occurrence) = true;
  }
  return {};
}

absl::Status Invert(const FileChange& change) {
  const Statement& statement = change.statement;
  if (!statement.Has("FIELD") && !HasDefinitions(statement)) {
    return Failure("expected FIELD, SUBDE, SUPDE, PHONDE or COLDE");
  }
  fdt::Fdt fdt = change.file.schema->fdt();
  for (const Parameter& parameter : statement.parameters()) {
    if (parameter.keyword != "FIELD") continue;
    RETURN_IF_FAILED(
        Within(Text("card ", parameter.card, ", FIELD"), MakeDescriptor(parameter.text, fdt)));
  }
  return change.Redefine(AddDefinitions(std::move(fdt), statement));
}

std::vector<FileFunction> Functions() {
  using namespace keyword;
  return {{"INVERT",
           {File().Required(), Strings("FIELD"), Strings("SUBDE"), Strings("SUPDE"),
            Strings("PHONDE"), Strings("COLDE"), Secret("CODE")},
           Invert},
          ReleaseFunction()};
}

absl::Status Run(Job& job, const std::vector<Statement>& statements) {
  return ChangeFiles(job, Functions(), statements);
}

Utility Describe() {
  return {.name = "ADAINV",
          .summary = "Add or release descriptors",
          .example = "adamini adainv --db db \"INVERT FILE=11,FIELD='AC'\"",
          .functions = SyntaxOf(Functions()),
          .run_several = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
