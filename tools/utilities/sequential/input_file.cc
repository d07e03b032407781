#include "tools/utilities/sequential/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

// The buffer grows by this much at a time, so a false length costs no more than the file holds.
constexpr size_t kReadSize = size_t{128} * 1024;

}  // namespace

InputFile::~InputFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

absl::Status InputFile::Open() {
  descriptor_ = open(data_set_.path.c_str(), O_RDONLY | O_CLOEXEC);
  struct stat status {};
  if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) return SystemFailure();
  if (S_ISDIR(status.st_mode)) return Failure(data_set_.Label(), " is a directory, not a file");
  regular_ = S_ISREG(status.st_mode);
  size_ = regular_ ? status.st_size : 0;
  return {};
}

absl::StatusOr<std::string_view> InputFile::Peek(size_t size) {
  while (buffer_.size() - start_ < size) {
    buffer_.erase(0, std::exchange(start_, 0));
    const size_t held = buffer_.size();
    buffer_.resize(held + kReadSize);
    const ssize_t got = read(descriptor_, buffer_.data() + held, kReadSize);
    buffer_.resize(held + std::max<ssize_t>(got, 0));
    if (got < 0 && errno != EINTR) return SystemFailure();
    if (got == 0) break;
  }
  return std::string_view(buffer_).substr(start_, size);
}

void InputFile::Skip(size_t size) {
  start_ += size;
  offset_ += size;
}

absl::Status InputFile::ReadAt(uint64_t offset, size_t size, std::string& bytes) const {
  bytes.resize(size);
  for (size_t done = 0; done < size;) {
    const ssize_t got =
        pread(descriptor_, bytes.data() + done, size - done, static_cast<off_t>(offset + done));
    if (got < 0 && errno != EINTR) return SystemFailure();
    if (got == 0) return Failure(data_set_.Label(), " became shorter while it was read");
    if (got > 0) done += got;
  }
  return {};
}

absl::Status InputFile::SystemFailure() const {
  const char* reason = std::strerror(errno);
  return Failure("cannot read ", data_set_.Label(), ": ", reason);
}

}  // namespace adamini::tools
