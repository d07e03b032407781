// How records would spread over Data Storage if a key chose their block.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace adamini::tools {

// A record's home is its key, without the lowest `dropped_bits`, modulo the largest prime number
// of blocks that there is room for. Any other divisor would make keys of text collide.
class AdamModel {
 public:
  // A record at home costs one I/O. Another costs that one in vain, and then the usual way: upper
  // index, normal index, address converter and Data Storage.
  static constexpr double kOverflowIos = 5;

  // `room` is what loading may fill of each block.
  AdamModel(uint64_t blocks, uint16_t room, uint32_t dropped_bits);

  // `key` is a number of any length, high-order byte first.
  void Add(std::string_view key, uint64_t record_size);

  double MeanIos() const;

 private:
  std::vector<uint16_t> used_;
  uint16_t room_;
  uint32_t dropped_bits_;
  uint64_t records_ = 0;
  uint64_t overflows_ = 0;
};

}  // namespace adamini::tools
