#pragma once

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/card.h"
#include "tools/utilities/sequential/dd_list.h"

namespace adamini::tools {

// Reads the ADARUN cards of a run of `utility`. Only what they say of block sizes has an effect.
absl::StatusOr<BlockSizeDefaults> ParseAdarun(std::string_view utility,
                                              const std::vector<Card>& cards);

}  // namespace adamini::tools
