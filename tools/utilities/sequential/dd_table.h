// Which utility has which sequential files.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::tools {

struct DdRule {
  enum Use : uint8_t {
    kIn = 1,
    kOut = 2,
    kByDevice = 4,      // the default block size is the device's, not QBLKSIZE
    kConcatenated = 8,  // as an input it may have parts 01 to 99
  };

  std::string name;  // without DD
  uint8_t use = 0;

  bool Allows(Use wanted) const { return (use & wanted) != 0; }
};

// The files of `utility` ("ADALOD"), without those that every utility takes.
std::vector<DdRule> DdRulesOf(std::string_view utility);

// Their names, with numbered ones as a range: "SAVE1-8".
std::string DescribeDdNames(std::string_view utility);

}  // namespace adamini::tools
