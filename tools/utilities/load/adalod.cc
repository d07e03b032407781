// ADALOD: creates a file from compressed records, or adds and deletes records in bulk.
#include "nucleus/utility/file_loader.h"
#include "tools/utilities/compressed/unload_reader.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/definition_cards.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/load/deletion.h"

namespace adamini::tools {
namespace {

using nucleus::FileLoader;

absl::Status AddRecords(Job& job, const Statement& statement, UnloadInput& input, bool user_isns,
                        FileLoader& loader) {
  const uint64_t skipped = statement.Number("SKIPREC");
  const uint64_t most = statement.Number("NUMREC", UINT64_MAX);
  Progress progress("records read", input.record_count());
  fdt::Record record;
  uint64_t added = 0;
  for (uint32_t read = 1; added < most && input.Next(); ++read, progress.Step()) {
    if (read <= skipped) continue;
    RETURN_IF_FAILED(input.current().Decode(loader.fdt(), record));
    const auto isn = loader.Add(record, user_isns ? input.current().isn() : 0, read);
    if (!isn.ok()) return Within(input.Place(), isn.status());
    ++added;
  }
  RETURN_IF_FAILED(input.status());
  job.report().Value("Records added", added);
  job.report().Value("ISNs", user_isns ? "from the input" : "assigned in input order");
  return {};
}

absl::Status Commit(Job& job, nucleus::Administration& admin, uint64_t number, FileLoader& loader) {
  RETURN_IF_FAILED(loader.Commit());
  const nucleus::LoadedFile& file = *admin.files().Find(number);
  job.report().Value("File", Text(number, " ", file.schema->options().name));
  job.report().Value("Records in the file", file.stored->record_count());
  job.report().Value("Top ISN", file.stored->top_isn());
  job.report().Value("Data Storage blocks", file.stored->data().state().block_count);
  return {};
}

absl::StatusOr<fdt::FileDefinition> DefinitionOf(const UnloadedFile& input,
                                                 const Statement& statement) {
  fdt::FileDefinition definition = input.definition;
  fdt::FileOptions& options = definition.options;
  // Passwords are granted per database and file number, so none would open the new file.
  options.access_level = 0;
  options.update_level = 0;
  if (options.name.empty()) options.name = "TESTFILE";
  RETURN_IF_FAILED(SetFileOptions(statement, options));
  return definition;
}

absl::Status Load(Job& job, const Statement& statement, nucleus::Administration& admin) {
  const uint64_t number = statement.Number("FILE");
  if (admin.files().Find(number) != nullptr) {
    return Failure("file ", number, " is already loaded; use UPDATE, or ADADBS DELETE first");
  }
  const std::string code = statement.String("CODE");
  ASSIGN_OR_FAIL(UnloadInput input, UnloadInput::Open(job, "EBAND", code));
  ASSIGN_OR_FAIL(fdt::FileDefinition definition, DefinitionOf(input.file(), statement));
  const bool user_isns = definition.options.user_isn;
  ASSIGN_OR_FAIL(
      const auto loader,
      FileLoader::Define(
          admin, storage::FileNumber(number), std::move(definition),
          {.cipher_code = code, .description = "ADALOD LOAD", .origin_name = "input record"}));
  RETURN_IF_FAILED(AddRecords(job, statement, input, user_isns, *loader));
  return Commit(job, admin, number, *loader);
}

absl::Status Update(Job& job, const Statement& statement, nucleus::Administration& admin) {
  const uint64_t number = statement.Number("FILE");
  const std::string code = statement.String("CODE");
  ASSIGN_OR_FAIL(const nucleus::LoadedFile* file,
                 OpenFile(admin, number, Access::kUpdate, statement));
  if (job.dds().Has("ISN") && !statement.Has("DDISN")) {
    return Failure("the file ISN is given, but deleting its records needs the parameter DDISN");
  }
  if (!job.dds().Has("EBAND") && !statement.Has("DDISN") && !statement.Has("DELISN")) {
    return Failure("UPDATE needs records to add (--dd EBAND=PATH) or to delete (DELISN, DDISN)");
  }
  ASSIGN_OR_FAIL(const auto loader, FileLoader::Extend(admin, file->number,
                                                       {.cipher_code = code,
                                                        .description = "ADALOD UPDATE",
                                                        .origin_name = "input record"}));
  RETURN_IF_FAILED(DeleteRecords(job, statement, admin, *file, *loader));
  if (job.dds().Has("EBAND")) {
    ASSIGN_OR_FAIL(UnloadInput input, UnloadInput::Open(job, "EBAND", code));
    RETURN_IF_FAILED(Within(Text("EBAND does not fit file ", number),
                            CheckSameFields(input.file().definition.fdt, loader->fdt())));
    const bool user_isns = statement.Yes("USERISN", input.file().definition.options.user_isn);
    RETURN_IF_FAILED(AddRecords(job, statement, input, user_isns, *loader));
  }
  return Commit(job, admin, number, *loader);
}

absl::Status Run(Job& job, const Statement& statement) {
  const auto function = statement.function() == "LOAD" ? Load : Update;
  return ChangeDatabase(job, [&](auto& admin) { return function(job, statement, admin); });
}

Utility Describe() {
  using namespace keyword;
  return {
      .name = "ADALOD",
      .summary = "Create a file from compressed records, or add and delete in bulk",
      .example = "adamini adalod --db db --dd EBAND=employees.unload 'LOAD FILE=11,USERISN=YES'",
      .functions = {{.name = "LOAD",
                     .keywords = {File().Required(), String("NAME"), YesNo("USERISN"),
                                  Number("MINISN", 1, fdt::kHighestIsn),
                                  Number("MAXISN", 1, fdt::kHighestIsn), YesNo("ISNREUSE"),
                                  YesNo("DSREUSE"), YesNo("PGMREFRESH"), Number("DATAPFAC", 0, 90),
                                  Number("SYFMAX", 1, 20), Number("NUMREC"), Number("SKIPREC"),
                                  Secret("CODE"), Ignored("ISNSIZE"), Ignored("LOBFILE"),
                                  Ignored("ADAMDE"), Ignored("ADAMOFLOW"), Ignored("ADAMPARM")}},
                    {.name = "UPDATE",
                     .keywords = {File().Required(), Numbers("DELISN", 1, fdt::kHighestIsn),
                                  Flag("DDISN"), Flag("SAVEDREC"), YesNo("USERISN"),
                                  Number("NUMREC"), Number("SKIPREC"), Secret("PASSWORD"),
                                  Secret("CODE"), Ignored("MAXISN")}}},
      .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
