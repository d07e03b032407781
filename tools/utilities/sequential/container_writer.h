#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "tools/utilities/sequential/container.h"
#include "tools/utilities/sequential/output_file.h"

namespace adamini::tools {

// Writes records of up to 4 GB into a container. The same records always give the same bytes.
class ContainerWriter : public OutputFile {
 public:
  // The data set has been through CompleteAttributes.
  using OutputFile::OutputFile;

  // Call it once, after Open.
  absl::Status Begin(const ContainerFormat& format);
  absl::Status Write(std::string_view record);

 protected:
  absl::Status AppendEnding() override;

 private:
  absl::Status Stream(std::string_view bytes);
  absl::Status WritePending();
  absl::StatusOr<uint64_t> WriteBlock(std::string_view payload);

  std::string pending_;  // the part of the stream that does not fill a block yet
  uint64_t blocks_ = 0;
  uint64_t stream_length_ = 0;
  uint64_t records_ = 0;
  uint64_t checksums_ = 0;
};

}  // namespace adamini::tools
