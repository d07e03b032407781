// Where a user's transaction begins and ends, for those who see only the calls.
#pragma once

#include <algorithm>
#include <string_view>

namespace adamini::api {

inline bool TakesHold(std::string_view command) {
  constexpr std::string_view kCommands[] = {"A1", "A4", "E1", "E4", "HI", "L4",
                                            "L5", "L6", "N1", "N2", "S4"};
  return std::ranges::count(kCommands, command) > 0;
}

// With option S, ET and BT end only a subtransaction.
inline bool EndsTransaction(std::string_view command, char option1) {
  return command == "CL" || ((command == "ET" || command == "BT") && option1 != 'S');
}

}  // namespace adamini::api
