// ADADBS: the everyday changes to whole files.
#include "tools/utilities/administer/file_change.h"
#include "tools/utilities/frame/definition_cards.h"

namespace adamini::tools {
namespace {

absl::Status Delete(const FileChange& change) {
  return change.admin.DeleteFile(change.file.number);
}

absl::Status Refresh(const FileChange& change) {
  return change.admin.RefreshFile(change.file.number);
}

absl::Status Renumber(const FileChange& change) {
  const std::vector<uint32_t> numbers = change.statement.Numbers("FILE");
  if (numbers.size() != 2) return Failure("expected FILES=current,new");
  return change.admin.RenumberFile(change.file.number, storage::FileNumber(numbers[1]));
}

absl::Status Rename(const FileChange& change) {
  fdt::FileDefinition definition = change.file.schema->definition;
  RETURN_IF_FAILED(SetFileOptions(change.statement, definition.options));
  return change.Redefine(std::move(definition));
}

absl::Status NewField(const FileChange& change) {
  if (!HasDefinitions(change.statement)) return Failure("expected FNDEF, SUBFN or SUPFN");
  return change.Redefine(AddDefinitions(change.file.schema->fdt(), change.statement));
}

std::vector<FileFunction> Functions() {
  using namespace keyword;
  const Keyword file = File().Required();
  return {{"DELETE", {file}, Delete},
          {"REFRESH", {file}, Refresh},
          {"RENAME", {file, String("NAME").Required(), Secret("CODE")}, Rename},
          {"RENUMBER", {Files().Required()}, Renumber},
          {"NEWFIELD",
           {file, Strings("FNDEF"), Strings("SUBFN"), Strings("SUPFN"), Secret("CODE")},
           NewField},
          ReleaseFunction()};
}

absl::Status Run(Job& job, const std::vector<Statement>& statements) {
  return ChangeFiles(job, Functions(), statements);
}

Utility Describe() {
  return {.name = "ADADBS",
          .summary = "Delete, refresh, rename or renumber a file; add a field",
          .example = "adamini adadbs --db db \"NEWFIELD FILE=11,FNDEF='01,EM,60,A,NU'\"",
          .functions = SyntaxOf(Functions()),
          .run_several = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
