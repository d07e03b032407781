#include "tools/utilities/estimate/adam_model.h"

namespace adamini::tools {
namespace {

uint64_t PrimeAtOrBelow(uint64_t number) {
  for (uint64_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return PrimeAtOrBelow(number - 1);
  }
  return number;
}

}  // namespace

AdamModel::AdamModel(uint64_t blocks, uint16_t room, uint32_t dropped_bits)
    : used_(PrimeAtOrBelow(blocks)), room_(room), dropped_bits_(dropped_bits) {}

void AdamModel::Add(std::string_view key, uint64_t record_size) {
  uint64_t home = 0;
  int64_t bits_left = static_cast<int64_t>(8 * key.size()) - dropped_bits_;
  for (size_t at = 0; bits_left > 0; ++at, bits_left -= 8) {
    const int bits = bits_left < 8 ? static_cast<int>(bits_left) : 8;
    home = (home << bits | static_cast<uint8_t>(key[at]) >> (8 - bits)) % used_.size();
  }
  ++records_;
  if (used_[home] + record_size <= room_) {
    used_[home] += record_size;
  } else {
    ++overflows_;
  }
}

double AdamModel::MeanIos() const {
  if (records_ == 0) return 1;
  return 1 + (kOverflowIos - 1) * static_cast<double>(overflows_) / static_cast<double>(records_);
}

}  // namespace adamini::tools
