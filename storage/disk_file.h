// All of our own file I/O. Every failure throws storage::Error.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace adamini::storage {

class DiskFile {
 public:
  enum class Mode { kRead, kWrite, kCreate };  // kCreate keeps what an existing file holds

  DiskFile() = default;
  DiskFile(std::string path, Mode mode);
  DiskFile(DiskFile&& other) noexcept { *this = std::move(other); }
  DiskFile& operator=(DiskFile&& other) noexcept;
  ~DiskFile();

  // A new file in $TMPDIR. It has a name until Unlink().
  static DiskFile Temporary();
  static bool Exists(const std::string& path);
  static void SyncDirectory(const std::string& path);

  bool is_open() const { return descriptor_ >= 0; }
  const std::string& path() const { return path_; }
  uint64_t Size() const;

  void Read(uint64_t offset, std::span<char> out) const;
  void Write(uint64_t offset, std::string_view bytes);
  void Resize(uint64_t size);
  // Makes sure of disk space for the first `size` bytes.
  void Allocate(uint64_t size);
  void Sync();
  void Unlink();
  // False if another open file holds a conflicting lock. Closing the file unlocks it.
  bool TryLock(bool exclusive);

  // Maps the first `size` bytes, until the next Map() or Unmap().
  char* Map(uint64_t size, bool writable);
  void Unmap();

 private:
  std::string path_;
  int descriptor_ = -1;
  std::span<char> map_;
};

}  // namespace adamini::storage
