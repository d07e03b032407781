#include "nucleus/warnings.h"

#include <cstdio>

namespace adamini::nucleus {
namespace {

constexpr size_t kKept = 100;

}  // namespace

void Warnings::Add(Warning kind, std::string_view text) {
  const std::lock_guard lock(mutex_);
  if (texts_.size() < kKept) texts_.emplace_back(text);
  const uint32_t bit = 1U << static_cast<int>(kind);
  if (!print_ || (printed_kinds_ & bit) != 0) return;
  printed_kinds_ |= bit;
  std::fprintf(stderr, "adamini: warning: %.*s\n", static_cast<int>(text.size()), text.data());
}

std::vector<std::string> Warnings::List() const {
  const std::lock_guard lock(mutex_);
  return texts_;
}

void Warnings::Clear() {
  const std::lock_guard lock(mutex_);
  texts_.clear();
}

}  // namespace adamini::nucleus
