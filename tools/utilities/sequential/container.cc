#include "tools/utilities/sequential/container.h"

#include <xxhash.h>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"

namespace adamini::tools {

uint64_t container::Checksum(std::string_view payload, uint64_t block_number) {
  return XXH3_64bits_withSeed(payload.data(), payload.size(), block_number);
}

std::string_view ContainerTag(std::string_view start) {
  RecordScanner scanner(start);
  scanner.Bytes(container::kWordsSize);
  if (scanner.Bytes(container::kMagic.size()) != container::kMagic) return "";
  const std::string_view tag = scanner.Bytes(container::kTagSize);
  return tag.substr(0, tag.find(' '));
}

std::string DescribeContainer(std::string_view start) {
  const std::string_view tag = ContainerTag(start);
  return tag.empty() ? "" : Text("in adamini's own ", tag, " format");
}

}  // namespace adamini::tools
