#include "tools/utilities/sequential/container_writer.h"

#include <limits>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/sequential/descriptor_word.h"

namespace adamini::tools {

absl::Status ContainerWriter::Begin(const ContainerFormat& format) {
  const DataSet& set = data_set();
  if (set.format != RecordFormat::kVb || set.block_words == false) {
    return Failure(set.Label(), ": this file is always RECFM=VB with BDWs; state only BLKSIZE");
  }
  if (set.block_size < container::kLastBlockSize) {
    return Failure(set.Label(), ": BLKSIZE must be at least ", container::kLastBlockSize);
  }
  std::string header = Text(container::kMagic, format.tag);
  header.resize(container::kMagic.size() + container::kTagSize, ' ');
  AppendBigEndian(header, format.version, 2);
  AppendBigEndian(header, set.block_size, 2);
  return WriteBlock(header).status();
}

absl::Status ContainerWriter::Write(std::string_view record) {
  if (record.size() > std::numeric_limits<uint32_t>::max()) {
    return Failure(data_set().Label(), ": a record of ", record.size(), " bytes exceeds 4 GB");
  }
  std::string length;
  AppendBigEndian(length, record.size(), container::kLengthSize);
  ++records_;
  RETURN_IF_FAILED(Stream(length));
  RETURN_IF_FAILED(Stream(record));
  return Stream(length);
}

absl::Status ContainerWriter::Stream(std::string_view bytes) {
  const size_t payload_size = data_set().block_size - container::kOverhead;
  stream_length_ += bytes.size();
  while (pending_.size() + bytes.size() >= payload_size) {
    const size_t room = payload_size - pending_.size();
    pending_ += bytes.substr(0, room);
    bytes.remove_prefix(room);
    RETURN_IF_FAILED(WritePending());
  }
  pending_ += bytes;
  return {};
}

absl::Status ContainerWriter::WritePending() {
  ASSIGN_OR_FAIL(const uint64_t checksum, WriteBlock(pending_));
  checksums_ += checksum;
  pending_.clear();
  return {};
}

absl::StatusOr<uint64_t> ContainerWriter::WriteBlock(std::string_view payload) {
  const uint64_t checksum = container::Checksum(payload, blocks_++);
  std::string block;
  AppendDescriptorWord(block, payload.size() + container::kOverhead);
  AppendDescriptorWord(block, payload.size() + container::kOverhead - kDescriptorWord);
  block += payload;
  AppendBigEndian(block, checksum, container::kChecksumSize);
  RETURN_IF_FAILED(Append(block));
  return checksum;
}

absl::Status ContainerWriter::AppendEnding() {
  if (!pending_.empty()) RETURN_IF_FAILED(WritePending());
  std::string trailer(container::kEndMagic);
  for (const uint64_t number : {stream_length_, records_, checksums_}) {
    AppendBigEndian(trailer, number, sizeof number);
  }
  return WriteBlock(trailer).status();
}

}  // namespace adamini::tools
