// ADAVAL: compares inverted lists with the records.
#include <ctime>
#include <set>

#include "absl/strings/escaping.h"
#include "fdt/notation/text.h"
#include "nucleus/utility/verify.h"
#include "tools/utilities/frame/database.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

using nucleus::Finding;

// "ADAVAL", the packed date yyyydddF, and the packed time hhmmssth.
std::string FirstErrorRecord(int64_t microseconds) {
  const std::time_t seconds = microseconds / nucleus::kSecond;
  std::tm parts{};
  char digits[32] = "";
  std::strftime(digits, sizeof digits, "%Y%jF%H%M%S", gmtime_r(&seconds, &parts));
  const int64_t hundredths = microseconds % nucleus::kSecond / 10'000;
  return "ADAVAL" + absl::HexStringToBytes(Text(digits, hundredths / 10, hundredths % 10));
}

char FlagOf(const Finding& finding) {
  return finding.kind == Finding::Kind::kMissingEntry ? '-' : '+';
}

// File (2), flag, zero, ISN (4), descriptor (2), the value's length (1), the value.
std::string ErrorRecord(const Finding& finding) {
  std::string record;
  AppendBigEndian(record, storage::Number(finding.file), 2);
  record += {FlagOf(finding), '\0'};
  AppendBigEndian(record, finding.isn, sizeof finding.isn);
  record += finding.descriptor.text();
  const std::string value = finding.value.substr(0, UINT8_MAX);
  AppendBigEndian(record, value.size(), 1);
  return record + value;
}

absl::StatusOr<std::vector<fdt::FieldName>> DescriptorsOf(const nucleus::LoadedFile& file,
                                                          const Statement& statement) {
  std::vector<fdt::FieldName> names;
  if (!statement.Has("DESCRIPTOR")) {
    for (const auto& descriptor : file.schema->descriptors.indexed())
      names.push_back(descriptor.name);
    return names;
  }
  const std::string list = statement.String("DESCRIPTOR");
  for (const std::string_view name : fdt::text::Entries(list)) {
    const absl::StatusOr<const fdt::Descriptor*> descriptor = FindDescriptor(file, name);
    RETURN_IF_FAILED(Within("ERROR-121 DESCRIPTOR", descriptor.status()));
    names.push_back((*descriptor)->name);
  }
  return names;
}

class Validation {
 public:
  Validation(Job& job, RecordWriter* errors) : job_(job), errors_(errors) {
    job_.report().Row(widths_, {"FILE", "DE", "F", "ISN", "DE-VALUE"});
  }

  void Check(nucleus::Administration& admin, const nucleus::LoadedFile& file,
             const std::string& code, const std::vector<fdt::FieldName>& descriptors) {
    doubtful_.clear();
    nucleus::VerifyFile(admin, file, code, descriptors,
                        [this](const Finding& finding) { List(finding); });
    for (const fdt::FieldName name : descriptors) {
      if (doubtful_.contains(name) || doubtful_.contains({})) continue;
      job_.report().Row(widths_, {Text(storage::Number(file.number)), Text(name.text()), "", "",
                                  "*** NO INCONSISTENCIES ***"});
    }
  }

  absl::Status Finish() {
    if (inconsistencies_ > 0) {
      job_.Warn(Text(inconsistencies_,
                     " inconsistencies: - is an entry that the index lacks, + one ",
                     "that it should not have. ADAORD REORFASSO builds a file's index anew"));
    }
    return status_;
  }

 private:
  void List(const Finding& finding) {
    doubtful_.insert(finding.descriptor);
    if (finding.kind == Finding::Kind::kDamage || finding.kind == Finding::Kind::kNotChecked) {
      job_.Warn(finding.text);
      return;
    }
    ++inconsistencies_;
    job_.report().Row(widths_,
                      {Text(storage::Number(finding.file)), Text(finding.descriptor.text()),
                       Text(FlagOf(finding)), Text(finding.isn),
                       Text(absl::BytesToHexString(finding.value), " *", finding.value, "*")});
    if (errors_ != nullptr) status_.Update(errors_->Write(ErrorRecord(finding)));
  }

  const std::vector<int> widths_ = {-5, 2, 1, -10};
  Job& job_;
  RecordWriter* errors_;
  std::set<fdt::FieldName> doubtful_;  // no name stands for the whole file
  uint64_t inconsistencies_ = 0;
  absl::Status status_;
};

absl::Status Validate(Job& job, const Statement& statement, nucleus::Administration& admin) {
  ASSIGN_OR_FAIL(const auto files, SelectFiles(admin, statement));
  RecordWriter* errors = nullptr;
  if (job.dds().Has("FEHL")) {
    ASSIGN_OR_FAIL(errors, job.CreateRecords("FEHL"));
    RETURN_IF_FAILED(errors->Write(FirstErrorRecord(nucleus::Clock().Now())));
  }
  Validation validation(job, errors);
  for (const nucleus::LoadedFile* file : files) {
    ASSIGN_OR_FAIL(const auto descriptors, DescriptorsOf(*file, statement));
    validation.Check(admin, *file, statement.String("CODE"), descriptors);
  }
  return validation.Finish();
}

absl::Status Run(Job& job, const Statement& statement) {
  return ReadDatabase(job, [&](auto& admin) { return Validate(job, statement, admin); });
}

Utility Describe() {
  using namespace keyword;
  return {.name = "ADAVAL",
          .summary = "Compare inverted lists with the records",
          .example = "adamini adaval --db db --dd FEHL=findings 'VALIDATE FILE=11-12'",
          .functions = {{.name = "VALIDATE",
                         .keywords = {Files(), String("DESCRIPTOR"), Secret("CODE")},
                         .implied = true}},
          .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
