#include "tools/utilities/sequential/record_writer.h"

#include <algorithm>
#include <limits>

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {

size_t RecordWriter::capacity() const {
  const DataSet& set = data_set();
  if (const LengthPrefix prefix = PrefixOf(set.format); prefix.size > 0) {
    return (size_t{1} << (8 * prefix.size)) - 1 - (prefix.inclusive ? prefix.size : 0);
  }
  if (set.format == RecordFormat::kVbs) return std::numeric_limits<size_t>::max();
  if (IsFixed(set.format)) return set.record_length;
  if (IsVariable(set.format)) return set.record_length - kDescriptorWord;
  return std::min(set.record_length, kMaxBlockSize - 2 * kDescriptorWord);
}

absl::Status RecordWriter::Write(std::string_view record) {
  const DataSet& set = data_set();
  if (record.size() > capacity()) {
    return Failure(set.Label(), ": a record of ", record.size(),
                   " bytes does not fit; RECFM=", NameOf(set.format), " holds ", capacity(),
                   " here. Raise LRECL and BLKSIZE, or state RECFM=VBS, which has no limit");
  }
  if (PrefixOf(set.format).size > 0) return WritePrefixed(record);
  if (set.format == RecordFormat::kVbs) return WriteSpanned(record);
  if (!IsFixed(set.format)) return WriteSegment(record, Segment::kWhole);
  RETURN_IF_FAILED(Append(record));
  return Append(std::string(set.record_length - record.size(), '\0'));
}

absl::Status RecordWriter::WritePrefixed(std::string_view record) {
  const LengthPrefix prefix = PrefixOf(data_set().format);
  const auto wide = static_cast<uint32_t>(record.size() + (prefix.inclusive ? prefix.size : 0));
  const auto narrow = static_cast<uint16_t>(wide);
  const void* length = prefix.size == sizeof narrow ? static_cast<const void*>(&narrow) : &wide;
  RETURN_IF_FAILED(Append({static_cast<const char*>(length), prefix.size}));
  return Append(record);
}

absl::Status RecordWriter::WriteSpanned(std::string_view record) {
  const size_t most = data_set().block_size - 2 * kDescriptorWord;
  if (record.size() <= most) return WriteSegment(record, Segment::kWhole);
  for (Segment segment = Segment::kFirst; record.size() > most; segment = Segment::kMiddle) {
    RETURN_IF_FAILED(WriteSegment(record.substr(0, most), segment));
    record.remove_prefix(most);
  }
  return WriteSegment(record, Segment::kLast);
}

absl::Status RecordWriter::WriteSegment(std::string_view data, Segment segment) {
  const DataSet& set = data_set();
  const bool shares_block = set.format == RecordFormat::kVb || set.format == RecordFormat::kVbs;
  if (!shares_block || block_.size() + data.size() + 2 * kDescriptorWord > set.block_size) {
    RETURN_IF_FAILED(EndBlock());
  }
  AppendDescriptorWord(block_, data.size() + kDescriptorWord, segment);
  block_ += data;
  return {};
}

absl::Status RecordWriter::EndBlock() {
  if (block_.empty()) return {};
  if (data_set().block_words == true) {
    std::string word;
    AppendDescriptorWord(word, block_.size() + kDescriptorWord);
    RETURN_IF_FAILED(Append(word));
  }
  RETURN_IF_FAILED(Append(block_));
  block_.clear();
  return {};
}

}  // namespace adamini::tools
