// The four bytes in front of a variable-length record (RDW) or block (BDW): a two-byte length that
// counts them too, a byte that says which segment of a spanned record follows, and a zero.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace adamini::tools {

enum class Segment : uint8_t { kWhole, kFirst, kLast, kMiddle };

struct RecordWord {
  uint32_t length = 0;
  Segment segment = Segment::kWhole;
};

// Nothing if `bytes` do not begin with such a word.
std::optional<RecordWord> ParseRecordWord(std::string_view bytes);
std::optional<uint32_t> ParseBlockWord(std::string_view bytes);

void AppendDescriptorWord(std::string& out, size_t length, Segment segment = Segment::kWhole);

enum class Framing : uint8_t { kNone, kRecordWords, kBlockWords };

// Tells from the start of a file which words it has. `whole` says that the file ends there too.
Framing DetectFraming(std::string_view sample, bool whole);

}  // namespace adamini::tools
