// How a utility words a failure and passes it on.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "fdt/response.h"

namespace adamini::tools {

// Strings, characters and integers, joined. Debian's absl::StrCat takes no std::string_view.
template <typename... Parts>
std::string Text(const Parts&... parts) {
  std::string text;
  const auto append = [&text]<typename Part>(const Part& part) {
    if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

template <typename... Parts>
absl::Status Failure(const Parts&... parts) {
  return absl::InvalidArgumentError(Text(parts...));
}

// `status`, with "<place>: " before its message if it is a failure.
inline absl::Status Within(std::string_view place, const absl::Status& status) {
  return status.ok() ? status : Failure(place, ": ", std::string(status.message()));
}

// The `name` of each row of a table, for a message that says what would be accepted.
template <typename Rows>
std::string NamesOf(const Rows& rows) {
  std::string names;
  for (const auto& row : rows) names += Text(names.empty() ? "" : ", ", row.name);
  return names;
}

}  // namespace adamini::tools

#define ADAMINI_PASTE_(a, b) a##b
#define ADAMINI_ASSIGN_OR_FAIL_(line, target, expression)                                 \
  auto ADAMINI_PASTE_(result_, line) = (expression);                                      \
  if (!ADAMINI_PASTE_(result_, line).ok()) return ADAMINI_PASTE_(result_, line).status(); \
  target = *std::move(ADAMINI_PASTE_(result_, line))

// Gives `target` the value of an absl::StatusOr, or returns its failure.
#define ASSIGN_OR_FAIL(target, expression) ADAMINI_ASSIGN_OR_FAIL_(__LINE__, target, expression)
