// Every behaviour in which Adabas on Linux and Adabas on a mainframe conflict.
#pragma once

#include "fdt/format/format.h"
#include "fdt/response.h"
#include "fdt/search/search.h"

namespace adamini::nucleus {

struct Dialect {
  fdt::Response duplicate_value;
  fdt::Response reserved_value;    // given up by another user's open transaction
  fdt::Response deadlock;          // response 9 comes with a backout
  fdt::Response upgrade_deadlock;  // two users wait to upgrade one shared hold
  fdt::Response held_by_other;
  fdt::Response isn_held_by_other;  // met by N2
  fdt::Response hold_queue_full;
  fdt::Response etid_in_use;
  fdt::Response unknown_option;       // ok: ignored
  fdt::Response bad_option;           // a missing operator, or options that exclude each other
  fdt::Response user_data_cut;        // by OP; ok: silently
  fdt::Response multifetch_turn;      // of an L9; ok: it turns round
  fdt::Response l9_option_i;          // ok: ignored
  fdt::Response c5_option_r;          // ok: ignored
  bool search_finds_suppressed_null;  // a non-descriptor search ignores NU
  bool periodic_read_logical;         // L3 takes a descriptor in a PE group
  bool lowest_isn_from_l9;            // L9 returns it in the ISN lower limit
  bool s8_releases_operands;          // unless they were saved
  int sort_keys;
  size_t max_c5_data;
  size_t max_descriptor_value;  // 0: as long as keys can be
  fdt::SearchRules searches;
  fdt::BufferSettings buffers;
  fdt::FormatRules formats;
  fdt::FormatRules extended_formats;  // of a file with MUPEX
};

extern const Dialect kOpenSystems;
extern const Dialect kMainframe;

}  // namespace adamini::nucleus
