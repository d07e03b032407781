// What ADAREP knows about a database, in one form for both its listings.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "nucleus/utility/administration.h"
#include "tools/utilities/frame/statement.h"

namespace adamini::tools {

struct Fact {
  std::string_view key;  // as in JSON: "top_isn"
  std::variant<uint64_t, bool, std::string> value;
};
using Facts = std::vector<Fact>;

struct FileFacts {
  Facts summary;
  Facts options;
  Facts space;
  std::vector<Facts> fields;
  std::vector<Facts> descriptors;
};

struct DatabaseFacts {
  Facts general;
  Facts space;
  std::vector<FileFacts> files;
  std::vector<Facts> checkpoints;
};

// Those that ADAREP's parameters select.
absl::StatusOr<DatabaseFacts> GatherFacts(nucleus::Administration& admin,
                                          const Statement& statement);

}  // namespace adamini::tools
