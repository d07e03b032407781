#include "tools/utilities/unload/isn_file.h"

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {
namespace {

constexpr size_t kWord = 4;
constexpr uint64_t kSingles = 0;
constexpr uint64_t kPairs = 0xFFFFFFFF;
constexpr uint64_t kEndsRange = 0x80000000;

}  // namespace

absl::StatusOr<std::vector<NumberRange>> ParseIsnRecord(std::string_view record) {
  if (record.size() % kWord != 0) {
    return Failure("it has ", record.size(), " bytes, but each ISN has 4, high-order byte first");
  }
  const uint64_t form = BigEndian(record.substr(0, kWord));
  const bool marked = !record.empty() && (form == kSingles || form == kPairs);
  RecordScanner scanner(record.substr(marked ? kWord : 0));
  std::vector<NumberRange> ranges;
  while (!scanner.rest().empty()) {
    const uint64_t word = scanner.Number(kWord);
    if (word == 0) continue;  // fixed-length records are filled with zeros
    if (marked || (word & kEndsRange) == 0) {
      ranges.push_back({word, form == kPairs ? scanner.Number(kWord) : word});
    } else if (!ranges.empty() && ranges.back().first == ranges.back().last) {
      ranges.back().last = word & ~kEndsRange;
    } else {
      return Failure("a range ends that has no beginning");
    }
    if (ranges.back().last < ranges.back().first) {
      return Failure("the range from ISN ", ranges.back().first, " has no end above it");
    }
  }
  return ranges;
}

absl::Status IsnWriter::Add(uint32_t isn) {
  if (output_ == nullptr) return {};
  const bool needs_mark = (isn & kEndsRange) != 0;
  const bool has_mark = !words_.empty() && BigEndian(words_.substr(0, kWord)) == kSingles;
  if (words_.size() + kWord > output_->capacity() || (needs_mark && !has_mark)) {
    RETURN_IF_FAILED(Flush());
    if (needs_mark) AppendBigEndian(words_, kSingles, kWord);
  }
  AppendBigEndian(words_, isn, kWord);
  return {};
}

absl::Status IsnWriter::Flush() {
  return words_.empty() ? absl::OkStatus() : output_->Write(std::exchange(words_, ""));
}

}  // namespace adamini::tools
