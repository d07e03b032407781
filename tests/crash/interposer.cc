#include "tests/crash/interposer.h"

#include <fcntl.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <filesystem>
#include <optional>

namespace adamini::crash {
namespace {

struct Watch {
  std::string prefix;
  IoHandler handler;
};

// Set and cleared while no other thread makes calls.
const Watch* watch = nullptr;

std::optional<std::string> WatchedName(int descriptor) {
  if (watch == nullptr) return std::nullopt;
  char path[PATH_MAX];
  const ssize_t size =
      readlink(("/proc/self/fd/" + std::to_string(descriptor)).c_str(), path, sizeof path);
  const std::string_view found(path, std::max<ssize_t>(size, 0));
  if (!found.starts_with(watch->prefix)) return std::nullopt;
  return std::string(found.substr(watch->prefix.size()));
}

int PerformOn(int descriptor, const Io& io) {
  long result = 0;
  if (io.kind == Io::kResize) {
    result = syscall(SYS_ftruncate, descriptor, io.offset);
  } else if (io.kind == Io::kAllocate) {
    result = syscall(SYS_fallocate, descriptor, 0, off_t{0}, io.offset);
  } else if (io.kind != Io::kSync) {
    result = syscall(SYS_pwrite64, descriptor, io.bytes.data(), io.bytes.size(), io.offset);
  }
  return result < 0 ? errno : 0;
}

// As a system call answers: the bytes written, or -1 with errno set.
ssize_t Handle(int descriptor, Io io) {
  if (io.kind == Io::kWrite && (fcntl(descriptor, F_GETFL) & O_DSYNC) != 0)
    io.kind = Io::kSyncedWrite;
  const int error = watch->handler(io, [&](const Io& done) { return PerformOn(descriptor, done); });
  if (error == 0) return static_cast<ssize_t>(io.bytes.size());
  errno = error;
  return -1;
}

int Sync(long system_call, int descriptor) {
  const auto name = WatchedName(descriptor);
  return static_cast<int>(name ? Handle(descriptor, {Io::kSync, *name})
                               : syscall(system_call, descriptor));
}

}  // namespace

Interposer::Interposer(const std::string& directory, IoHandler handler) {
  watch = new Watch{std::filesystem::canonical(directory).string() + "/", std::move(handler)};
}

Interposer::~Interposer() {
  delete watch;
  watch = nullptr;
}

// C linkage makes these the very functions that libc declares, whatever the namespace.
// NOLINTBEGIN(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" {
#pragma GCC visibility push(default)

ssize_t pwrite(int descriptor, const void* data, size_t size, off_t offset) {
  const auto name = WatchedName(descriptor);
  if (!name) return syscall(SYS_pwrite64, descriptor, data, size, offset);
  return Handle(
      descriptor,
      {Io::kWrite, *name, static_cast<uint64_t>(offset), {static_cast<const char*>(data), size}});
}

ssize_t pwrite64(int descriptor, const void* data, size_t size, off64_t offset) {
  return pwrite(descriptor, data, size, offset);
}

ssize_t writev(int descriptor, const iovec* parts, int count) {
  const auto name = WatchedName(descriptor);
  if (!name) return syscall(SYS_writev, descriptor, parts, count);
  Io io{Io::kWrite, *name, static_cast<uint64_t>(lseek(descriptor, 0, SEEK_CUR))};
  for (int i = 0; i < count; ++i)
    io.bytes.append(static_cast<const char*>(parts[i].iov_base), parts[i].iov_len);
  const ssize_t written = Handle(descriptor, std::move(io));
  if (written > 0) lseek(descriptor, written, SEEK_CUR);
  return written;
}

int fdatasync(int descriptor) { return Sync(SYS_fdatasync, descriptor); }
int fsync(int descriptor) { return Sync(SYS_fsync, descriptor); }

int ftruncate(int descriptor, off_t size) noexcept {
  const auto name = WatchedName(descriptor);
  return static_cast<int>(
      name ? Handle(descriptor, {Io::kResize, *name, static_cast<uint64_t>(size)})
           : syscall(SYS_ftruncate, descriptor, size));
}

int posix_fallocate(int descriptor, off_t offset, off_t size) {
  const auto name = WatchedName(descriptor);
  const long result =
      name ? Handle(descriptor, {Io::kAllocate, *name, static_cast<uint64_t>(offset + size)})
           : syscall(SYS_fallocate, descriptor, 0, offset, size);
  return result < 0 ? errno : 0;
}

#pragma GCC visibility pop
}
// NOLINTEND(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)

}  // namespace adamini::crash
