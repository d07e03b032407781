// All that defines a file: its FDT and the settings that ADAFDU or ADALOD take.
#pragma once

#include <cstdint>
#include <string>

#include "fdt/definition/fdt.h"

namespace adamini::fdt {

inline constexpr uint32_t kHighestIsn = 0xFFFFFFFE;

struct FileOptions {
  bool operator==(const FileOptions&) const = default;

  std::string name;
  uint32_t min_isn = 1;
  uint32_t max_isn = 0;  // as stated, for reports: the address converter grows past it
  bool reuse_isn = false;
  bool reuse_space = true;
  bool program_refresh = false;
  bool user_isn = false;
  bool extended_counts = false;  // MUPEX
  bool spanned = false;          // records may be five times as long
  uint8_t data_padding = 5;      // percent of a block that adds leave free
  uint8_t system_values = 1;     // SYFMAX
  uint8_t access_level = 0;      // 0 to 15; 0 needs no password
  uint8_t update_level = 0;
  FieldName adam_key;
};

struct FileDefinition {
  Fdt fdt;
  FileOptions options;
};

}  // namespace adamini::fdt
