// The envelope of adamini's own sequential formats: unloads, saves, log copies. It is a
// variable-blocked file with one record to a block, and all integers are big-endian.
//
//   block    BDW, RDW, payload, XXH3 of the payload seeded with the block's number (8)
//   first    "ADAMINI1", the format's tag (8), its version (2), the block size (2)
//   middle   the stream, cut into blocks of that size; only the last may be shorter
//   last     "ADAMEND1", the stream's length (8), its record count (8), the sum of the
//            middle blocks' checksums (8)
//   stream   for each record: its length (4), its bytes, its length again for reading backward
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace adamini::tools {

struct ContainerFormat {
  std::string_view tag;     // up to 8 capitals, such as "UNLOAD"
  uint16_t version = 1;     // the one that is written; all up to it are read
  std::string_view origin;  // for messages: "the output of ADAULD or ADACMP COMPRESS"
};

namespace container {

inline constexpr std::string_view kMagic = "ADAMINI1";
inline constexpr std::string_view kEndMagic = "ADAMEND1";
inline constexpr size_t kTagSize = 8;
inline constexpr size_t kLengthSize = 4;
inline constexpr size_t kChecksumSize = 8;
inline constexpr size_t kWordsSize = 8;  // BDW and RDW
inline constexpr size_t kOverhead = kWordsSize + kChecksumSize;
inline constexpr size_t kFirstBlockSize = kOverhead + 20;
inline constexpr size_t kLastBlockSize = kOverhead + 32;

uint64_t Checksum(std::string_view payload, uint64_t block_number);

}  // namespace container

// The tag of the container that begins with `start`, or "" if it is none.
std::string_view ContainerTag(std::string_view start);

// "in adamini's own UNLOAD format", or "" if `start` does not begin a container.
std::string DescribeContainer(std::string_view start);

}  // namespace adamini::tools
