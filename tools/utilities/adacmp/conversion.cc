#include "tools/utilities/adacmp/conversion.h"

#include <algorithm>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/uncompressed/format_layout.h"

namespace adamini::tools {
namespace {

// A wrong parameter rejects every record, and a screenful shows why.
constexpr uint64_t kRejectsListed = 20;

}  // namespace

absl::StatusOr<Layout> LayoutOf(const fdt::FileDefinition& definition, const Statement& statement) {
  const bool input = statement.function() == "COMPRESS";
  if (statement.Yes("HEADER", false)) {
    return Failure(
        "HEADER=YES is not implemented, since the layout of ADAH and ADAC is not public. ",
        "Records above 32 KB fit RECFM=VBS and RECFM=E4LENGTH_PREFIX");
  }
  if (statement.Has("FORMAT")) {
    if (statement.Has("NULL_VALUE")) return Failure("with FORMAT, name null indicators there: xxS");
    absl::StatusOr<Layout> layout = FormatLayout(definition.fdt, statement.String("FORMAT"), input);
    RETURN_IF_FAILED(Within("FORMAT", layout.status()));
    return layout;
  }
  const uint64_t count_size =
      statement.Number("MUPECOUNT", definition.options.extended_counts ? 2 : 1);
  return StandardLayout(definition.fdt, {.count_size = static_cast<uint32_t>(count_size),
                                         .null_indicators = statement.Has("NULL_VALUE"),
                                         .fixed_counts = input && !statement.Has("FDT")});
}

absl::StatusOr<DataSet> StatedAttributes(const Statement& statement) {
  DataSet stated;
  stated.record_length = statement.Number("LRECL");
  if (statement.Has("RECFM")) {
    ASSIGN_OR_FAIL(stated.format, ParseRecordFormat(statement.String("RECFM")));
  }
  return stated;
}

absl::StatusOr<Rejects> Rejects::Open(Job& job, const Architecture& architecture) {
  Rejects rejects(job, architecture);
  if (job.dds().Has("FEHL")) {
    ASSIGN_OR_FAIL(rejects.file_, job.CreateRecords("FEHL"));
  }
  return rejects;
}

absl::Status Rejects::Add(const Rejection& rejection, std::string_view place, uint64_t number,
                          std::string_view record) {
  if (++count_ <= kRejectsListed)
    job_->report().Line(Text("Rejected: ", place, ": ", Describe(rejection)));
  if (file_ == nullptr) return {};
  std::string entry = architecture_->Spell(rejection.field.empty() ? "  " : rejection.field.text());
  AppendBigEndian(entry, std::min<size_t>(rejection.offset, UINT16_MAX), 2);
  AppendBigEndian(entry, number, 4);
  AppendBigEndian(entry, std::min<uint32_t>(rejection.occurrence, UINT8_MAX), 1);
  AppendBigEndian(entry, rejection.response, 1);
  AppendBigEndian(entry, 0, 2);
  entry += record.substr(0, file_->capacity() - std::min(file_->capacity(), entry.size()));
  return file_->Write(entry);
}

void Rejects::Conclude(uint64_t accepted, std::string_view hint) {
  Report& report = job_->report();
  if (count_ > kRejectsListed) report.Line(Text("... and ", count_ - kRejectsListed, " more"));
  report.Value("Records read", accepted + count_);
  report.Value("Records written", accepted);
  report.Value("Records rejected", count_);
  if (count_ == 0) return;
  job_->Warn(Text(count_, " record(s) were rejected; ",
                  file_ != nullptr ? "they are in FEHL" : "--dd FEHL=PATH keeps them",
                  count_ > accepted ? ". " : "", count_ > accepted ? hint : ""));
}

}  // namespace adamini::tools
