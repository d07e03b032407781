// Puts a test between the library and the disk. This program defines libc's functions for writing
// and syncing, so that both the protection log's calls and LMDB's come here.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace adamini::crash {

struct Io {
  enum Kind { kWrite, kSyncedWrite, kResize, kAllocate, kSync };

  Kind kind;
  std::string file;     // Its name within the directory.
  uint64_t offset = 0;  // For kResize and kAllocate, the size.
  std::string bytes;
};

// Carries out the operation, except that a sync does nothing. Returns 0 or an errno value.
using Perform = std::function<int(const Io&)>;

// Decides what becomes of an operation, and returns 0 or an errno value. It may shorten a write.
// Several threads may call it at once.
using IoHandler = std::function<int(Io&, const Perform&)>;

// While it exists, what is done to the files of one directory goes to the handler.
class Interposer {
 public:
  Interposer(const std::string& directory, IoHandler handler);
  ~Interposer();
  Interposer(const Interposer&) = delete;
  Interposer& operator=(const Interposer&) = delete;
};

}  // namespace adamini::crash
