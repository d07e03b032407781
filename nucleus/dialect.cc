#include "nucleus/dialect.h"

namespace adamini::nucleus {

using fdt::Rsp;

constinit const Dialect kOpenSystems = {
    .duplicate_value = {Rsp::kDuplicateValue},
    .reserved_value = {Rsp::kDuplicateValue},
    .deadlock = {Rsp::kBackedOut, 1, {'D', 'L'}},
    .upgrade_deadlock = {Rsp::kBackedOut, 1, {'D', 'L'}},
    .held_by_other = {Rsp::kHeldByOther},
    .isn_held_by_other = {Rsp::kHeldByOther},
    .hold_queue_full = {Rsp::kHeldByOther, UINT16_MAX, {'\xFF', '\xFF'}},
    .etid_in_use = {Rsp::kUnavailable, 8},
    .unknown_option = {},
    .bad_option = {Rsp::kInvalidCommand},
    .user_data_cut = {Rsp::kWarning},
    .multifetch_turn = {},
    .l9_option_i = {},
    .c5_option_r = {},
    .search_finds_suppressed_null = false,
    .periodic_read_logical = true,
    .lowest_isn_from_l9 = false,
    .s8_releases_operands = true,
    .sort_keys = 4,
    .max_c5_data = 2000,
    .max_descriptor_value = 0,
    .searches = {},
    .buffers = {},
    .formats = {},
    .extended_formats = {},
};

constinit const Dialect kMainframe = {
    .duplicate_value = {Rsp::kDuplicateValueMainframe, 1},
    .reserved_value = {Rsp::kDuplicateValueMainframe, 2},
    .deadlock = {Rsp::kHeldByOther, 9},
    .upgrade_deadlock = {Rsp::kHeldByOther, 8},
    .held_by_other = {Rsp::kHeldByOther, 2},
    .isn_held_by_other = {Rsp::kHeldByOther, 0},
    .hold_queue_full = {Rsp::kHeldByOther, 1},
    .etid_in_use = {Rsp::kBackedOut, 64},
    .unknown_option = {Rsp::kInvalidOption, 1},
    .bad_option = {Rsp::kInvalidOption, 1},
    .user_data_cut = {},
    .multifetch_turn = {Rsp::kCommandIdMisused, 9},
    .l9_option_i = {Rsp::kNotImplemented},
    .c5_option_r = {Rsp::kInvalidOption, 2},
    .search_finds_suppressed_null = true,
    .periodic_read_logical = false,
    .lowest_isn_from_l9 = true,
    .s8_releases_operands = false,
    .sort_keys = 3,
    .max_c5_data = 2048,
    .max_descriptor_value = 253,
    .searches = {.range_comparators = false},
    .buffers = {.silent_truncation = true,
                .empty_range_gives_null = true,
                .packed_plus_f = true,
                .narrow_binary = true,
                .strict_no_conversion = true},
    .formats = {.max_count = 191, .long_fields_only = true, .nested_open_ranges = false},
    .extended_formats = {.long_fields_only = true,
                         .nested_open_ranges = false,
                         .two_byte_counts = true},
};

}  // namespace adamini::nucleus
