// Everything is learnt through Adabas calls, so that it also works on a served database.
#include "tools/bench/plan.h"

#include <algorithm>
#include <random>

#include "absl/strings/str_cat.h"
#include "adamini.h"
#include "fdt/response.h"

namespace adamini::tools::bench {
namespace {

constexpr int kSamples = 2000;
// Every format of variable length has room for so many bytes.
constexpr size_t kVariableKeyLength = 12;
constexpr int kEndOfFile = static_cast<int>(fdt::Rsp::kEndOfFile);

// A field or group as LF's option S describes it.
struct Field {
  static constexpr size_t kSize = 8;

  explicit Field(std::string_view entry)
      : name(entry.substr(1, 2)),
        options(entry[3]),
        length(entry[5]),
        format(entry[6]),
        more_options(entry[7]) {}

  bool descriptor() const { return options & 0x80; }
  bool multiple() const { return options & 0x20; }
  bool periodic() const { return options & 0x08; }
  bool unique() const { return options & 0x01; }
  bool is_long() const { return more_options & 0x0C; }
  bool nullable() const { return more_options & 0x01; }
  bool single() const { return !multiple() && !periodic(); }

  // With its null indicator, and with all its values.
  std::string Element() const {
    if (nullable()) return absl::StrCat(name, "S,", name, ",");
    return absl::StrCat(name, single() ? "" : "1-N", multiple() && periodic() ? "(1-N)," : ",");
  }

