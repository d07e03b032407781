#include "storage/disk_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <utility>

#include "storage/error.h"

namespace adamini::storage {

DiskFile::DiskFile(std::string path, Mode mode) : path_(std::move(path)) {
  const int flags = mode == Mode::kRead ? O_RDONLY : O_RDWR | (mode == Mode::kCreate ? O_CREAT : 0);
  descriptor_ = open(path_.c_str(), flags | O_CLOEXEC, 0666);
  if (descriptor_ < 0) ThrowIoError("open", path_, errno);
}

DiskFile& DiskFile::operator=(DiskFile&& other) noexcept {
  std::swap(path_, other.path_);
  std::swap(descriptor_, other.descriptor_);
  std::swap(map_, other.map_);
  return *this;
}

DiskFile::~DiskFile() {
  Unmap();
  if (is_open()) close(descriptor_);
}

DiskFile DiskFile::Temporary() {
  const char* folder = std::getenv("TMPDIR");
  DiskFile file;
  file.path_ = std::string(folder != nullptr && *folder != 0 ? folder : "/tmp") + "/adamini-XXXXXX";
  file.descriptor_ = mkostemp(file.path_.data(), O_CLOEXEC);
  if (!file.is_open()) ThrowIoError("create", file.path_, errno);
  return file;
}

bool DiskFile::Exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

void DiskFile::SyncDirectory(const std::string& path) {
  const DiskFile directory(path, Mode::kRead);
  if (fsync(directory.descriptor_) != 0) ThrowIoError("sync", path, errno);
}

uint64_t DiskFile::Size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) ThrowIoError("examine", path_, errno);
  return status.st_size;
}

void DiskFile::Read(uint64_t offset, std::span<char> out) const {
  while (!out.empty()) {
    const ssize_t done = pread(descriptor_, out.data(), out.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done < 0) ThrowIoError("read", path_, errno);
    if (done == 0) ThrowDamaged(path_, "it is truncated");
    out = out.subspan(done);
    offset += done;
  }
}

void DiskFile::Write(uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t done =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) ThrowIoError("write", path_, done < 0 ? errno : ENOSPC);
    bytes.remove_prefix(done);
    offset += done;
  }
}

void DiskFile::Resize(uint64_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) ThrowIoError("resize", path_, errno);
}

void DiskFile::Allocate(uint64_t size) {
  int code = EINTR;
  while (code == EINTR) code = posix_fallocate(descriptor_, 0, static_cast<off_t>(size));
  if (code != 0) ThrowIoError("extend", path_, code);
}

void DiskFile::Sync() {
  if (fdatasync(descriptor_) != 0) ThrowIoError("sync", path_, errno);
}

void DiskFile::Unlink() {
  if (unlink(path_.c_str()) != 0) ThrowIoError("remove", path_, errno);
}

bool DiskFile::TryLock(bool exclusive) {
  if (flock(descriptor_, (exclusive ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) return true;
  if (errno != EWOULDBLOCK) ThrowIoError("lock", path_, errno);
  return false;
}

char* DiskFile::Map(uint64_t size, bool writable) {
  Unmap();
  const int protection = PROT_READ | (writable ? PROT_WRITE : 0);
  void* map = mmap(nullptr, size, protection, MAP_SHARED, descriptor_, 0);
  if (map == MAP_FAILED) ThrowIoError("map", path_, errno);
  map_ = {static_cast<char*>(map), size};
  return map_.data();
}

void DiskFile::Unmap() {
  if (!map_.empty()) munmap(map_.data(), map_.size());
  map_ = {};
}

}  // namespace adamini::storage
