// The locale and attributes of a collation descriptor.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace adamini::fdt {

// What is not stated is left to the locale.
struct Collation {
  std::string locale;
  std::optional<int> strength;  // 0 primary to 3 quaternary, 15 identical, as ICU counts
  std::optional<int> upper_first;
  std::optional<int> shifted;
  std::optional<int> case_level;
  std::optional<int> french;
  std::optional<int> normalization;
};

// Reads DerivedField::collation, such as "'de@collation=phonebook',PRIMARY".
absl::StatusOr<Collation> ParseCollation(std::string_view attributes);

}  // namespace adamini::fdt
