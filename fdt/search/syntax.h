// The search buffer as it is written, before any name is looked up.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "fdt/definition/fdt.h"
#include "fdt/response.h"

namespace adamini::fdt {

enum class Comparator : uint8_t { kNone, kEq, kNe, kGt, kGe, kLt, kLe };

// From the loosest to the tightest.
enum class Connector : uint8_t { kFirst, kY, kR, kD, kO, kN, kS };

struct SearchTerm {
  enum class Kind : uint8_t { kValue, kNullIndicator, kSavedList };

  Kind kind = Kind::kValue;
  Connector connector = Connector::kFirst;  // what stands before it
  uint32_t offset = 0;
  std::optional<uint32_t> file;  // "/n/" before it
  FieldName name;
  std::optional<uint32_t> index;
  std::optional<uint32_t> length;
  Format format = Format::kNone;
  DateTimeMask mask = DateTimeMask::kNone;
  Comparator comparator = Comparator::kNone;
  std::array<char, 4> command_id = {};
};

struct SearchLink {
  uint32_t offset = 0;
  uint32_t main_file = 0;
  FieldName main_field;
  uint32_t search_file = 0;
  FieldName search_field;
};

struct SearchSyntax {
  std::vector<SearchLink> links;
  std::vector<SearchTerm> terms;
  size_t significant = 0;  // bytes up to and including the period
};

// Gives 60, or 61 for too many terms or links.
Response ParseSearchBuffer(std::string_view text, SearchSyntax* syntax);

}  // namespace adamini::fdt
