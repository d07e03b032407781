// A rule that makes chosen calls fail, and its notation.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "nucleus/call.h"

namespace adamini::api {

// A condition of 0 matches every call.
struct FaultRule {
  static constexpr uint32_t kAlways = UINT32_MAX;

  std::string text;
  uint32_t response = 0;
  uint32_t subcode = 0;
  nucleus::CommandCode command{};
  uint32_t dbid = 0;
  uint32_t file = 0;
  uint32_t isn = 0;
  uint32_t nth = 1;    // the first matching call that fails
  uint32_t times = 1;  // how many do

  // A file or ISN that the command does not use, being left over in the block, does not match.
  // `reached` is 0 before the call, and then each record that it comes to.
  bool Matches(const nucleus::Call& call, nucleus::Isn reached) const;
  // The response, with its explanation in the call.
  fdt::Response Inject(const nucleus::Call& call) const;
};

// "response=9,command=ET,nth=2; response=145,file=11"
absl::StatusOr<std::vector<FaultRule>> ParseFaultRules(std::string_view text);

// ADAMINI_FAULTS.
absl::StatusOr<std::vector<FaultRule>> FaultRulesOfEnvironment();

// From two characters in any letter case.
absl::StatusOr<nucleus::CommandCode> ParseCommandCode(std::string_view text);

}  // namespace adamini::api
