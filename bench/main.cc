// adamini_bench FOLDER RECORDS[,RECORDS...] [Google Benchmark's options]
#include <cstdio>
#include <exception>
#include <sstream>

#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

// Keys have eight digits, and the write benchmarks add records.
constexpr unsigned long kFewestRecords = 1'000;
constexpr unsigned long kMostRecords = 50'000'000;

void Register(uint32_t records, bool smallest) {
  for (const auto cases : {LoadCases, ReadCases, SearchCases, WideCases, ServerCases, ResetCases,
                           UpdateCases, AddCases}) {
    for (const Case& one : cases()) {
      if (!smallest && !one.at_every_size) continue;
      const std::string name = one.name + "/" + std::to_string(records);
      benchmark::RegisterBenchmark(name.c_str(), one.run, records)
          ->Iterations(one.rounds)
          ->UseManualTime();
    }
  }
}

int Run(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  Require(argc == 3, "usage: adamini_bench FOLDER RECORDS[,RECORDS...] [--benchmark_filter=...]");
  SetWorkFolder(argv[1]);
  std::istringstream sizes(argv[2]);
  bool smallest = true;
  for (std::string size; std::getline(sizes, size, ','); smallest = false) {
    char* end = nullptr;
    const unsigned long records = std::strtoul(size.c_str(), &end, 10);
    Require(*end == '\0' && records >= kFewestRecords && records <= kMostRecords,
            "found '" + size + "'; expected a number of records from 1000 to 50000000");
    Register(records, smallest);
  }
  benchmark::AddCustomContext("sqlite", sqlite3_libversion());
  const size_t count = benchmark::RunSpecifiedBenchmarks();
  Databases::Close();
  return count > 0 ? 0 : 1;
}

}  // namespace
}  // namespace adamini::bench

int main(int argc, char** argv) {
  // Its statistics take a lock on every allocation.
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  try {
    return adamini::bench::Run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "adamini_bench: %s\n", error.what());
    return 1;
  }
}
