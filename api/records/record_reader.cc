#include "api/records/record_reader.h"

#include <algorithm>

#include "fdt/response.h"

namespace adamini::api {
namespace {

// Far above the text of the longest record without long values.
constexpr size_t kLongestRecord = size_t{32} << 20;
// The most that the JSON parser takes at once.
constexpr size_t kLongestRecordWithObjects = UINT32_MAX;

// A title above a CSV header may start with a bracket too.
bool LooksLikeJson(std::string_view text, std::string_view path) {
  text = Trimmed(text);
  if (text.starts_with('{') || path.ends_with(".json") || path.ends_with(".jsonl")) return true;
  if (!text.starts_with('[')) return false;
  const std::string_view rest = Trimmed(text.substr(1));
  return rest.empty() || rest[0] == '{' || rest[0] == ']';
}

}  // namespace

RecordReader::RecordReader(TextInput input, const fdt::Fdt& fdt)
    : input_(std::move(input)), builder_(fdt) {
  const bool has_objects = std::ranges::any_of(
      fdt.fields, [](const fdt::Field& field) { return field.options.is_long(); });
  input_.set_longest_record(has_objects ? kLongestRecordWithObjects : kLongestRecord);
}

absl::StatusOr<std::unique_ptr<RecordReader>> RecordReader::Over(absl::StatusOr<TextInput> input,
                                                                 const fdt::Fdt& fdt) {
  RETURN_IF_FAILED(input.status());
  std::unique_ptr<RecordReader> reader(new RecordReader(*std::move(input), fdt));
  RETURN_IF_FAILED(reader->Begin());
  return reader;
}

absl::Status RecordReader::Begin() {
  is_json_ = LooksLikeJson(input_.window(), input_.name());
  if (is_json_) return absl::OkStatus();
  RETURN_IF_FAILED(
      rows_.ReadHeader([this](std::string_view name) { return columns_.IsName(name); }).status());
  builder_.habits().point_by_default = rows_.separator() == ',';
  const absl::Status status = columns_.Bind(rows_.header());
  return status.ok() ? status : Error(std::string(status.message()));
}

absl::Status RecordReader::Error(const std::string& message) const {
  return input_.Error(line(), message);
}

absl::Status RecordReader::Fill() {
  builder_.Start();
  absl::Status status =
      is_json_ ? json_.ParseRecord(objects_.text()) : columns_.Fill(rows_.cells());
  if (!status.ok() && is_json_) {
    return input_.Error(input_.LineAt(json_.error_offset()), std::string(status.message()));
  }
  if (status.ok()) status = builder_.Finish();
  return status.ok() ? status : Error(std::string(status.message()));
}

// Reads the whole file a second time for what its values show. Its faults are left to the first
// reading, which reaches them in order.
void RecordReader::Survey() {
  surveyed_ = true;
  const absl::StatusOr<std::unique_ptr<RecordReader>> other = Over(input_.Reopen(), builder_.fdt());
  if (!other.ok()) return;
  Habits& found = (*other)->builder_.habits();
  found.surveying = true;
  found.point_by_default = false;
  while ((*other)->Advance().value_or(false)) (*other)->Fill().IgnoreError();
  for (Habit Habits::*habit : {&Habits::decimal_mark, &Habits::date_order}) {
    (builder_.habits().*habit).first |= (found.*habit).first;
    (builder_.habits().*habit).second |= (found.*habit).second;
  }
}

absl::StatusOr<bool> RecordReader::Next() {
  absl::StatusOr<bool> more = Advance();
  if (!more.ok() || !*more) return more;
  absl::Status status = Fill();
  if (!status.ok() && builder_.habits().wants_evidence && !surveyed_ && input_.file_size() != 0) {
    Survey();
    status = Fill();
  }
  if (!status.ok()) return status;
  return true;
}

}  // namespace adamini::api
