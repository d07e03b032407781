// Reads the records of a CSV, JSON or JSON Lines file one at a time, in bounded memory.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/csv_columns.h"
#include "api/records/csv_rows.h"
#include "api/records/json_objects.h"
#include "api/records/json_parser.h"
#include "api/records/record_builder.h"
#include "api/records/text_input.h"

namespace adamini::api {

// Errors read "path:line: field AA: ...".
class RecordReader {
 public:
  // "-" is standard input. The notation is recognised by content. `fdt` must outlive the reader.
  static absl::StatusOr<std::unique_ptr<RecordReader>> Open(const std::string& path,
                                                            const fdt::Fdt& fdt) {
    return Over(TextInput::Open(path), fdt);
  }
  static absl::StatusOr<std::unique_ptr<RecordReader>> Over(absl::StatusOr<TextInput> input,
                                                            const fdt::Fdt& fdt);

  // False at the end of the file.
  absl::StatusOr<bool> Next();

  // Normalized, and valid until Next. The caller may change it.
  fdt::Record& record() { return builder_.record(); }
  std::optional<uint32_t> isn() const { return builder_.isn(); }

  // Where the current record starts, and an error there.
  uint64_t line() const { return is_json_ ? input_.LineAt() : rows_.line(); }
  absl::Status Error(const std::string& message) const;
  const TextInput& input() const { return input_; }

 private:
  RecordReader(TextInput input, const fdt::Fdt& fdt);

  absl::Status Begin();
  absl::StatusOr<bool> Advance() { return is_json_ ? objects_.Next() : rows_.Next(); }
  absl::Status Fill();
  void Survey();

  TextInput input_;
  RecordBuilder builder_;
  JsonParser json_{builder_};
  JsonObjects objects_{input_, [this](std::string_view key) {
                         return builder_.Find(key) != RecordBuilder::kUnknown;
                       }};
  CsvRows rows_{input_};
  CsvColumns columns_{builder_, json_};
  bool is_json_ = false;
  bool surveyed_ = false;
};

}  // namespace adamini::api
