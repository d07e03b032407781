// A sequential file as a DD statement describes it, and the rules that complete the description.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace adamini::tools {

// The largest block that z/OS describes with a plain BDW, and so the largest record.
inline constexpr uint32_t kMaxBlockSize = 32760;
// The size of an RDW or a BDW.
inline constexpr uint32_t kDescriptorWord = 4;

enum class RecordFormat : uint8_t {
  kUnstated,
  kF,
  kFb,
  kV,
  kVb,
  kVbs,
  kU,
  kExclusive2,  // the open-systems length prefixes, in the machine's byte order
  kExclusive4,
  kInclusive2,
  kInclusive4,
};

struct LengthPrefix {
  uint32_t size = 0;  // 0 if the format has none
  bool inclusive = false;
};

std::string_view NameOf(RecordFormat format);
absl::StatusOr<RecordFormat> ParseRecordFormat(std::string_view name);
LengthPrefix PrefixOf(RecordFormat format);
bool IsFixed(RecordFormat format);
bool IsVariable(RecordFormat format);  // V, VB or VBS: LRECL counts the RDW

struct DataSet {
  std::string dd;  // as the user spelt it
  std::string path;
  RecordFormat format = RecordFormat::kUnstated;
  uint32_t record_length = 0;       // LRECL; 0 if not stated
  uint32_t block_size = 0;          // BLKSIZE; 0 if not stated
  std::optional<bool> block_words;  // BDW: whether the blocks' descriptor words are in the file
  std::string unit;                 // the device type, for the default block size

  // "EBAND (path)", to begin a message with.
  std::string Label() const;
};

// Reads NAME=PATH[,ATTRIBUTE=VALUE]... A path in apostrophes may hold anything.
absl::StatusOr<DataSet> ParseDdStatement(std::string_view text);

// The statement that ParseDdStatement reads back as this name and path.
std::string DdStatement(std::string_view name, std::string_view path);

// The default block size of a device type such as "3390" or "TAPE".
absl::StatusOr<uint32_t> DeviceBlockSize(std::string_view unit);

// Fills in what the statement left out (VB, `default_block_size`, an LRECL of BLKSIZE-4) and
// derives the actual block size from RECFM and LRECL.
absl::StatusOr<DataSet> CompleteAttributes(DataSet data_set, uint32_t default_block_size);

}  // namespace adamini::tools
