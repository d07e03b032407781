#include "tools/utilities/sequential/container_reader.h"

#include <algorithm>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/sequential/descriptor_word.h"

namespace adamini::tools {
namespace {

using container::kFirstBlockSize;
using container::kLastBlockSize;
using container::kLengthSize;
using container::kOverhead;

absl::Status CutShort(const DataSet& data_set) {
  return Failure(
      data_set.Label(),
      " is incomplete: its end mark is missing or misplaced. It was cut short, joined to "
      "another file or transferred as text; copy it again in binary, or write it anew");
}

absl::Status Foreign(const DataSet& data_set, const ContainerFormat& format) {
  return Failure(
      data_set.Label(), " is not ", format.origin,
      " as adamini writes it. The vendor's unloads, compressed files, saves and logs "
      "are proprietary and cannot be read: decompress the data at the source (ADACMP "
      "DECOMPRESS or adadcu), and give those plain records to `adamini adacmp COMPRESS`");
}

}  // namespace

absl::StatusOr<std::unique_ptr<ContainerReader>> ContainerReader::Open(
    const DataSet& data_set, const ContainerFormat& format) {
  std::unique_ptr<ContainerReader> reader(new ContainerReader(data_set));
  RETURN_IF_FAILED(reader->file_.Open());
  if (!reader->file_.regular()) {
    return Failure(data_set.Label(), " must be a regular file, because its end is checked first");
  }
  RETURN_IF_FAILED(reader->ReadFirstBlock(format));
  RETURN_IF_FAILED(reader->ReadLastBlock());
  return reader;
}

absl::Status ContainerReader::ReadFirstBlock(const ContainerFormat& format) {
  if (file_.size() == 0) return Failure(data_set().Label(), " is empty; expected ", format.origin);
  std::string start;
  RETURN_IF_FAILED(file_.ReadAt(0, std::min<uint64_t>(file_.size(), kFirstBlockSize), start));
  if (ContainerTag(start).empty()) return Foreign(data_set(), format);
  if (file_.size() < kFirstBlockSize + kLastBlockSize) return CutShort(data_set());
  RETURN_IF_FAILED(ReadBlock(0, 0, kFirstBlockSize).status());
  if (ContainerTag(start) != format.tag) {
    return Failure(data_set().Label(), " is ", DescribeContainer(start), "; expected ",
                   format.origin);
  }
  RecordScanner scanner(payload_.substr(container::kMagic.size() + container::kTagSize));
  version_ = scanner.Number(2);
  const uint64_t block_size = scanner.Number(2);
  if (version_ > format.version) {
    return Failure(data_set().Label(), " has format version ", version_,
                   ", and this adamini reads up to ", format.version, "; use a newer adamini");
  }
  if (block_size < kLastBlockSize) return Damaged("its block size is too small");
  payload_size_ = block_size - kOverhead;
  return {};
}

absl::Status ContainerReader::ReadLastBlock() {
  const uint64_t offset = file_.size() - kLastBlockSize;
  RETURN_IF_FAILED(file_.ReadAt(offset, kLastBlockSize, block_));
  RecordScanner scanner(std::string_view(block_).substr(container::kWordsSize));
  if (scanner.Bytes(container::kEndMagic.size()) != container::kEndMagic) {
    return CutShort(data_set());
  }
  stream_length_ = scanner.Number(8);
  record_count_ = scanner.Number(8);
  checksums_ = scanner.Number(8);
  if (stream_length_ > offset ||
      kFirstBlockSize + stream_length_ + stream_blocks() * kOverhead != offset) {
    return CutShort(data_set());
  }
  return ReadBlock(stream_blocks() + 1, offset, kLastBlockSize).status();
}

absl::StatusOr<uint64_t> ContainerReader::ReadBlock(uint64_t number, uint64_t offset, size_t size) {
  loaded_ = UINT64_MAX;
  RETURN_IF_FAILED(file_.ReadAt(offset, size, block_));
  std::string words;
  AppendDescriptorWord(words, size);
  AppendDescriptorWord(words, size - kDescriptorWord);
  RecordScanner scanner(block_);
  const bool framed = scanner.Bytes(words.size()) == words;
  payload_ = scanner.Bytes(size - kOverhead);
  const uint64_t checksum = scanner.Number(container::kChecksumSize);
  if (framed && checksum == container::Checksum(payload_, number)) return checksum;
  return Damaged(Text("the block at byte ", offset, " fails its checksum"));
}

absl::Status ContainerReader::LoadStreamBlock(uint64_t index) {
  if (index == loaded_) return {};
  const size_t size = std::min<uint64_t>(payload_size_, stream_length_ - index * payload_size_);
  const uint64_t offset = kFirstBlockSize + index * (payload_size_ + kOverhead);
  ASSIGN_OR_FAIL(loaded_checksum_, ReadBlock(index + 1, offset, size + kOverhead));
  loaded_ = index;
  return {};
}

// Blocks are visited in the direction of reading, so that each enters the sum exactly once.
absl::Status ContainerReader::ReadStream(uint64_t position, size_t size, std::string& bytes) {
  const bool forward = direction_ == Direction::kForward;
  bytes.resize(size);
  const uint64_t first = position / payload_size_;
  const uint64_t last = (position + size - 1) / payload_size_;
  for (uint64_t step = 0; step <= last - first; ++step) {
    const uint64_t index = forward ? first + step : last - step;
    RETURN_IF_FAILED(LoadStreamBlock(index));
    if ((forward ? index : stream_blocks() - 1 - index) == blocks_summed_) {
      sum_ += loaded_checksum_;
      ++blocks_summed_;
    }
    const uint64_t from = std::max(position, index * payload_size_);
    payload_.copy(bytes.data() + (from - position), position + size - from,
                  from - index * payload_size_);
  }
  return {};
}

absl::Status ContainerReader::ReadRecord() {
  const bool forward = direction_ == Direction::kForward;
  const uint64_t left = forward ? stream_length_ - position_ : position_;
  if (left < 2 * kLengthSize) return Damaged("it ends inside a record");
  RETURN_IF_FAILED(ReadStream(forward ? position_ : position_ - kLengthSize, kLengthSize, framed_));
  const uint64_t size = BigEndian(framed_) + 2 * kLengthSize;
  if (size > left) return Damaged("it ends inside a record");
  RETURN_IF_FAILED(ReadStream(forward ? position_ : position_ - size, size, framed_));
  position_ = forward ? position_ + size : position_ - size;
  if (framed_.compare(0, kLengthSize, framed_, size - kLengthSize) != 0) {
    return Damaged("the two lengths of a record differ");
  }
  record_ = std::string_view(framed_).substr(kLengthSize, size - 2 * kLengthSize);
  ++records_read_;
  return {};
}

void ContainerReader::Rewind(Direction direction) {
  direction_ = direction;
  position_ = direction == Direction::kForward ? 0 : stream_length_;
  blocks_summed_ = 0;
  sum_ = 0;
  records_read_ = 0;
}

bool ContainerReader::Next() {
  if (!status_.ok()) return false;
  const bool at_end = position_ == (direction_ == Direction::kForward ? stream_length_ : 0);
  status_ = at_end ? CheckTotals() : ReadRecord();
  return !at_end && status_.ok();
}

absl::Status ContainerReader::CheckTotals() const {
  if (sum_ != checksums_) return Damaged("it holds blocks of another file");
  if (records_read_ == record_count_) return {};
  return Damaged(Text("it has ", records_read_, " records, and its end mark says ", record_count_));
}

absl::Status ContainerReader::Damaged(std::string_view finding) const {
  return Failure(data_set().Label(), " is damaged: ", finding,
                 ". Use another copy, or write it anew");
}

}  // namespace adamini::tools
