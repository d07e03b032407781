#include "tools/utilities/capture/change_writer.h"

#include <algorithm>

#include "api/records/record_writer.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/uncompressed/record_builder.h"

namespace adamini::tools {
namespace {

// A store clock counts 4096ths of a microsecond from 1900.
constexpr uint64_t kMicrosecondsFrom1900To1970 = 2'208'988'800'000'000;
constexpr int kStoreClockShift = 12;

std::string_view NameOf(ChangeType type) {
  switch (type) {
    case ChangeType::kAdded:
      return "added";
    case ChangeType::kUpdated:
      return "updated";
    case ChangeType::kDeleted:
      return "deleted";
    case ChangeType::kRefreshed:
      return "refreshed";
    default:
      return "utility";
  }
}

class Outputs final : public ChangeWriter {
 public:
  Outputs(Job& job, const Statement& statement, Architecture architecture, RecordWriter* records,
          OutputFile* json)
      : job_(job),
        statement_(statement),
        architecture_(std::move(architecture)),
        records_(records),
        json_(json) {}

  absl::Status Write(const CapturedChange& change) override {
    if (change.record != nullptr && fdt_ != &change.record->fdt()) {
      fdt_ = &change.record->fdt();
      texts_.emplace(*fdt_);
      builder_.emplace(
          StandardLayout(*fdt_,
                         {.count_size = static_cast<uint32_t>(statement_.Number("MUPECOUNT", 1))}),
          architecture_);
    }
    if (json_ != nullptr) RETURN_IF_FAILED(json_->Append(JsonLine(change)));
    if (records_ == nullptr) return {};
    return Within(Text("file ", Number(change.file), ", ISN ", change.isn), WriteRecord(change));
  }

 private:
  std::string JsonLine(const CapturedChange& change) {
    std::string time = TimeText(change.origin.time);
    std::ranges::replace(time, ' ', 'T');
    std::string line =
        Text(R"({"change":")", NameOf(change.type), R"(","file":)", Number(change.file),
             R"(,"block":)", change.origin.entry, R"(,"time":")", time, "Z\"");
    if (change.type == ChangeType::kUtility) {
      api::AppendJsonString(Printable(change.description), line += R"(,"description":)");
    }
    if (!change.unknown.empty()) {
      line += R"(,"unknown":[)";
      for (const fdt::FieldName name : change.unknown) line += Text('"', name.text(), "\",");
      line.back() = ']';
    }
    if (change.record != nullptr) {
      texts_->AppendJson(*change.record, change.isn, line += R"(,"record":)");
    }
    return line + "}\n";
  }

  absl::Status WriteRecord(const CapturedChange& change) {
    std::string data;
    if (change.record != nullptr) {
      const Rejection rejection = builder_->Build(*change.record, data);
      if (!rejection.ok()) return Failure(Describe(rejection));
    }
    std::string record = architecture_.Spell("CDCO");
    architecture_.AppendInteger(record, 0, 2);
    architecture_.AppendInteger(record, Number(change.file), 2);
    architecture_.AppendInteger(record, change.isn, 4);
    architecture_.AppendInteger(record, data.size(), 4);
    record.append(change.origin.session.data(), change.origin.session.size());
    record += {static_cast<char>(change.type), change.unknown.empty() ? '\0' : '\x80', 1, 0};
    const uint64_t clock = (change.origin.time + kMicrosecondsFrom1900To1970) << kStoreClockShift;
    architecture_.AppendInteger(record, clock, 8);
    architecture_.AppendInteger(record, change.origin.entry, 8);
    record += data;
    if (record.size() <= records_->capacity()) return records_->Write(record);
    if (!statement_.Has("IGNORESPANNED")) {
      return Failure("its ", record.size(), " bytes do not fit a record of CDCOUT; give that ",
                     "RECFM=VBS, or say IGNORESPANNED");
    }
    job_.Warn(Text("file ", Number(change.file), ", ISN ", change.isn, " is too long for CDCOUT"));
    return {};
  }

  Job& job_;
  const Statement& statement_;
  Architecture architecture_;
  RecordWriter* records_;
  OutputFile* json_;
  const fdt::Fdt* fdt_ = nullptr;  // that the two below are for
  std::optional<api::RecordWriter> texts_;
  std::optional<RecordBuilder> builder_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<ChangeWriter>> ChangeWriter::Create(Job& job,
                                                                   const Statement& statement) {
  ASSIGN_OR_FAIL(Architecture architecture, Architecture::Of(statement));
  RecordWriter* records = nullptr;
  OutputFile* json = nullptr;
  if (job.dds().Has("CDCJSON")) {
    ASSIGN_OR_FAIL(json, job.CreateText("CDCJSON"));
  }
  if (job.dds().Has("CDCOUT") || json == nullptr) {
    ASSIGN_OR_FAIL(records, job.CreateRecords("CDCOUT"));
  }
  return std::make_unique<Outputs>(job, statement, std::move(architecture), records, json);
}

}  // namespace adamini::tools
