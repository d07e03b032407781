#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <stdexcept>
#include <string_view>

namespace adamini::testing {

enum class Edge { kEnd, kStart };

// Memory between two pages that cannot be touched, and right against one of them.
class Guarded {
 public:
  // `access` is PROT_NONE, PROT_READ or both that and PROT_WRITE. Blanks follow `content`.
  Guarded(std::string_view content, size_t size, int access, Edge edge) {
    const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
    const size_t inner = (size + page - 1) / page * page;
    mapped_ = inner + 2 * page;
    base_ =
        static_cast<char*>(mmap(nullptr, mapped_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    if (base_ == MAP_FAILED) throw std::runtime_error("cannot map guard pages");
    data_ = base_ + page + (edge == Edge::kEnd ? inner - size : 0);
    mprotect(base_ + page, inner, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < size; ++i) data_[i] = i < content.size() ? content[i] : ' ';
    mprotect(base_ + page, inner, access);
  }
  ~Guarded() { munmap(base_, mapped_); }
  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;

  char* data() const { return data_; }

 private:
  char* base_;
  char* data_;
  size_t mapped_;
};

}  // namespace adamini::testing
