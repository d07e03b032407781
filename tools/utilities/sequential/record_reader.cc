#include "tools/utilities/sequential/record_reader.h"

#include <cstring>

#include "absl/strings/escaping.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/container.h"

namespace adamini::tools {
namespace {

// Holds the largest block and the start of the next.
constexpr size_t kSampleSize = size_t{2} * kMaxBlockSize;

constexpr std::string_view kCutShort =
    "The file was cut short, or has another RECFM or LRECL than stated; transfer it again in "
    "binary, or correct the DD statement";
constexpr std::string_view kNoWords =
    "A plain binary transfer drops the RDWs and a text transfer ruins them: transfer the file in "
    "binary after `quote SITE RDW`. If it has fixed-length records or length prefixes, state RECFM";
constexpr std::string_view kWrongBlocks =
    "The file is damaged, or has RDWs but no BDWs; in that case state BDW=NO";

std::string Hex(std::string_view bytes) { return absl::BytesToHexString(std::string(bytes)); }

}  // namespace

bool RecordReader::Next() {
  while (status_.ok()) {
    if (file_) {
      const absl::StatusOr<bool> read = ReadRecord();
      status_ = read.status();
      if (!read.ok()) break;
      if (*read) {
        ++count_;
        return true;
      }
    }
    if (next_part_ == parts_.size()) break;
    status_ = OpenPart();
  }
  return false;
}

std::string RecordReader::Place() const {
  return Text(file_->data_set().Label(), ", record ", count_ - count_before_part_);
}

absl::Status RecordReader::OpenPart() {
  const DataSet& part = parts_[next_part_++];
  count_before_part_ = count_;
  RETURN_IF_FAILED(file_.emplace(part).Open());
  ASSIGN_OR_FAIL(const std::string_view sample, file_->Peek(kSampleSize));
  if (const std::string content = DescribeContainer(sample); !content.empty()) {
    return Failure(part.Label(), " is ", content, ", but plain records are expected here");
  }
  framing_ = DetectFraming(sample, sample.size() < kSampleSize);
  if (!IsVariable(part.format) && part.format != RecordFormat::kU) {
    suspects_record_words_ |= !sample.empty() && framing_ != Framing::kNone;
    framing_ = Framing::kNone;
    return {};
  }
  if (framing_ == Framing::kNone && IsVariable(part.format)) framing_ = Framing::kRecordWords;
  if (part.block_words == true) framing_ = Framing::kBlockWords;
  if (part.block_words == false && framing_ == Framing::kBlockWords) {
    framing_ = Framing::kRecordWords;
  }
  return {};
}

absl::StatusOr<bool> RecordReader::ReadRecord() {
  ASSIGN_OR_FAIL(const std::string_view next, file_->Peek(1));
  if (next.empty() && left_in_block_ == 0) return false;
  if (framing_ != Framing::kNone) return ReadVariable();
  return PrefixOf(file_->data_set().format).size > 0 ? ReadPrefixed() : ReadUnframed();
}

absl::StatusOr<bool> RecordReader::ReadUnframed() {
  const DataSet& part = file_->data_set();
  size_t length = part.record_length;
  if (part.format == RecordFormat::kU) {  // its last block may be short
    ASSIGN_OR_FAIL(const std::string_view block, file_->Peek(length));
    length = block.size();
  }
  RETURN_IF_FAILED(TakeRecord(0, length));
  return true;
}

absl::StatusOr<bool> RecordReader::ReadPrefixed() {
  const LengthPrefix prefix = PrefixOf(file_->data_set().format);
  ASSIGN_OR_FAIL(const std::string_view bytes, file_->Peek(prefix.size));
  if (bytes.size() < prefix.size) return Misframed("the file ends inside a length", kCutShort);
  uint16_t narrow = 0;
  uint32_t wide = 0;
  std::memcpy(prefix.size == sizeof narrow ? static_cast<void*>(&narrow) : &wide, bytes.data(),
              prefix.size);
  const size_t length = size_t{narrow} + wide + (prefix.inclusive ? 0 : prefix.size);
  if (length < prefix.size) {
    return Misframed(Text("the length ", length, " cannot include itself"), kCutShort);
  }
  RETURN_IF_FAILED(TakeRecord(prefix.size, length));
  return true;
}

absl::StatusOr<bool> RecordReader::ReadVariable() {
  ASSIGN_OR_FAIL(Segment segment, ReadSegment());
  if (segment == Segment::kWhole) return true;
  if (segment != Segment::kFirst) {
    return Misframed("a spanned record lacks its first segment", kCutShort);
  }
  spanned_ = record_;
  while (segment != Segment::kLast) {
    ASSIGN_OR_FAIL(segment, ReadSegment());
    if (segment == Segment::kWhole || segment == Segment::kFirst) {
      return Misframed("a spanned record lacks its last segment", kCutShort);
    }
    spanned_ += record_;
  }
  record_ = spanned_;
  return true;
}

absl::StatusOr<Segment> RecordReader::ReadSegment() {
  const DataSet& part = file_->data_set();
  const bool blocked = framing_ == Framing::kBlockWords;
  if (blocked && left_in_block_ == 0) RETURN_IF_FAILED(EnterBlock());
  ASSIGN_OR_FAIL(const std::string_view bytes, file_->Peek(kDescriptorWord));
  if (bytes.size() < kDescriptorWord) return Misframed("the file ends too early", kCutShort);
  const std::optional<RecordWord> word = ParseRecordWord(bytes);
  if (!word) return Misframed(Hex(bytes) + " is not an RDW", blocked ? kWrongBlocks : kNoWords);
  if (blocked && word->length > left_in_block_) {
    return Misframed("the record runs past the end of its block", kWrongBlocks);
  }
  const bool limited = part.format == RecordFormat::kV || part.format == RecordFormat::kVb;
  if (limited && word->length > part.record_length) {
    return Misframed(Text("its length ", word->length, " exceeds LRECL=", part.record_length),
                     "Correct LRECL and BLKSIZE, or leave them out");
  }
  if (blocked) left_in_block_ -= word->length;
  RETURN_IF_FAILED(TakeRecord(kDescriptorWord, word->length));
  return word->segment;
}

absl::Status RecordReader::EnterBlock() {
  ASSIGN_OR_FAIL(const std::string_view bytes, file_->Peek(kDescriptorWord));
  if (bytes.size() < kDescriptorWord) return Misframed("the file ends too early", kCutShort);
  const std::optional<uint32_t> length = ParseBlockWord(bytes);
  if (!length) return Misframed(Hex(bytes) + " is not a BDW", kWrongBlocks);
  const DataSet& part = file_->data_set();
  if (*length > part.block_size && *length <= kMaxBlockSize && IsVariable(part.format)) {
    return Misframed(Text("a block of ", *length, " bytes exceeds BLKSIZE=", part.block_size),
                     "Correct RECFM and BLKSIZE, or leave them out");
  }
  file_->Skip(kDescriptorWord);
  left_in_block_ = *length - kDescriptorWord;
  return {};
}

absl::Status RecordReader::TakeRecord(size_t prefix, size_t length) {
  uint64_t left = file_->size() - file_->offset();
  if (!file_->regular() || length <= left) {
    ASSIGN_OR_FAIL(record_, file_->Peek(length));
    left = record_.size();
  }
  if (left < length) {
    return Misframed(Text("the record needs ", length, " bytes, but only ", left, " are left"),
                     kCutShort);
  }
  record_.remove_prefix(prefix);
  file_->Skip(length);
  return {};
}

absl::Status RecordReader::Misframed(std::string_view finding, std::string_view cure) const {
  const DataSet& part = file_->data_set();
  return Failure(part.Label(), ", record ", count_ - count_before_part_ + 1, " at byte ",
                 file_->offset(), ", read as RECFM=", NameOf(part.format), ": ", finding, ". ",
                 suspects_record_words_ ? "The file seems to have RDWs; state RECFM=VB" : cure);
}

}  // namespace adamini::tools
