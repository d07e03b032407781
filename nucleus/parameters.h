// The nucleus parameters, under their Adabas names and ours.
#pragma once

#include <cstdint>
#include <string_view>

#include "absl/status/status.h"
#include "storage/store_options.h"

namespace adamini::nucleus {

// A limit of 0 is no limit.
struct Parameters {
  uint64_t transaction_limit = 0;     // TT, in seconds
  uint64_t idle_limit_access = 0;     // TNAA
  uint64_t idle_limit_et = 0;         // TNAE
  uint64_t idle_limit_exclusive = 0;  // TNAX
  uint64_t user_holds = 0;            // NISNHQ
  uint64_t all_holds = 0;             // NH
  uint64_t users = 0;                 // NU
  uint64_t command_ids = 0;           // NQCID
  uint64_t event_log_bytes = 65536;   // INFOBUFFERSIZE; 0 is no event log
  bool open_required = false;         // OPEN_REQUIRED, OPENRQ
  bool truncation = false;            // TRUNCATION
  bool mainframe = false;             // DIALECT
  bool warnings = true;               // WARNINGS
  bool strict = false;                // STRICT: what would be a warning fails
  storage::StoreOptions store;        // LBP, LP, MAPSIZE, SYNC, PLOG

  // Applies a list such as "TT=60,SYNC=OFF". Names and words take any letter case.
  absl::Status Apply(std::string_view text);
};

}  // namespace adamini::nucleus
