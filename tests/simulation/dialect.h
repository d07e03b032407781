// Where the two platforms differ in what the simulation does.
#pragma once

#include <cstddef>
#include <string_view>

namespace adamini::simulation {

struct Dialect {
  std::string_view parameter;
  int duplicate;                  // The response to a unique value that is taken.
  char packed_plus;               // The sign with which a packed number is read.
  bool empty_range_gives_null;    // `1-N` of no values.
  bool finds_suppressed_null;     // In a search of a field that is no descriptor.
  bool range_ends_compare;        // A from-to may exclude its ends with GT and LT.
  bool histogram_has_lowest_isn;  // In the ISN lower limit.
  bool multifetch_turns_round;    // An L9 sequence may change its direction.
  size_t sort_keys;
  size_t longest_descriptor_value;
};

inline constexpr Dialect kLinux = {.parameter = "",
                                   .duplicate = 98,
                                   .packed_plus = 0x0C,
                                   .range_ends_compare = true,
                                   .multifetch_turns_round = true,
                                   .sort_keys = 4,
                                   .longest_descriptor_value = 1144};

inline constexpr Dialect kMainframe = {.parameter = ",DIALECT=MAINFRAME",
                                       .duplicate = 198,
                                       .packed_plus = 0x0F,
                                       .empty_range_gives_null = true,
                                       .finds_suppressed_null = true,
                                       .histogram_has_lowest_isn = true,
                                       .sort_keys = 3,
                                       .longest_descriptor_value = 253};

}  // namespace adamini::simulation
