// The header that the protection log and its numbered copies share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "storage/disk_file.h"

namespace adamini::storage {

// The version of the database directory: LMDB file, protection log and numbered logs.
inline constexpr uint32_t kFormatVersion = 1;

// Throws unless this program reads that version.
void CheckFormatVersion(uint32_t version, const std::string& path);

struct LogFileHeader {
  // Entries start here, so that writing one never touches the header's sector.
  static constexpr uint64_t kSize = 4096;

  uint64_t identity = 0;  // of the database
  uint32_t number = 0;    // of a numbered log; 0 for the protection log itself
  uint64_t cycle = 0;     // protection log: the database has been flushed at least this often
  uint64_t capacity = 0;  // protection log: the file is at least this long

  void Write(DiskFile& file) const;
  // Throws if the file is no log, is damaged or is of a later version.
  static LogFileHeader Read(const DiskFile& file);
};

// "<directory>/plog.0007".
std::string NumberedLogPath(const std::string& directory, uint32_t number);

// Makes a numbered log hold its first `kept` bytes of entries followed by `entries`, on disk.
void ExtendNumberedLog(const std::string& directory, const LogFileHeader& header, uint64_t kept,
                       std::string_view entries);

}  // namespace adamini::storage
