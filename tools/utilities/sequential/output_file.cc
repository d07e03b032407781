#include "tools/utilities/sequential/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "storage/store.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

// Enough to make the cost of a system call vanish beside that of the copy.
constexpr size_t kBufferSize = size_t{256} * 1024;

std::string FolderOf(const std::string& path) { return std::filesystem::path(path).parent_path(); }

// In the target's folder, since a rename cannot leave the file system.
std::string TemporaryName(const std::string& target, std::string_view state) {
  constexpr size_t kLongestStem = 200;  // leaves room for the rest within NAME_MAX
  const std::string name = std::filesystem::path(target).filename();
  const std::string stem =
      name.size() <= kLongestStem ? name : Text(std::hash<std::string>()(name));
  return Text(FolderOf(target), "/", stem, ".", getpid(), ".", state);
}

bool SyncFolder(const std::string& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return errno == EACCES;  // a drop folder can be written but not read
  const bool synced = fsync(descriptor) == 0 || errno == EINVAL;
  close(descriptor);
  return synced;
}

}  // namespace

std::string ResolvedPath(const std::string& path) {
  std::error_code error;
  const auto resolved =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? path : resolved.string();
}

bool IsStream(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

absl::Status OutputFile::Open(bool executable) {
  if (IsStream(data_set_.path)) {
    descriptor_ = open(data_set_.path.c_str(), O_WRONLY | O_CLOEXEC);
    return descriptor_ < 0 ? SystemFailure("open") : absl::OkStatus();
  }
  target_ = ResolvedPath(data_set_.path);
  struct stat old {};
  const bool replaces = stat(target_.c_str(), &old) == 0;
  if (replaces && storage::Store::IsDatabase(FolderOf(target_))) {
    return Failure(data_set_.Label(),
                   " would replace a file in a database directory; write it elsewhere");
  }
  if (replaces && access(target_.c_str(), W_OK) != 0) return SystemFailure("replace");
  const mode_t mode = (replaces ? old.st_mode & 0666 : 0666) | (executable ? 0111 : 0);
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(FolderOf(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (descriptor_ >= 0) return {};
  }
  const std::string name = TemporaryName(target_, "partial");
  descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
  if (descriptor_ < 0) return SystemFailure("create");
  temporary_ = name;
  return {};
}

absl::Status OutputFile::Append(std::string_view bytes) {
  buffer_ += bytes;
  return buffer_.size() < kBufferSize ? absl::OkStatus() : Flush();
}

absl::Status OutputFile::Flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) return SystemFailure("write");
    if (written > 0) rest.remove_prefix(written);
  }
  buffer_.clear();
  return {};
}

absl::Status OutputFile::Complete() {
  if (complete_) return {};
  RETURN_IF_FAILED(AppendEnding());
  RETURN_IF_FAILED(Flush());
  if (!target_.empty()) {
    if (fsync(descriptor_) != 0) return SystemFailure("write");
    const std::string name = TemporaryName(target_, "pending");
    const std::string self = Text("/proc/self/fd/", descriptor_);
    unlink(name.c_str());  // in a container every run may have the same process ID
    const int result = temporary_.empty() ? linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(),
                                                   AT_SYMLINK_FOLLOW)
                                          : rename(temporary_.c_str(), name.c_str());
    if (result != 0) return SystemFailure("create");
    temporary_ = name;
    if (!SyncFolder(FolderOf(name))) return SystemFailure("sync the folder of");
  }
  complete_ = true;
  return {};
}

std::string OutputFile::Abandon() { return complete_ ? std::exchange(temporary_, "") : ""; }

absl::Status OutputFile::Publish() {
  RETURN_IF_FAILED(Complete());
  if (target_.empty()) return {};
  if (rename(temporary_.c_str(), target_.c_str()) != 0) return SystemFailure("create");
  temporary_.clear();
  const std::string folder = FolderOf(std::exchange(target_, ""));
  return SyncFolder(folder) ? absl::OkStatus() : SystemFailure("sync the folder of");
}

absl::Status OutputFile::SystemFailure(std::string_view action) const {
  const char* reason = std::strerror(errno);
  return Failure("cannot ", action, " ", data_set_.Label(), ": ", reason);
}

}  // namespace adamini::tools
