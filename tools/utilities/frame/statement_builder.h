#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/card_items.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/frame/syntax.h"

namespace adamini::tools {

// Checks the items of one function against its keywords.
absl::StatusOr<Statement> BuildStatement(const FunctionSyntax& function,
                                         const std::vector<CardItem>& items);

// The function's keyword of that name, or one that every function takes; else null.
const Keyword* FindKeyword(const FunctionSyntax& function, std::string_view name);

// The function's own keywords, for help and messages: "FILE=, NAME=, NOFDT".
std::string DescribeKeywords(const FunctionSyntax& function);

}  // namespace adamini::tools
