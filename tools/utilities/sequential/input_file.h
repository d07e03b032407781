#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "tools/utilities/sequential/data_set.h"

namespace adamini::tools {

// The bytes of one data set: from the front, which also works on a pipe, or at any offset.
class InputFile {
 public:
  explicit InputFile(DataSet data_set) : data_set_(std::move(data_set)) {}
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  absl::Status Open();

  // The next `size` bytes, or all that are left. The view lasts until the next Peek.
  absl::StatusOr<std::string_view> Peek(size_t size);
  // Moves past bytes that Peek has shown.
  void Skip(size_t size);

  // Exactly `size` bytes at `offset`. Only for a regular file.
  absl::Status ReadAt(uint64_t offset, size_t size, std::string& bytes) const;

  const DataSet& data_set() const { return data_set_; }
  uint64_t offset() const { return offset_; }
  bool regular() const { return regular_; }
  uint64_t size() const { return size_; }  // of a regular file

 private:
  absl::Status SystemFailure() const;

  DataSet data_set_;
  int descriptor_ = -1;
  bool regular_ = false;
  uint64_t size_ = 0;
  uint64_t offset_ = 0;
  std::string buffer_;
  size_t start_ = 0;  // where offset_ is in buffer_
};

}  // namespace adamini::tools
