// ADASEL's conditions.
//
//   condition  = term {OR term}
//   term       = factor {AND factor}
//   factor     = "(" condition ")" | field CHANGES | item comparison
//   comparison = operator value | "=" range {OR "=" range | BUT NOT range}
//   range      = value [THRU value]
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/audit/item.h"
#include "tools/utilities/audit/tokens.h"

namespace adamini::tools {

// Of parentheses, and of IF within IF: far more than anyone writes, and far less than the stack.
inline constexpr int kMaxNesting = 64;

struct Condition {
  enum class Kind : uint8_t { kAll, kAny, kChanges, kCompare };
  // The values that are above (or at) `low`, and below (or at) `high`; either may be missing.
  struct Range {
    std::optional<std::string> low;
    std::optional<std::string> high;
    bool open = false;  // the ends are outside
    bool excludes = false;
  };

  // An item with several values meets a comparison if one of them does; SQL null meets none.
  bool Holds(const Event& event) const;

  Kind kind = Kind::kAll;
  std::vector<Condition> parts;
  Item item;
  std::vector<Range> ranges;  // the last one that has the value decides
};

// `fdt` is null where the events have no record.
absl::StatusOr<Condition> ParseCondition(Tokens& tokens, const fdt::Fdt* fdt);

}  // namespace adamini::tools
