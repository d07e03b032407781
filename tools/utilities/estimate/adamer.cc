// ADAMER: estimates how well hashed (ADAM) access would serve a file.
#include <algorithm>

#include "absl/strings/str_format.h"
#include "fdt/value/number.h"
#include "tools/utilities/compressed/unload_reader.h"
#include "tools/utilities/estimate/adam_model.h"
#include "tools/utilities/frame/progress.h"
#include "tools/utilities/frame/utility.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

struct Device {
  std::string_view name;
  uint64_t block_size;  // of Data Storage
  uint64_t blocks_per_cylinder;
};
constexpr Device kDevices[] = {{"3380", 4820, 135}, {"3390", 5064, 150}};

constexpr uint64_t kBlockHeader = 4;
constexpr uint64_t kRecordHeader = 6;  // its length and ISN
constexpr size_t kMaxBitValues = 20;
constexpr size_t kMaxSizes = 4;
// A full 3390-54, the largest disk that has cylinders.
constexpr uint64_t kMaxCylinders = 65520;

// What the estimate is made of.
struct Plan {
  const Device* device = nullptr;
  uint64_t padding = 0;
  uint64_t max_isn = 0;
  int key = fdt::kNoField;  // the ISN if there is none
  uint64_t records = 0;
  uint64_t bytes = 0;
  std::vector<uint32_t> bits;
  std::vector<uint32_t> cylinders;

  uint64_t room() const { return device->block_size * (100 - padding) / 100 - kBlockHeader; }
  double growth() const { return static_cast<double>(max_isn) / static_cast<double>(records); }
};

absl::StatusOr<int> FindKey(const fdt::Fdt& fdt, const std::string& name) {
  if (name == "ISN") return fdt::kNoField;
  const int index = name.size() == 2 ? fdt.FindField(fdt::FieldName(name)) : fdt::kNoField;
  if (index != fdt::kNoField) {
    const fdt::Field& field = fdt.fields[index];
    if (field.options.unique && !field.options.null_suppressed && !field.options.multiple &&
        !field.in_periodic() && field.length > 0) {
      return index;
    }
  }
  return Failure("ADAMDE=", name, ": expected ISN, or a field with UQ and a standard length that ",
                 "is not NU, MU or in a periodic group");
}

// The series min[,max[,step]] of a parameter. Without a step it has `most` values at most.
absl::StatusOr<std::vector<uint32_t>> Series(std::string_view name, std::vector<uint32_t> given,
                                             size_t most) {
  if (given.size() == 1) given.push_back(given[0]);
  if (given.size() == 2)
    given.push_back(std::max<size_t>(1, (given[1] - given[0] + most - 2) / (most - 1)));
  if (given.size() != 3 || given[1] < given[0] || given[2] == 0 ||
      (given[1] - given[0]) / given[2] >= most) {
    return Failure(name, ": expected minimum,maximum,step for ", most, " values at most");
  }
  std::vector<uint32_t> values;
  for (uint32_t value = given[0]; value <= given[1]; value += given[2]) values.push_back(value);
  return values;
}

// Decimal keys count by value, so that neighbouring numbers are neighbouring keys.
std::string KeyOf(const Plan& plan, const fdt::Record& record, uint32_t isn) {
  std::string key;
  if (plan.key == fdt::kNoField) {
    AppendBigEndian(key, isn, sizeof isn);
    return key;
  }
  const fdt::Field& field = record.fdt().fields[plan.key];
  const std::string_view value = record.Get(plan.key).bytes();
  if (fdt::Int128 number = 0;
      fdt::IsDecimal(field.format) && fdt::ToInteger(field.format, value, &number)) {
    AppendBigEndian(key, static_cast<uint64_t>(number >> 64), sizeof(uint64_t));
    AppendBigEndian(key, static_cast<uint64_t>(number), sizeof(uint64_t));
    return key;
  }
  key.resize(field.length);
  fdt::Widen(field.format, value, key);
  return key;
}

// Calls `visit` with the key and the stored size of each input record.
template <typename Visit>
absl::Status ReadInput(Job& job, const Statement& statement, Plan& plan, Visit visit) {
  ASSIGN_OR_FAIL(UnloadInput input, UnloadInput::Open(job, "EBAND", statement.String("CODE")));
  const fdt::Fdt& fdt = input.file().definition.fdt;
  ASSIGN_OR_FAIL(plan.key, FindKey(fdt, statement.String("ADAMDE")));
  plan.records = std::min(input.record_count(), statement.Number("NUMREC", UINT64_MAX));
  Progress progress("records read", plan.records);
  fdt::Record record;
  for (uint64_t count = 0; count < plan.records && input.Next(); ++count, progress.Step()) {
    UnloadReader& part = input.current();
    RETURN_IF_FAILED(part.Decode(fdt, record));
    visit(KeyOf(plan, record, part.isn()), part.compressed().size() + kRecordHeader);
  }
  return input.status();
}

