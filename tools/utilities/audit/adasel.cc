// ADASEL: selects changes from a protection log, to display them or to write them out.
#include "tools/utilities/audit/selector.h"
#include "tools/utilities/compressed/unload_reader.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/plog/log_sequence.h"
#include "tools/utilities/save/save_tape.h"

namespace adamini::tools {
namespace {

using SchemaOrFailure = absl::StatusOr<std::shared_ptr<const nucleus::Schema>>;
using SchemaSource = std::function<SchemaOrFailure(uint32_t file)>;

absl::Status Select(Job& job, Tokens& tokens, const SelectionOptions& options,
                    const SchemaSource& schema_of) {
  std::map<uint32_t, RecordImages> files;
  const auto fdt_of = [&](uint32_t file) -> absl::StatusOr<const fdt::Fdt*> {
    if (!files.contains(file)) {
      ASSIGN_OR_FAIL(const auto schema, schema_of(file));
      const auto images = RecordImages::Open(schema, options.secrets.String("CODE"));
      RETURN_IF_FAILED(Within(Text("file ", file), images.status()));
      files.emplace(file, *images);
    }
    return &files.at(file).fdt();
  };
  ASSIGN_OR_FAIL(const Selection selection, ParseSelection(tokens, fdt_of));
  if (options.test) {
    job.report().Line("TEST: the cards are valid, and nothing was done.");
    return {};
  }
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job.dds().Input("SIIN"));
  ASSIGN_OR_FAIL(const LogSequence log, LogSequence::Open(parts));
  Selector selector(job, selection, files);
  RETURN_IF_FAILED(selector.CreateOutputs());
  RETURN_IF_FAILED(log.ForEach([&](const LoggedEntry& logged) { return selector.Take(logged); }));
  selector.Conclude();
  return {};
}

SchemaOrFailure SchemaInUnload(const Job& job, const SelectionOptions& options, uint32_t number) {
  ASSIGN_OR_FAIL(const UnloadInput input,
                 UnloadInput::Open(job, "EBAND", options.secrets.String("CODE")));
  if (input.ciphered())
    return Failure("a ciphered file's key is not in its unload; give SAVE or --db");
  if (input.file().number != 0 && input.file().number != number) {
    return Failure("EBAND defines file ", input.file().number, ", not file ", number);
  }
  return std::make_shared<const nucleus::Schema>(input.file().definition, 0, std::nullopt);
}

absl::Status Run(Job& job, const Statement& /*statement*/) {
  ASSIGN_OR_FAIL(Tokens tokens, Tokens::Read(job.cards()));
  ASSIGN_OR_FAIL(const SelectionOptions options, ParseSelectionOptions(tokens));
  if (options.fdt_input && job.dds().Has("EBAND") == job.dds().Has("SAVE")) {
    return Failure("FDTINPUT needs either --dd EBAND=UNLOAD or --dd SAVE=SAVE");
  }
  if (options.fdt_input && job.dds().Has("EBAND")) {
    return Select(job, tokens, options,
                  [&](uint32_t file) { return SchemaInUnload(job, options, file); });
  }
  const auto work = [&](nucleus::Administration& admin) {
    return Select(job, tokens, options, [&](uint32_t number) -> SchemaOrFailure {
      ASSIGN_OR_FAIL(const auto* file, OpenFile(admin, number, Access::kRead, options.secrets));
      return file->schema;
    });
  };
  return options.fdt_input ? ReadSaveTape(job, work) : ReadDatabase(job, work);
}

Utility Describe() {
  return {
      .name = "ADASEL",
      .summary = "Select changes from a protection log",
      .example = "adamini adasel --db db --dd SIIN=db 'SELECT UPDATED FILE 11 DISPLAY AA AE END'",
      .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
