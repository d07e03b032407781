#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "tools/utilities/sequential/container.h"
#include "tools/utilities/sequential/input_file.h"

namespace adamini::tools {

enum class Direction : uint8_t { kForward, kBackward };

// The records of one container, in either direction. No record is given out before the checksums
// of its blocks have been checked.
//
//   while (reader->Next()) Use(reader->record());
//   RETURN_IF_FAILED(reader->status());
class ContainerReader {
 public:
  // Refuses another format, a newer version and a file whose end is missing.
  static absl::StatusOr<std::unique_ptr<ContainerReader>> Open(const DataSet& data_set,
                                                               const ContainerFormat& format);

  // Goes to the start, or to the end in order to read backward. Open leaves it at the start.
  void Rewind(Direction direction = Direction::kForward);
  // False at the end and after a failure.
  bool Next();
  const absl::Status& status() const { return status_; }
  std::string_view record() const { return record_; }  // lasts until the next call of Next

  // For a record whose checksums hold but whose content makes no sense.
  absl::Status Damaged(std::string_view finding) const;

  const DataSet& data_set() const { return file_.data_set(); }
  uint16_t version() const { return version_; }
  uint64_t record_count() const { return record_count_; }

 private:
  explicit ContainerReader(const DataSet& data_set) : file_(data_set) {}

  absl::Status ReadFirstBlock(const ContainerFormat& format);
  absl::Status ReadLastBlock();
  absl::StatusOr<uint64_t> ReadBlock(uint64_t number, uint64_t offset, size_t size);
  absl::Status LoadStreamBlock(uint64_t index);
  absl::Status ReadStream(uint64_t position, size_t size, std::string& bytes);
  absl::Status ReadRecord();
  absl::Status CheckTotals() const;
  uint64_t stream_blocks() const { return (stream_length_ + payload_size_ - 1) / payload_size_; }

  InputFile file_;
  uint16_t version_ = 0;
  size_t payload_size_ = 0;
  uint64_t stream_length_ = 0;
  uint64_t record_count_ = 0;
  uint64_t checksums_ = 0;

  std::string block_;
  std::string_view payload_;
  uint64_t loaded_ = UINT64_MAX;  // the index of the stream block in block_
  uint64_t loaded_checksum_ = 0;

  Direction direction_ = Direction::kForward;
  uint64_t position_ = 0;
  uint64_t blocks_summed_ = 0;  // in this pass, from its starting end
  uint64_t sum_ = 0;
  uint64_t records_read_ = 0;
  std::string framed_;
  std::string_view record_;
  absl::Status status_;
};

}  // namespace adamini::tools
