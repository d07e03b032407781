#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace adamini::fdt {

// Copies of byte strings that stay where they are until Clear, also when the arena is moved.
class Arena {
 public:
  std::string_view Keep(std::string_view bytes);
  // Keeps the memory, unless a large object made it large.
  void Clear();

 private:
  std::vector<std::vector<char>> chunks_;  // none ever grows past its capacity
  size_t current_ = 0;
};

}  // namespace adamini::fdt
