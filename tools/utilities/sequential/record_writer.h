#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "tools/utilities/sequential/descriptor_word.h"
#include "tools/utilities/sequential/output_file.h"

namespace adamini::tools {

// Frames records as a data set's RECFM asks. Short fixed-length records are filled with zeros.
// Variable and undefined ones get RDWs, and BDWs too if the data set asks for them.
class RecordWriter : public OutputFile {
 public:
  // The data set has been through CompleteAttributes.
  using OutputFile::OutputFile;

  // The most data that one record can hold.
  size_t capacity() const;
  absl::Status Write(std::string_view record);

 protected:
  absl::Status AppendEnding() override { return EndBlock(); }

 private:
  absl::Status WritePrefixed(std::string_view record);
  absl::Status WriteSpanned(std::string_view record);
  absl::Status WriteSegment(std::string_view data, Segment segment);
  absl::Status EndBlock();

  std::string block_;  // the records of the open block, without its BDW
};

}  // namespace adamini::tools
