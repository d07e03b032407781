// From a utility's cards to its statements.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/card.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/frame/syntax.h"

namespace adamini::tools {

struct Deck {
  std::vector<Statement> statements;  // one at least
  std::vector<std::string> notes;     // about comments that look like parameters
};

// A card may begin with the name of `utility`. Each function that is named begins a statement.
absl::StatusOr<Deck> ParseDeck(std::string_view utility, std::span<const FunctionSyntax> functions,
                               const std::vector<Card>& cards);

}  // namespace adamini::tools