  std::string name;
  uint8_t options;
  uint8_t length;
  char format;
  uint8_t more_options;
};

absl::Status Check(int response, const Plan& plan, std::string_view doing) {
  if (response == 0) return {};
  return absl::FailedPreconditionError(absl::StrCat(
      "file ", plan.file, ": cannot ", std::string(doing), ": ", adamini_last_error()));
}

absl::Status Lacks(const Plan& plan, std::string_view what) {
  return absl::FailedPreconditionError(
      absl::StrCat("file ", plan.file, " has no ", std::string(what)));
}

// The elementary fields, without LA and LB ones.
absl::Status ReadFields(const Plan& plan, std::vector<Field>* fields) {
  Command list = plan.Prepare({.code = "LF", .options = " S", .record_size = kRecordBufferSize});
  RETURN_IF_FAILED(Check(plan.Call(list), plan, "read its definition"));
  uint16_t size = 0;
  std::memcpy(&size, list.record.data(), sizeof size);
  const std::string_view reply = std::string_view(list.record).substr(0, size);
  for (size_t at = 4; at + Field::kSize <= reply.size() && reply[at] == 'F'; at += Field::kSize) {
    const Field field(reply.substr(at, Field::kSize));
    if (field.format != ' ' && !field.is_long()) fields->push_back(field);
  }
  return {};
}

absl::Status FindIsns(Plan& plan) {
  Command first = plan.Prepare({.code = "L1", .options = " I", .format = "."});
  const int response = plan.Call(first, 1);
  if (response == kEndOfFile) return Lacks(plan, "records");
  RETURN_IF_FAILED(Check(response, plan, "read its first record"));
  plan.lowest_isn = first.block.cb_isn;
  // By halving, since not every Adabas reads in descending order.
  plan.highest_isn = plan.lowest_isn;
  for (uint32_t beyond = UINT32_MAX; beyond - plan.highest_isn > 1;) {
    const uint32_t middle = plan.highest_isn + (beyond - plan.highest_isn) / 2;
    if (plan.Call(first, middle) == 0) {
      plan.highest_isn = first.block.cb_isn;
    } else {
      beyond = middle;
    }
  }
  return {};
}

// What `format` gives for some records. Those that it cannot read are passed over.
absl::Status Sample(const Plan& plan, const std::string& format,
                    std::vector<std::string>* samples) {
  Command read = plan.Prepare(
      {.code = "L1", .options = " I", .format = format, .record_size = kRecordBufferSize});
  std::mt19937 random;
  std::uniform_int_distribution<uint32_t> isns(plan.lowest_isn, plan.highest_isn);
  int response = 0;
  for (int i = 0; i < kSamples; ++i) {
    response = plan.Call(read, isns(random));
    if (response == 0) samples->emplace_back(read.returned());
  }
  return samples->empty() ? Check(response, plan, "read " + format) : absl::OkStatus();
}

std::string Closed(std::string elements) {
  if (!elements.empty()) elements.pop_back();
  return elements + ".";
}

absl::Status PlanReads(const std::vector<Field>& fields, Plan& plan) {
  if (plan.read_format.empty()) {
    for (const Field& field : fields) plan.read_format += field.Element();
    plan.read_format = Closed(plan.read_format);
  }
  std::vector<std::string> samples;
  return Sample(plan, plan.read_format, &samples);
}

absl::Status PlanSearches(const std::vector<Field>& fields, Plan& plan) {
  const Field* chosen = nullptr;
  for (const Field& field : fields) {
    const bool wanted = plan.descriptor.empty() ? field.single() : field.name == plan.descriptor;
    const bool better = chosen == nullptr || (field.unique() && !chosen->unique());
    if (field.descriptor() && wanted && better) chosen = &field;
  }
  if (chosen == nullptr) {
    return Lacks(plan,
                 plan.descriptor.empty()
                     ? "descriptor outside MU and PE for L3 and S1; name one with --descriptor"
                     : "field " + plan.descriptor + " that is a descriptor");
  }
  plan.descriptor = chosen->name;
  plan.search = chosen->name + ".";
  const char* const index = chosen->single()                           ? "."
                            : chosen->multiple() && chosen->periodic() ? "1(1)."
                                                                       : "1.";
  return Sample(plan, chosen->name + index, &plan.search_values);
}

absl::Status PlanUpdates(const std::vector<Field>& fields, Plan& plan) {
  const auto plain = std::find_if(fields.begin(), fields.end(), [](const Field& field) {
    return field.single() && !field.descriptor();
  });
  const auto any =
      std::find_if(fields.begin(), fields.end(), [](const Field& field) { return field.single(); });
  if (any == fields.end()) return Lacks(plan, "field outside MU and PE for A1");
  plan.update_format = Closed((plain != fields.end() ? plain : any)->Element());
  return {};
}

// The unique fields come first, where their positions are constant.
absl::Status PlanAdds(const std::vector<Field>& fields, Plan& plan) {
  std::string others;
  size_t offset = 0;
  for (const Field& field : fields) {
    if (!field.single()) continue;
    if (!field.unique()) {
      others += field.Element();
      continue;
    }
    const size_t length = field.length > 0 ? field.length : kVariableKeyLength;
    absl::StrAppend(&plan.add_format, field.name, ",", length, ",");
    plan.unique_fields.push_back({offset, length, field.format});
    offset += length;
  }
  RETURN_IF_FAILED(Sample(plan, Closed(others), &plan.add_records));
  for (std::string& record : plan.add_records) record.insert(0, offset, ' ');
  plan.add_format = Closed(plan.add_format + others);
  return {};
}

}  // namespace

Command Plan::Prepare(CommandSpec spec) const {
  spec.dbid = kDbid;
  spec.file = file;
  return Command(spec);
}

int Plan::Call(Command& command, uint32_t isn) const {
  if (!password.empty()) Command::Pad(command.block.cb_add3, password);
  if (!cipher_code.empty()) Command::Pad(command.block.cb_add4, cipher_code);
  return command.Call(isn);
}

absl::Status Survey(Plan& plan) {
  std::vector<Field> fields;
  RETURN_IF_FAILED(ReadFields(plan, &fields));
  RETURN_IF_FAILED(FindIsns(plan));
  RETURN_IF_FAILED(PlanReads(fields, plan));
  if (plan.Has(Work::kLogical) || plan.Has(Work::kFind))
    RETURN_IF_FAILED(PlanSearches(fields, plan));
  if (plan.Has(Work::kUpdate)) RETURN_IF_FAILED(PlanUpdates(fields, plan));
  return plan.Has(Work::kAdd) ? PlanAdds(fields, plan) : absl::OkStatus();
}

}  // namespace adamini::tools::bench
