// The benchmarks' data: every record is a function of its ISN and the file's size.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace adamini::bench {

struct Column {
  std::string_view name;
  size_t length;  // in a record buffer
  std::string_view options;
};

// Twelve text fields with three descriptors: a unique key, a name and a city.
inline constexpr std::array<Column, 12> kColumns = {{
    {"AA", 8, "DE,UQ"},
    {"AC", 20, "NU"},
    {"AE", 20, "DE"},
    {"AD", 20, "NU"},
    {"AF", 1, "FI"},
    {"AG", 1, "FI"},
    {"AJ", 20, "DE,NU"},
    {"AK", 10, "NU"},
    {"AL", 3, "NU"},
    {"AN", 6, "NU"},
    {"AM", 15, "NU"},
    {"AP", 25, "NU"},
}};
inline constexpr std::string_view kFormat = "AA,AC,AE,AD,AF,AG,AJ,AK,AL,AN,AM,AP.";
inline constexpr size_t kKey = 0;
inline constexpr size_t kName = 2;
inline constexpr size_t kCity = 6;
inline constexpr size_t kPhone = 10;

constexpr size_t OffsetOf(size_t column) {
  size_t offset = 0;
  for (size_t i = 0; i < column; ++i) offset += kColumns[i].length;
  return offset;
}
inline constexpr uint16_t kRecordLength = OffsetOf(kColumns.size());

// So many records share a name, on average and whatever the file's size.
inline constexpr uint32_t kRecordsPerName = 20;
// Half of all records have it.
inline constexpr std::string_view kCommonCity = "BERLIN";

// SplitMix64's output function.
constexpr uint64_t Mix(uint64_t number) {
  number = (number + 1) * 0x9E3779B97F4A7C15;
  number = (number ^ number >> 30) * 0xBF58476D1CE4E5B9;
  number = (number ^ number >> 27) * 0x94D049BB133111EB;
  return number ^ number >> 31;
}

// The `step`th of a repeatable sequence of ISNs from 1 to `records`.
constexpr uint32_t RandomIsn(uint64_t step, uint32_t records) {
  return static_cast<uint32_t>((Mix(step) >> 32) * records >> 32) + 1;
}

// Eight digits, in no relation to the ISN's order.
void WriteKey(uint32_t isn, char* out);
// Capital letters, from `shortest` to `longest` of them.
std::string Word(uint64_t seed, size_t shortest, size_t longest);

// As a record buffer holds it.
std::string MakeRecord(uint32_t isn, uint32_t records);
// `count` of them back to back.
std::string MakeRecords(uint32_t first_isn, uint32_t count, uint32_t records);
// A column of such a record, without padding.
std::string_view ValueOf(std::string_view record, size_t column);

std::string Definition(bool descriptors = true);

}  // namespace adamini::bench
