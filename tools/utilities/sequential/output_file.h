#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "tools/utilities/sequential/data_set.h"

namespace adamini::tools {

// A file that appears under its name only when it is complete. Until then it has no name at
// all, where the file system allows that, so even a killed process leaves nothing behind.
// A device or a pipe is written directly.
class OutputFile {
 public:
  explicit OutputFile(DataSet data_set) : data_set_(std::move(data_set)) {}
  virtual ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  absl::Status Open(bool executable = false);
  absl::Status Append(std::string_view bytes);
  // Writes what is left, and makes the file last as "<name>.<process>.pending". After this only a
  // rename is missing.
  absl::Status Complete();
  // Completes the file if that has not been done, and gives it its name.
  absl::Status Publish();
  // Leaves a complete file that did not get its name where it is. Returns that path, or nothing.
  std::string Abandon();

  const DataSet& data_set() const { return data_set_; }

 protected:
  // Appends what a format keeps back until the end.
  virtual absl::Status AppendEnding() { return {}; }

 private:
  absl::Status Flush();
  absl::Status SystemFailure(std::string_view action) const;

  DataSet data_set_;
  std::string target_;     // the path with links resolved; empty when written directly
  std::string temporary_;  // the name that the file has for now, if any
  std::string buffer_;
  int descriptor_ = -1;
  bool complete_ = false;
};

// `path` made absolute with its links resolved, whether or not the file exists.
std::string ResolvedPath(const std::string& path);

// Whether `path` is a device, a pipe or the like, which is written in place.
bool IsStream(const std::string& path);

}  // namespace adamini::tools
