// The value of an option as a number within limits.
#pragma once

#include <charconv>
#include <string>
#include <type_traits>

#include "absl/status/status.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "tools/cli/subcommand.h"

namespace adamini::tools {

// Leaves `*number` as it is if the option was not given.
template <typename Number>
absl::Status ReadNumber(const Arguments& arguments, const std::string& option,
                        std::type_identity_t<Number> lowest, std::type_identity_t<Number> highest,
                        Number* number) {
  if (!arguments.Has(option)) return {};
  const std::string text = arguments.Value(option);
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), *number);
  if (error == std::errc() && *end == '\0' && *number >= lowest && *number <= highest) return {};
  return absl::InvalidArgumentError(absl::StrCat(option, ": found '", absl::CHexEscape(text),
                                                 "', expected a number from ", lowest, " to ",
                                                 highest));
}

}  // namespace adamini::tools
