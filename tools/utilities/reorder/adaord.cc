// ADAORD: rewrites files in another physical order, or carries them to another database.
#include <set>

#include "nucleus/utility/file_loader.h"
#include "tools/utilities/compressed/unload_reader.h"
#include "tools/utilities/compressed/unload_writer.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/definition_cards.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/unload/ordered_scan.h"

namespace adamini::tools {
namespace {

using nucleus::Administration;
using nucleus::FileLoader;
using nucleus::LoadedFile;
using Loaders = std::vector<std::unique_ptr<FileLoader>>;

// The parameters for one file: its FILE group, or else those that stand before the first group.
Statement ParametersOf(const Statement& statement, uint64_t number) {
  for (const Statement& group : statement.Groups("FILE")) {
    if (group.Selects("FILE", number)) return group;
  }
  std::vector<Parameter> shared = statement.parameters();
  shared.erase(std::ranges::find(shared, "FILE", &Parameter::keyword), shared.end());
  return {statement.function(), shared};
}

absl::StatusOr<std::vector<const LoadedFile*>> FilesOf(Administration& admin,
                                                       const Statement& statement) {
  ASSIGN_OR_FAIL(auto named, SelectFiles(admin, statement));
  const std::string_view function = statement.function();
  const bool whole = function.ends_with("DB") || function == "REORASSO" || function == "REORDATA";
  if (whole) return SelectFiles(admin, {});
  if (statement.Has("FILE")) return named;
  return Failure("ERROR-124 ", function, " needs the parameter FILE");
}

absl::Status BeginLoad(Administration& admin, UnloadedFile file, const Statement& parameters,
                       const std::string& cipher_code, Loaders& loaders) {
  RETURN_IF_FAILED(SetFileOptions(parameters, file.definition.options));
  ASSIGN_OR_FAIL(auto loader,
                 FileLoader::Define(admin, storage::FileNumber{file.number}, file.definition,
                                    {.cipher_code = cipher_code,
                                     .description = Text("ADAORD ", parameters.function()),
                                     .origin_name = "ISN",
                                     .replace = true}));
  loader->RaiseTopIsn(file.top_isn);
  loaders.push_back(std::move(loader));
  return {};
}

void ListFile(Job& job, const UnloadedFile& file, uint64_t records, std::string_view order) {
  job.report().Line(Text("File ", file.number, " ", file.definition.options.name, ": ", records,
                         " records in ", order, " order"));
}

// Copies a file to FILEA and, unless `loaders` is null, to a new version of itself.
absl::Status CopyFile(Job& job, Administration& admin, const LoadedFile& file,
                      const Statement& parameters, UnloadWriter& transport, Loaders* loaders) {
  UnloadedFile description = DescriptionOf(file);
  const Access access = loaders == nullptr ? Access::kRead : Access::kUpdate;
  RETURN_IF_FAILED(OpenFile(admin, description.number, access, parameters).status());
  ASSIGN_OR_FAIL(OrderedScan scan, OrderedScan::Open(admin, file, parameters));
  RETURN_IF_FAILED(SetFileOptions(parameters, description.definition.options));
  const std::string code = CipherCodeOf(file, parameters);
  RETURN_IF_FAILED(transport.BeginFile(description, code));
  if (loaders != nullptr)
    RETURN_IF_FAILED(BeginLoad(admin, description, parameters, code, *loaders));
  for (Progress progress("records copied", file.stored->record_count()); scan.Next();
       progress.Step()) {
    RETURN_IF_FAILED(transport.Add(scan.isn(), scan.record()));
    if (loaders == nullptr) continue;
    RETURN_IF_FAILED(loaders->back()->Add(scan.record(), scan.isn(), scan.isn()).status());
  }
  if (transport.count() != file.stored->record_count()) {
    return Failure("file ", description.number, " gave ", transport.count(), " of its ",
                   file.stored->record_count(), " records; check it with `adamini verify`");
  }
  ListFile(job, description, transport.count(), scan.order());
  return loaders == nullptr ? absl::OkStatus() : loaders->back()->Finish();
}

absl::Status CopyFiles(Job& job, const Statement& statement, Administration& admin,
                       Loaders* loaders) {
  ASSIGN_OR_FAIL(const auto files, FilesOf(admin, statement));
  std::vector<ContainerWriter*> outputs;
  if (loaders == nullptr || job.dds().Has("FILEA")) {
    ASSIGN_OR_FAIL(outputs.emplace_back(), job.CreateContainer("FILEA", kTransportFormat));
  }
  UnloadWriter transport(outputs);
  for (const LoadedFile* file : files) {
    const Statement parameters = ParametersOf(statement, storage::Number(file->number));
    RETURN_IF_FAILED(CopyFile(job, admin, *file, parameters, transport, loaders));
  }
  return {};
}

absl::Status StoreFile(Job& job, Administration& admin, UnloadReader& reader,
                       const Statement& statement, Loaders& loaders) {
  const UnloadedFile& file = reader.file();
  const Statement parameters = ParametersOf(statement, file.number);
  if (admin.files().Find(file.number) != nullptr) {
    if (!statement.Has("OVERWRITE"))
      return Failure("file ", file.number, " is already loaded; add OVERWRITE to replace it");
    RETURN_IF_FAILED(OpenFile(admin, file.number, Access::kUpdate, parameters).status());
  }
  const std::string code = reader.ciphered() ? parameters.String("CODE") : "";
  RETURN_IF_FAILED(reader.Unlock(code));
  RETURN_IF_FAILED(BeginLoad(admin, file, parameters, code, loaders));
  FileLoader& loader = *loaders.back();
  fdt::Record record;
  for (Progress progress("records stored"); reader.NextRecord(); progress.Step()) {
    RETURN_IF_FAILED(reader.Decode(loader.fdt(), record));
    RETURN_IF_FAILED(loader.Add(record, reader.isn(), reader.isn()).status());
  }
  RETURN_IF_FAILED(reader.status());
  ListFile(job, file, loader.record_count(), "FILEA's");
  return loader.Finish();
}

absl::Status StoreFiles(Job& job, const Statement& statement, Administration& admin,
                        Loaders& loaders) {
  if (!statement.Has("FILE") && !statement.Has("ALLFILES")) {
    return Failure("ERROR-124 STORE needs the parameter FILE or ALLFILES");
  }
  ASSIGN_OR_FAIL(auto containers, job.OpenContainers("FILEA", kTransportFormat));
  UnloadReader reader(std::move(containers.front()));
  std::set<uint64_t> found;
  while (reader.NextFile()) {
    found.insert(reader.file().number);
    if (!statement.Has("ALLFILES") && !statement.Selects("FILE", reader.file().number)) continue;
    RETURN_IF_FAILED(StoreFile(job, admin, reader, statement, loaders));
  }
  RETURN_IF_FAILED(reader.status());
  for (const NumberRange& range : statement.Ranges("FILE")) {
    if (found.lower_bound(range.first) != found.upper_bound(range.last)) continue;
    return Failure("FILEA does not hold file ", range.first);
  }
  return {};
}

absl::Status Run(Job& job, const Statement& statement) {
  if (statement.function().starts_with("RESTRUCTURE")) {
    return ReadDatabase(job,
                        [&](auto& admin) { return CopyFiles(job, statement, admin, nullptr); });
  }
  return ChangeDatabase(job, [&](Administration& admin) {
    Loaders loaders;
    RETURN_IF_FAILED(statement.function() == "STORE" ? StoreFiles(job, statement, admin, loaders)
                                                     : CopyFiles(job, statement, admin, &loaders));
    return FileLoader::CommitTogether(loaders);
  });
}

Utility Describe() {
  using namespace keyword;
  const auto function = [](std::string_view name, std::vector<Keyword> keywords,
                           std::string_view alias = "") {
    keywords.insert(keywords.begin(), {Files(), Number("MAXISN", 1, fdt::kHighestIsn),
                                       Secret("PASSWORD"), Secret("CODE")});
    return FunctionSyntax{.name = name, .keywords = keywords, .alias = alias, .group_by = "FILE"};
  };
  const Keyword padding = Number("DATAPFAC", 0, 90);
  const std::vector<Keyword> data = {String("SORTSEQ"), padding};
  return {
      .name = "ADAORD",
      .summary = "Reorder files, or carry them to another database",
      .example = "adamini adaord --db db 'REORFILE FILE=11,SORTSEQ=AE'",
      .functions = {function("REORFILE", data), function("REORFDATA", data),
                    function("REORFASSO", {}), function("REORDB", data), function("REORDATA", data),
                    function("REORASSO", {}), function("RESTRUCTUREF", data, "REF"),
                    function("RESTRUCTUREDB", data, "REDB"),
                    function("STORE", {Flag("ALLFILES"), Flag("OVERWRITE"), padding})},
      .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
