// ADACMP DECOMPRESS: from an unload or a loaded file to uncompressed records.
#include "tools/utilities/adacmp/conversion.h"
#include "tools/utilities/compressed/unload_reader.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/uncompressed/record_builder.h"
#include "tools/utilities/unload/ordered_scan.h"

namespace adamini::tools {
namespace {

constexpr std::string_view kHint = "TRUNCATE cuts long text, and FORMAT gives a field more room";

class Decompression {
 public:
  Decompression(Job& job, const Statement& statement) : job_(job), statement_(statement) {}

  absl::Status Begin(const fdt::FileDefinition& definition) {
    ASSIGN_OR_FAIL(architecture_, Architecture::Of(statement_));
    architecture_.set_truncate(statement_.Has("TRUNCATE"));
    ASSIGN_OR_FAIL(Layout layout, LayoutOf(definition, statement_));
    builder_.emplace(std::move(layout), architecture_);
    ASSIGN_OR_FAIL(const DataSet stated, StatedAttributes(statement_));
    ASSIGN_OR_FAIL(output_, job_.CreateRecords("AUSBA", stated));
    ASSIGN_OR_FAIL(rejects_, Rejects::Open(job_, architecture_));
    job_.report().Value("Output", architecture_.Describe());
    return {};
  }

  absl::Status Add(uint32_t isn, const fdt::Record& record, std::string_view compressed) {
    progress_.Step();
    bytes_.clear();
    if (with_isn_) architecture_.AppendInteger(bytes_, isn, kIsnSize);
    Rejection rejection = builder_->Build(record, bytes_);
    if (rejection.ok() && bytes_.size() > output_->capacity()) {
      rejection = {.response = Rejection::kOutputTooLong,
                   .reason = Text("it has ", bytes_.size(), " bytes and AUSBA takes ",
                                  output_->capacity(), "; raise LRECL, or state RECFM=VBS")};
    }
    if (!rejection.ok()) return rejects_->Add(rejection, Text("ISN ", isn), isn, compressed);
    ++written_;
    return output_->Write(bytes_);
  }

  void Conclude() {
    rejects_->Conclude(written_, kHint);
    if (builder_->lost_nulls() == 0) return;
    job_.Warn(Text(builder_->lost_nulls(),
                   " SQL null(s) were written as empty values; NULL_VALUE, ",
                   "or xxS in FORMAT, keeps them apart"));
  }

 private:
  Job& job_;
  const Statement& statement_;
  const bool with_isn_ = statement_.Has("ISN");
  Architecture architecture_;
  std::optional<RecordBuilder> builder_;
  std::optional<Rejects> rejects_;
  RecordWriter* output_ = nullptr;
  Progress progress_{"records decompressed"};
  std::string bytes_;
  uint64_t written_ = 0;
};

absl::Status FromFile(const Statement& statement, nucleus::Administration& admin,
                      Decompression& decompression) {
  ASSIGN_OR_FAIL(const nucleus::LoadedFile* file,
                 OpenFile(admin, statement.Number("INFILE"), Access::kRead, statement));
  ASSIGN_OR_FAIL(OrderedScan scan, OrderedScan::Open(admin, *file, statement));
  RETURN_IF_FAILED(decompression.Begin(file->schema->definition));
  while (scan.Next())
    RETURN_IF_FAILED(decompression.Add(scan.isn(), scan.record(), scan.compressed()));
  return {};
}

absl::Status FromUnload(const Job& job, const Statement& statement, Decompression& decompression) {
  if (statement.Has("SORTSEQ")) return Failure("SORTSEQ needs INFILE; an unload keeps its order");
  ASSIGN_OR_FAIL(UnloadInput input, UnloadInput::Open(job, "EBAND", statement.String("CODE")));
  const fdt::FileDefinition& definition = input.file().definition;
  RETURN_IF_FAILED(decompression.Begin(definition));
  fdt::Record record;
  for (uint64_t left = statement.Number("NUMREC", UINT64_MAX); left > 0 && input.Next(); --left) {
    UnloadReader& part = input.current();
    RETURN_IF_FAILED(part.Decode(definition.fdt, record));
    RETURN_IF_FAILED(decompression.Add(part.isn(), record, part.compressed()));
  }
  return input.status();
}

}  // namespace

absl::Status Decompress(Job& job, const Statement& statement) {
  Decompression decompression(job, statement);
  if (statement.Has("INFILE")) {
    RETURN_IF_FAILED(
        ReadDatabase(job, [&](auto& admin) { return FromFile(statement, admin, decompression); }));
  } else {
    RETURN_IF_FAILED(FromUnload(job, statement, decompression));
  }
  decompression.Conclude();
  return {};
}

}  // namespace adamini::tools
