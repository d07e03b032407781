#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/sequential/data_set.h"
#include "tools/utilities/sequential/descriptor_word.h"
#include "tools/utilities/sequential/input_file.h"

namespace adamini::tools {

// The records of a data set and those concatenated to it, without their framing.
//
//   while (reader.Next()) Use(reader.record());
//   RETURN_IF_FAILED(reader.status());
class RecordReader {
 public:
  // Each part has been through CompleteAttributes.
  explicit RecordReader(std::vector<DataSet> parts) : parts_(std::move(parts)) {}

  // False at the end and after a failure.
  bool Next();
  const absl::Status& status() const { return status_; }

  std::string_view record() const { return record_; }  // lasts until the next call of Next
  uint64_t count() const { return count_; }            // of records so far, in all parts
  // "EBAND (path), record 7", counted within the part.
  std::string Place() const;
  // Whether a part looked as if it had RDWs, although its RECFM has none.
  bool suspects_record_words() const { return suspects_record_words_; }

 private:
  absl::Status OpenPart();
  // These return false at the end of the part.
  absl::StatusOr<bool> ReadRecord();
  absl::StatusOr<bool> ReadUnframed();
  absl::StatusOr<bool> ReadPrefixed();
  absl::StatusOr<bool> ReadVariable();
  absl::StatusOr<Segment> ReadSegment();
  absl::Status EnterBlock();
  absl::Status TakeRecord(size_t prefix, size_t length);
  absl::Status Misframed(std::string_view finding, std::string_view cure) const;

  std::vector<DataSet> parts_;
  size_t next_part_ = 0;
  std::optional<InputFile> file_;
  Framing framing_ = Framing::kNone;
  bool suspects_record_words_ = false;
  uint32_t left_in_block_ = 0;
  std::string spanned_;
  std::string_view record_;
  uint64_t count_ = 0;
  uint64_t count_before_part_ = 0;
  absl::Status status_;
};

}  // namespace adamini::tools
