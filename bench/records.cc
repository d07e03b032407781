#include "bench/records.h"

#include <algorithm>

namespace adamini::bench {

void WriteKey(uint32_t isn, char* out) {
  // The factor has no divisor in common with the modulus, so no two ISNs share a key.
  uint64_t key = uint64_t{isn} * 61'803'399 % 100'000'000;
  for (size_t i = kColumns[kKey].length; i > 0; key /= 10)
    out[--i] = static_cast<char>('0' + key % 10);
}

std::string Word(uint64_t seed, size_t shortest, size_t longest) {
  uint64_t bits = Mix(seed);
  std::string word(shortest + bits % (longest - shortest + 1), ' ');
  for (char& letter : word) letter = static_cast<char>('A' + (bits = Mix(bits)) % 26);
  return word;
}

std::string MakeRecord(uint32_t isn, uint32_t records) {
  uint64_t bits = isn;
  const auto below = [&](uint64_t bound) { return (bits = Mix(bits)) % bound; };
  std::string key(kColumns[kKey].length, ' ');
  WriteKey(isn, key.data());
  const std::array<std::string, kColumns.size()> values = {
      key,
      Word(below(2000), 3, 10),
      Word(below(std::max(records / kRecordsPerName, 1U)), 6, 14),
      below(3) == 0 ? "" : Word(below(2000), 1, 10),
      Word(below(4), 1, 1),
      Word(below(2), 1, 1),
      below(2) == 0 ? std::string(kCommonCity) : Word(below(500), 4, 16),
      std::to_string(1000 + below(99000)),
      Word(below(20), 1, 3),
      std::to_string(10 + below(9990)),
      std::to_string(100000 + below(99900000)),
      Word(below(300), 5, 25),
  };
  std::string record(kRecordLength, ' ');
  for (size_t column = 0; column < values.size(); ++column) {
    values[column].copy(record.data() + OffsetOf(column), kColumns[column].length);
  }
  return record;
}

std::string MakeRecords(uint32_t first_isn, uint32_t count, uint32_t records) {
  std::string all;
  all.reserve(size_t{count} * kRecordLength);
  for (uint32_t i = 0; i < count; ++i) all += MakeRecord(first_isn + i, records);
  return all;
}

std::string_view ValueOf(std::string_view record, size_t column) {
  const std::string_view padded = record.substr(OffsetOf(column), kColumns[column].length);
  return padded.substr(0, padded.find_last_not_of(' ') + 1);
}

std::string Definition(bool descriptors) {
  std::string text;
  for (const Column& column : kColumns) {
    const bool plain = !descriptors && column.options.starts_with("DE");
    text.append("1,").append(column.name).append(",").append(std::to_string(column.length));
    text.append(",A,").append(plain ? "NU" : column.options).append("\n");
  }
  return text;
}

}  // namespace adamini::bench
