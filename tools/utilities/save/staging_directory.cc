#include "tools/utilities/save/staging_directory.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "storage/error.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

constexpr std::string_view kStagingPrefix = "adamini-staging-";

// A descriptor that holds the directory's lock, or -1.
int Lock(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0) return descriptor;
  close(descriptor);
  return -1;
}

// An empty one may be so new that its run has not locked it yet.
void RemoveAbandoned(const std::string& parent) {
  std::error_code ignored;
  for (const auto& item : std::filesystem::directory_iterator(parent, ignored)) {
    if (!item.path().filename().string().starts_with(kStagingPrefix)) continue;
    if (std::filesystem::is_empty(item.path(), ignored)) continue;
    const int lock = Lock(item.path());
    if (lock < 0) continue;
    std::filesystem::remove_all(item.path(), ignored);
    close(lock);
  }
}

}  // namespace

StagingDirectory::StagingDirectory(const std::string& parent)
    : path_(Text(parent, "/", kStagingPrefix, "XXXXXX")) {
  RemoveAbandoned(parent);
  if (mkdtemp(path_.data()) == nullptr) storage::ThrowIoError("make a directory in", parent, errno);
  lock_ = Lock(path_);
}

StagingDirectory::~StagingDirectory() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  if (lock_ >= 0) close(lock_);
}

}  // namespace adamini::tools
