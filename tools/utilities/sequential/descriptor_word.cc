#include "tools/utilities/sequential/descriptor_word.h"

#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/sequential/data_set.h"

namespace adamini::tools {
namespace {

// On tape a BDW with this bit set holds the length in its other 31 bits.
constexpr uint32_t kLargeBlock = 0x80000000;
// The largest block that z/OS writes to tape.
constexpr uint32_t kMaxLargeBlockSize = 256 * 1024;

// Whether RDWs lead from the start of `bytes` to their end or, unless `exactly`, past it.
bool RecordsFill(std::string_view bytes, bool exactly) {
  while (bytes.size() >= kDescriptorWord) {
    const std::optional<RecordWord> word = ParseRecordWord(bytes);
    if (!word) return false;
    if (word->length > bytes.size()) return !exactly;
    bytes.remove_prefix(word->length);
  }
  return bytes.empty() || !exactly;
}

// Only the first block is judged, so that a file that is damaged or cut further on is still
// read as blocked, and its fault is named, instead of each block being taken for a record.
bool BeginsWithBlock(std::string_view sample) {
  const std::optional<uint32_t> length = ParseBlockWord(sample);
  if (!length || sample.size() < 2 * kDescriptorWord) return false;
  return RecordsFill(sample.substr(kDescriptorWord, *length - kDescriptorWord),
                     *length <= sample.size());
}

}  // namespace

std::optional<RecordWord> ParseRecordWord(std::string_view bytes) {
  RecordScanner scanner(bytes);
  const auto length = static_cast<uint32_t>(scanner.Number(2));
  const uint64_t segment = scanner.Number(1);
  if (scanner.Number(1) != 0 || !scanner.ok()) return std::nullopt;
  if (length < kDescriptorWord || length > kMaxBlockSize) return std::nullopt;
  if (segment > static_cast<uint8_t>(Segment::kMiddle)) return std::nullopt;
  return RecordWord{length, static_cast<Segment>(segment)};
}

std::optional<uint32_t> ParseBlockWord(std::string_view bytes) {
  const auto word = static_cast<uint32_t>(RecordScanner(bytes).Number(kDescriptorWord));
  const bool large = (word & kLargeBlock) != 0;
  if (!large && (word & 0xFFFF) != 0) return std::nullopt;
  const uint32_t length = large ? word & ~kLargeBlock : word >> 16;
  if (length < 2 * kDescriptorWord) return std::nullopt;
  if (length > (large ? kMaxLargeBlockSize : kMaxBlockSize)) return std::nullopt;
  return length;
}

void AppendDescriptorWord(std::string& out, size_t length, Segment segment) {
  AppendBigEndian(out, length, 2);
  out += static_cast<char>(segment);
  out += '\0';
}

Framing DetectFraming(std::string_view sample, bool whole) {
  if (BeginsWithBlock(sample)) return Framing::kBlockWords;
  return RecordsFill(sample, whole) ? Framing::kRecordWords : Framing::kNone;
}

}  // namespace adamini::tools