absl::StatusOr<Plan> MakePlan(Job& job, const Statement& statement) {
  Plan plan;
  plan.device = std::ranges::find(kDevices, statement.String("DATADEV", "3390"), &Device::name);
  plan.padding = statement.Number("DATAPFAC", 10);
  plan.max_isn = statement.Number("MAXISN");
  const std::vector<uint32_t> default_bits = {0, 18, 2};
  ASSIGN_OR_FAIL(
      plan.bits,
      Series("BITRANGE", statement.Has("BITRANGE") ? statement.Numbers("BITRANGE") : default_bits,
             kMaxBitValues));
  RETURN_IF_FAILED(ReadInput(job, statement, plan,
                             [&](const std::string&, uint64_t size) { plan.bytes += size; }));
  if (plan.records == 0) return Failure("EBAND holds no records to estimate from");
  if (plan.records > plan.max_isn) {
    return Failure("MAXISN=", plan.max_isn, " is below the ", plan.records, " records of EBAND");
  }
  std::vector<uint32_t> sizes = statement.Numbers("DATASIZE");
  if (sizes.empty()) {  // from just enough for MAXISN records to twice that
    const double needed = static_cast<double>(plan.bytes) * plan.growth() /
                          static_cast<double>(plan.room() * plan.device->blocks_per_cylinder);
    const auto least = static_cast<uint32_t>(std::min<double>(needed + 1, kMaxCylinders / 2.0));
    const uint32_t step = (least + 2) / 3;
    sizes = {least, least + 3 * step, step};
  }
  ASSIGN_OR_FAIL(plan.cylinders, Series("DATASIZE", sizes, kMaxSizes));
  return plan;
}

struct Estimate {
  uint32_t cylinders;
  uint32_t bits;
  AdamModel loaded;
  AdamModel full;  // the input in a share of the blocks as small as its share of MAXISN
};

void List(Report& report, const Plan& plan, const std::vector<Estimate>& estimates) {
  report.Value("LOADISNS", plan.records);
  report.Value("MAXISN", plan.max_isn);
  report.Value("DATADEV", plan.device->name);
  report.Value("DATAPFAC", plan.padding);
  report.Line();
  const std::vector<int> widths = {-8, -8, -16, -7, -14, -7};
  report.Row(widths,
             {"DATASIZE", "BIT-PARM", "I/Os AT LOADISNS", "USAGE", "I/Os AT MAXISN", "USAGE"});
  for (const Estimate& estimate : estimates) {
    const double usage = 100.0 * static_cast<double>(plan.bytes) /
                         static_cast<double>(estimate.cylinders * plan.device->blocks_per_cylinder *
                                             plan.device->block_size);
    report.Row(widths,
               {Text(estimate.cylinders), Text(estimate.bits),
                absl::StrFormat("%.3f", estimate.loaded.MeanIos()),
                absl::StrFormat("%.1f%%", usage), absl::StrFormat("%.3f", estimate.full.MeanIos()),
                absl::StrFormat("%.1f%%", usage * plan.growth())});
  }
}

absl::Status Run(Job& job, const Statement& statement) {
  ASSIGN_OR_FAIL(Plan plan, MakePlan(job, statement));
  std::vector<Estimate> estimates;
  const auto room = static_cast<uint16_t>(plan.room());
  for (const uint32_t cylinders : plan.cylinders) {
    const uint64_t blocks = cylinders * plan.device->blocks_per_cylinder;
    const uint64_t share = std::max<uint64_t>(1, blocks * plan.records / plan.max_isn);
    for (const uint32_t bits : plan.bits) {
      estimates.push_back({cylinders, bits, {blocks, room, bits}, {share, room, bits}});
    }
  }
  RETURN_IF_FAILED(ReadInput(job, statement, plan, [&](const std::string& key, uint64_t size) {
    for (Estimate& estimate : estimates) {
      estimate.loaded.Add(key, size);
      estimate.full.Add(key, size);
    }
  }));
  List(job.report(), plan, estimates);
  return {};
}

Utility Describe() {
  using namespace keyword;
  return {.name = "ADAMER",
          .summary = "Estimate hashed (ADAM) access from compressed records",
          .example = "adamini adamer --dd EBAND=employees.unload ADAMDE=AA,MAXISN=50000",
          .functions = {{.name = "ESTIMATE",
                         .keywords = {String("ADAMDE").Required(), Number("MAXISN", 1).Required(),
                                      Numbers("BITRANGE", 0, 2024),
                                      Numbers("DATASIZE", 1, kMaxCylinders),
                                      Number("DATAPFAC", 1, 90), Choice("DATADEV", "3380|3390"),
                                      Number("NUMREC", 1), Secret("CODE")},
                         .implied = true}},
          .run = Run};
}

const Registration kRegistration(UtilityCommand<Describe>());

}  // namespace
}  // namespace adamini::tools
