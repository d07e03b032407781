// The file ISN, which ADAULD writes and ADALOD reads. A record holds big-endian words, and the
// first tells how to read them:
//
//   00000000  single ISNs follow
//   FFFFFFFF  pairs of a first and a last ISN follow
//   other     all words are ISNs of 31 bits; one with the top bit set ends a range that the word
//             before it began
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/sequential/record_writer.h"

namespace adamini::tools {

absl::StatusOr<std::vector<NumberRange>> ParseIsnRecord(std::string_view record);

class IsnWriter {
 public:
  // `output` may be null, and then nothing is written.
  explicit IsnWriter(RecordWriter* output) : output_(output) {}

  absl::Status Add(uint32_t isn);
  absl::Status Flush();

 private:
  RecordWriter* output_;
  std::string words_;
};

}  // namespace adamini::tools
