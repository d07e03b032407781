// A Natural data definition module (DDM), as a listing or a SYSTRANS export gives it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/notation/notation.h"
#include "fdt/notation/text.h"

namespace adamini::fdt {

// A line below "SOURCE FIELD(S)".
struct DdmSource {
  std::string name;
  uint16_t from = 0;  // 0: the whole field
  uint16_t to = 0;
};

// Letters are in upper case; a blank is an empty column.
struct DdmRow {
  int line = 0;
  char type = ' ';  // column T
  uint8_t level = 0;
  FieldName short_name;
  std::string name;
  char format = ' ';    // Natural's letter
  uint32_t length = 0;  // for N and P, the digits before the point
  uint8_t decimals = 0;
  char suppression = ' ';  // column S
  char descriptor = ' ';   // column D
  bool dynamic = false;
  FieldOptions options;  // from OPTIONS= and from a remark that is a list of them
  bool in_sources = false;
  std::vector<DdmSource> sources;
};

struct Ddm {
  std::string name;
  uint32_t file = 0;
  std::vector<DdmRow> rows;
};

bool IsDdmListing(std::span<const text::Line> lines);
absl::StatusOr<std::vector<Ddm>> ReadDdmListing(std::span<const text::Line> lines);

bool IsSystrans(std::span<const text::Line> lines);
absl::StatusOr<std::vector<Ddm>> ReadSystrans(std::span<const text::Line> lines);

// What both notations have besides rows.
void ReadDdmRemark(std::string_view remark, DdmRow& row);
// A comment, or an attribute of the last row such as HD=, DY or OPTIONS=.
absl::Status ReadDdmAnnotation(std::string_view line, Ddm& ddm);
// Refuses more rows than a definition can need.
absl::Status AddDdmRow(DdmRow row, Ddm& ddm);

// The FDT that Natural would expect behind the DDM.
absl::StatusOr<ParsedDefinition> DefinitionOfDdm(const Ddm& ddm);

}  // namespace adamini::fdt
