// ADACMP COMPRESS: from uncompressed records and their definition to what ADALOD loads.
#include "api/records/text_input.h"
#include "fdt/notation/notation.h"
#include "tools/utilities/adacmp/conversion.h"
#include "tools/utilities/compressed/unload_writer.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/definition_cards.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/sequential/record_reader.h"
#include "tools/utilities/uncompressed/record_parser.h"

namespace adamini::tools {
namespace {

constexpr uint32_t kClassicMaxCount = 191;
constexpr std::string_view kHint =
    "Check RECFM, UACODE, USERISN and MUPECOUNT, and that the definitions are those of the source";

absl::StatusOr<fdt::FileDefinition> DefinitionInFile(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const std::vector<DataSet> parts, job.dds().Input("CMPFDT"));
  ASSIGN_OR_FAIL(const std::string text, api::ReadTextFile(parts[0].path));
  const absl::StatusOr<fdt::ParsedDefinition> parsed =
      fdt::ParseDefinition(text, statement.Number("FILE"));
  if (!parsed.ok()) return api::InFile(parts[0].path, parsed.status());
  for (const std::string& note : parsed->notes) job.report().Line("NOTE: " + note);
  return fdt::FileDefinition{parsed->fdt};
}

absl::StatusOr<fdt::FileDefinition> FindDefinition(Job& job, const Statement& statement) {
  fdt::FileDefinition definition;
  if (statement.Has("FDT")) {
    RETURN_IF_FAILED(ReadDatabase(job, [&](nucleus::Administration& admin) {
      const auto file = admin.File(storage::FileNumber(statement.Number("FDT")));
      if (file.ok()) definition = (*file)->schema->definition;
      return file.status();
    }));
    return definition;
  }
  if (job.dds().Has("CMPFDT")) {
    ASSIGN_OR_FAIL(definition, DefinitionInFile(job, statement));
  } else if (!HasDefinitions(statement)) {
    return Failure("COMPRESS needs field definitions: FNDEF cards, FDT=file or --dd CMPFDT=PATH");
  }
  ASSIGN_OR_FAIL(definition.fdt, AddDefinitions(std::move(definition.fdt), statement));
  return definition;
}

class Compression {
 public:
  Compression(const fdt::FileOptions& options, const Architecture& architecture,
              RecordParser parser, UnloadWriter& output, Rejects& rejects)
      : options_(options),
        architecture_(architecture),
        parser_(std::move(parser)),
        output_(output),
        rejects_(rejects) {}

  absl::Status Run(RecordReader& input, uint64_t most) {
    for (Progress progress("records compressed"); input.count() < most && input.Next();
         progress.Step()) {
      uint64_t isn = options_.min_isn + output_.count();
      const Rejection rejection = Parse(input.record(), isn);
      RETURN_IF_FAILED(rejection.ok()
                           ? output_.Add(isn, record_)
                           : rejects_.Add(rejection, input.Place(), input.count(), input.record()));
    }
    return input.status();
  }

  void Conclude(Job& job) {
    rejects_.Conclude(output_.count(), kHint);
    job.report().Value("Compressed bytes", output_.compressed_bytes());
    if (with_surplus_ > 0) {
      job.report().Line(Text("NOTE: ", with_surplus_,
                             " record(s) had data after the last field, which was ignored"));
    }
    if (!parser_.suspects_other_code()) return;
    job.Warn(architecture_.ebcdic()
                 ? "the text is padded with ASCII blanks; is it really EBCDIC?"
                 : "the text is padded with EBCDIC blanks; state its code page, as in UACODE=37");
  }

 private:
  Rejection Parse(std::string_view bytes, uint64_t& isn) {
    const size_t start = options_.user_isn ? kIsnSize : 0;
    if (bytes.size() < start)
      return {.response = Rejection::kInputTooShort, .reason = "it has no ISN"};
    if (options_.user_isn) isn = architecture_.Integer(bytes.substr(0, start));
    if (isn < options_.min_isn || isn > fdt::kHighestIsn) {
      return {
          .response = static_cast<uint8_t>(fdt::Rsp::kInvalidIsn),
          .reason = Text("ISN ", isn, " is not from ", options_.min_isn, " to ", fdt::kHighestIsn)};
    }
    RETURN_IF_FAILED(parser_.Parse(bytes, start, record_));
    const std::string padding = {architecture_.blank(), '\0'};
    if (parser_.surplus().find_first_not_of(padding) != std::string_view::npos) ++with_surplus_;
    return {};
  }

  const fdt::FileOptions& options_;
  const Architecture& architecture_;
  RecordParser parser_;
  UnloadWriter& output_;
  Rejects& rejects_;
  fdt::Record record_;
  uint64_t with_surplus_ = 0;
};

}  // namespace

absl::Status Compress(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(const Architecture architecture, Architecture::Of(statement));
  ASSIGN_OR_FAIL(fdt::FileDefinition definition, FindDefinition(job, statement));
  fdt::FileOptions& options = definition.options;
  options.user_isn = statement.Has("USERISN");
  options.min_isn = statement.Number("MINISN", options.min_isn);
  options.extended_counts |= statement.Has("MUPEX");
  options.spanned |= statement.Has("SPAN");
  ASSIGN_OR_FAIL(Layout layout, LayoutOf(definition, statement));
  const bool wide_counts = options.extended_counts || statement.Number("MUPECOUNT") == 2;
  RecordParser parser(definition.fdt, std::move(layout), architecture,
                      wide_counts ? fdt::kMaxCount : kClassicMaxCount);

  const uint64_t most = statement.Number("NUMREC", UINT64_MAX);
  std::vector<DataSet> parts;
  if (most > 0) {
    ASSIGN_OR_FAIL(const DataSet stated, StatedAttributes(statement));
    ASSIGN_OR_FAIL(parts, job.dds().Input("EBAND", stated));
  }
  ASSIGN_OR_FAIL(ContainerWriter* const file, job.CreateContainer("AUSBA", kUnloadFormat));
  UnloadWriter output({file});
  RETURN_IF_FAILED(output.BeginFile({.definition = definition}, statement.String("CODE")));
  ASSIGN_OR_FAIL(Rejects rejects, Rejects::Open(job, architecture));
  job.report().Value("Input", architecture.Describe());
  Compression compression(options, architecture, std::move(parser), output, rejects);
  RecordReader input(std::move(parts));
  RETURN_IF_FAILED(compression.Run(input, most));
  compression.Conclude(job);
  if (input.suspects_record_words()) job.Warn("EBAND seems to have RDWs; if so, state RECFM=VB");
  return {};
}

}  // namespace adamini::tools
