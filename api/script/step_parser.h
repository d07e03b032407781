#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "api/script/script.h"

namespace adamini::script {

// The words of a statement: blanks outside quotes separate them, and `#` starts a comment.
std::vector<std::string_view> SplitWords(std::string_view statement);

// One statement other than `case`, `only` and `parameters`. It may span lines.
absl::StatusOr<Step> ParseStep(std::string_view statement);

// Whether a word can stand for a call without `call cmd=`.
bool IsCommandCode(std::string_view word);

// A word for a message: in quotes, cut short, with control characters escaped.
std::string Cite(std::string_view word);

}  // namespace adamini::script
