// How much work the calls of each command did on each file.
#pragma once

#include <cstdint>
#include <map>

#include "nucleus/call.h"

namespace adamini::nucleus {

struct Counters {
  uint64_t calls = 0;
  uint64_t records = 0;  // read, examined by a search, or changed
  uint64_t blocks = 0;   // of Data Storage, counted anew whenever a call moves to another
  uint64_t waits = 0;    // for a hold
  uint64_t non_descriptor_searches = 0;

  Counters& operator+=(const Counters& other) {
    calls += other.calls;
    records += other.records;
    blocks += other.blocks;
    waits += other.waits;
    non_descriptor_searches += other.non_descriptor_searches;
    return *this;
  }
};

struct CounterKey {
  CommandCode command{};
  uint32_t file = 0;  // 0 for a command that names none, or one that is not loaded

  // Ordered by command, then file.
  uint64_t rank() const {
    return uint64_t{fdt::FieldName(command[0], command[1]).code()} << 32 | file;
  }
  bool operator<(const CounterKey& other) const { return rank() < other.rank(); }
};

using CounterTable = std::map<CounterKey, Counters>;

}  // namespace adamini::nucleus
