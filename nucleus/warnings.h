// What works in a test and hurts in production.
#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::nucleus {

enum class Warning { kOpenTransaction, kManyHolds, kManyCommandIds, kFormatChanged, kOwnThread };

// Thread-safe.
class Warnings {
 public:
  // A user is warned of when it goes past these. A mainframe's defaults are far lower.
  static constexpr size_t kManyHolds = 10'000;
  static constexpr size_t kManyCommandIds = 1'000;

  explicit Warnings(bool print) : print_(print) {}

  // The first of each kind goes to standard error.
  void Add(Warning kind, std::string_view text);
  // The first hundred since the last Clear().
  std::vector<std::string> List() const;
  void Clear();

 private:
  const bool print_;
  mutable std::mutex mutex_;
  std::vector<std::string> texts_;
  uint32_t printed_kinds_ = 0;
};

}  // namespace adamini::nucleus
