// ADAULD: unloads a file's records, compressed.
#include "fdt/definition/build.h"
#include "tools/utilities/compressed/unload_writer.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/definition_cards.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/save/save_tape.h"
#include "tools/utilities/unload/isn_file.h"
#include "tools/utilities/unload/ordered_scan.h"

namespace adamini::tools {
namespace {

absl::StatusOr<fdt::Fdt> WithoutDescriptors(fdt::Fdt fdt) {
  for (fdt::Field& field : fdt.fields) field.options = WithoutIndex(field.options);
  std::erase_if(fdt.derived, [](const auto& derived) { return derived.options.descriptor; });
  fdt.constraints.clear();
  return fdt::BuildFdt(std::move(fdt));
}

absl::StatusOr<UnloadWriter> CreateOutputs(Job& job, const nucleus::LoadedFile& file,
                                           const Statement& statement) {
  std::vector<ContainerWriter*> outputs(1);
  ASSIGN_OR_FAIL(outputs[0], job.CreateContainer("OUT1", kUnloadFormat));
  if (job.dds().Has("OUT2")) {
    ASSIGN_OR_FAIL(outputs.emplace_back(), job.CreateContainer("OUT2", kUnloadFormat));
  }
  UnloadedFile description = DescriptionOf(file);
  if (statement.Has("MODE")) {
    ASSIGN_OR_FAIL(description.definition.fdt, WithoutDescriptors(file.schema->fdt()));
  }
  UnloadWriter writer(outputs);
  RETURN_IF_FAILED(writer.BeginFile(description, CipherCodeOf(file, statement)));
  return writer;
}

// Null if the ISNs are not wanted.
absl::StatusOr<RecordWriter*> CreateIsnFile(Job& job, const nucleus::LoadedFile& file,
                                            const Statement& statement) {
  if (!job.dds().Has("ISN")) {
    if (statement.Has("DDISN")) return Failure("ERROR-081 DDISN needs --dd ISN=PATH");
    return nullptr;
  }
  const auto order = FindDescriptor(file, statement.String("SORTSEQ"));
  if (order.ok() && ((*order)->multiple || (*order)->kind == fdt::Descriptor::Kind::kHyper)) {
    return Failure("ERROR-133 ISNs cannot be written in the order of an MU or hyperdescriptor");
  }
  return job.CreateRecords("ISN");
}

absl::Status Unload(Job& job, const Statement& statement, nucleus::Administration& admin) {
  const uint64_t number = statement.Number("FILE");
  ASSIGN_OR_FAIL(const nucleus::LoadedFile* file,
                 OpenFile(admin, number, Access::kRead, statement));
  ASSIGN_OR_FAIL(OrderedScan scan, OrderedScan::Open(admin, *file, statement));
  ASSIGN_OR_FAIL(UnloadWriter writer, CreateOutputs(job, *file, statement));
  ASSIGN_OR_FAIL(RecordWriter* const isn_file, CreateIsnFile(job, *file, statement));
  IsnWriter isns(isn_file);
  for (Progress progress("records unloaded", file->stored->record_count()); scan.Next();
       progress.Step()) {
    RETURN_IF_FAILED(writer.Add(scan.isn(), scan.record()));
    RETURN_IF_FAILED(isns.Add(scan.isn()));
  }
  RETURN_IF_FAILED(isns.Flush());

  Report& report = job.report();
  report.Value("File", Text(number, " ", file->schema->options().name));
  report.Value("Sequence", scan.order());
  report.Value("Records in the file", file->stored->record_count());
  report.Value("Records written to OUT1", writer.count());
  if (job.dds().Has("OUT2")) report.Value("Records written to OUT2", writer.count());
  if (isn_file != nullptr) report.Value("ISNs written", writer.count());
  if (writer.count() == 0 && statement.Has("SELCRIT")) {
    job.Warn("no record meets SELCRIT; the output holds only the field definitions");
  }
  return {};
}

absl::Status Run(Job& job, const Statement& statement) {
  const auto work = [&](auto& admin) { return Unload(job, statement, admin); };
  return ReadDatabaseOrSaveTape(job, statement, work);
}

Utility Describe() {
  using namespace keyword;
  return {.name = "ADAULD",
          .summary = "Unload a file's records, compressed",
          .example = "adamini adauld --db db --dd OUT1=employees.unload FILE=11,SORTSEQ=ISN",
          .functions = {{.name = "UNLOAD",
                         .keywords = {File().Required(), String("SORTSEQ"), Flag("NU"), Flag("MU"),
                                      Strings("SELCRIT"), Strings("SELVAL"), Number("STARTISN"),
                                      Number("NUMREC"), Choice("MODE", "SHORT"), Flag("DDISN"),
                                      Flag("SAVETAPE"), Choice("UTYPE", "EXU|EXF"),
                                      Secret("PASSWORD"), Secret("CODE")},
                         .implied = true}},
          .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
