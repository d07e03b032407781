#include "tools/utilities/administer/file_change.h"

#include <algorithm>

#include "fdt/definition/build.h"
#include "fdt/notation/text.h"
#include "nucleus/utility/file_loader.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/definition_cards.h"

namespace adamini::tools {
namespace {

std::string PlaceOf(const Statement& statement) {
  return Text(statement.function(), " of file ", statement.Number("FILE"));
}

absl::Status Apply(const Job& job, std::span<const FileFunction> functions,
                   const std::vector<Statement>& statements, nucleus::Administration& admin) {
  for (const Statement& statement : statements) {
    const uint64_t number = statement.Number("FILE");
    const std::string place = PlaceOf(statement);
    const auto file = OpenFile(admin, number, Access::kUpdate, statement);
    RETURN_IF_FAILED(Within(place, file.status()));
    const auto function = std::ranges::find(functions, statement.function(), &FileFunction::name);
    const std::string description = Text(job.utility(), " ", statement.function());
    RETURN_IF_FAILED(Within(place, function->change({admin, **file, statement, description})));
  }
  return {};
}

absl::Status Release(const FileChange& change) {
  fdt::Fdt fdt = change.file.schema->fdt();
  for (const Parameter& parameter : change.statement.parameters()) {
    if (parameter.keyword != "DESCRIPTOR") continue;
    for (const std::string_view name : fdt::text::Entries(parameter.text)) {
      ASSIGN_OR_FAIL(const fdt::Descriptor* descriptor, FindDescriptor(change.file, name));
      std::erase_if(fdt.derived,
                    [&](const auto& derived) { return derived.name == descriptor->name; });
      if (descriptor->field == fdt::kNoField) continue;
      fdt.fields[descriptor->field].options = WithoutIndex(fdt.fields[descriptor->field].options);
    }
  }
  return change.Redefine(fdt::BuildFdt(std::move(fdt)));
}

}  // namespace

absl::Status FileChange::Redefine(fdt::FileDefinition definition) const {
  return nucleus::Redefine(
      admin, file.number, std::move(definition),
      {.cipher_code = statement.String("CODE"), .description = description, .origin_name = "ISN"});
}

absl::Status FileChange::Redefine(const absl::StatusOr<fdt::Fdt>& fdt) const {
  return fdt.ok() ? Redefine(fdt::FileDefinition{*fdt, file.schema->options()}) : fdt.status();
}

std::vector<FunctionSyntax> SyntaxOf(std::span<const FileFunction> functions) {
  std::vector<FunctionSyntax> syntax;
  for (const FileFunction& function : functions) {
    syntax.push_back({function.name, function.keywords});
    syntax.back().keywords.push_back(keyword::Secret("PASSWORD"));
  }
  return syntax;
}

absl::Status ChangeFiles(Job& job, std::span<const FileFunction> functions,
                         const std::vector<Statement>& statements) {
  RETURN_IF_FAILED(
      ChangeDatabase(job, [&](auto& admin) { return Apply(job, functions, statements, admin); }));
  for (const Statement& statement : statements) job.report().Line(PlaceOf(statement) + " done");
  return {};
}

FileFunction ReleaseFunction() {
  using namespace keyword;
  return {
      "RELEASE", {File().Required(), Strings("DESCRIPTOR").Required(), Secret("CODE")}, Release};
}

}  // namespace adamini::tools
