// What `adamini bench` runs: the options, and what it found out about the file.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "tools/bench/command.h"

namespace adamini::tools::bench {

inline constexpr unsigned kDbid = 1;
inline constexpr uint16_t kRecordBufferSize = 32767;

enum class Work { kByIsn, kPhysical, kLogical, kFind, kUpdate, kAdd };
inline constexpr std::array<std::string_view, 6> kWorkNames = {"L1", "L2", "L3", "S1", "A1", "N1"};

// A unique field within a record buffer, which every add must fill anew.
struct UniqueField {
  size_t offset = 0;
  size_t length = 0;
  char format = 'A';
};

struct Plan {
  bool Has(Work work) const { return weights[static_cast<size_t>(work)] > 0; }
  Command Prepare(CommandSpec spec) const;
  // Gives the password and the cipher code anew, because Adabas blanks them.
  int Call(Command& command, uint32_t isn = 0) const;

  unsigned file = 0;
  unsigned users = 1;
  double seconds = 5;
  std::array<unsigned, kWorkNames.size()> weights{};
  std::string password;
  std::string cipher_code;

  // Survey chooses those that are empty.
  std::string read_format;
  std::string descriptor;

  uint32_t lowest_isn = 0;
  uint32_t highest_isn = 0;
  std::string search;
  std::vector<std::string> search_values;
  std::string update_format;
  std::string add_format;
  std::vector<std::string> add_records;
  std::vector<UniqueField> unique_fields;
};

// Completes the plan from the file's definition and a sample of its records. Changes nothing.
absl::Status Survey(Plan& plan);

}  // namespace adamini::tools::bench
