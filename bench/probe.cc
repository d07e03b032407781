// adamini_probe first LOCATION         reads one record, and prints the peak of resident memory
// adamini_probe add LOCATION RECORDS   adds a million records to so many, and prints the peak of
//                                      the memory that no file backs
// Both print kilobytes.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "bench/calls.h"

namespace adamini::bench {
namespace {

constexpr unsigned kDbid = 1;
constexpr uint32_t kAdded = 1'000'000;
constexpr uint32_t kAddsPerLook = 5'000;
// Beyond the keys that the write benchmarks have taken.
constexpr uint32_t kFirstKey = 90'000'000;

long StatusKilobytes(std::string_view name) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(name)) return std::atol(line.c_str() + name.size());
  }
  throw std::runtime_error("/proc/self/status lacks " + std::string(name));
}

long ReadFirst() {
  Must(Command(WholeRecord("L1", kDbid)).Call(1));
  return StatusKilobytes("VmHWM:");
}

long AddMany(uint32_t records) {
  long peak = 0;
  for (uint32_t added = 0; added < kAdded; added += kAddsPerLook) {
    AddRecords(kDbid, MakeRecords(kFirstKey + added, kAddsPerLook, records));
    peak = std::max(peak, StatusKilobytes("RssAnon:"));
  }
  return peak;
}

}  // namespace
}  // namespace adamini::bench

int main(int argc, char** argv) {
  namespace bench = adamini::bench;
  if (argc < 3 || argc != (argv[1] == std::string_view("add") ? 4 : 3)) return 2;
  try {
    const bench::Attachment attachment(bench::kDbid, argv[2]);
    std::printf("%ld\n", argc == 3 ? bench::ReadFirst() : bench::AddMany(std::atol(argv[3])));
    return std::fflush(stdout);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "adamini_probe: %s\n", error.what());
    return 1;
  }
}
