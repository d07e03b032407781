// Runs a piece of a test in a process of its own, which may crash or be killed.
#pragma once

#include <sys/mman.h>
#include <sys/types.h>

#include <functional>
#include <new>

namespace adamini::crash {

// The child exits with what `body` returns. SIGALRM ends one that hangs.
pid_t StartChild(const std::function<int()>& body);

// The exit status, or 128 plus the signal that ended the child.
int AwaitChild(pid_t child);

// A value that parent and children all see.
template <typename T>
class Shared {
 public:
  Shared()
      : value_(new (mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
                         0)) T()) {}
  ~Shared() { munmap(value_, sizeof(T)); }
  Shared(const Shared&) = delete;
  Shared& operator=(const Shared&) = delete;

  T& operator*() const { return *value_; }
  T* operator->() const { return value_; }

 private:
  T* value_;
};

}  // namespace adamini::crash
