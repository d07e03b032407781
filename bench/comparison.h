// Contenders that do the same work in turns, so that the machine's noise falls on all alike.
#pragma once

#include <benchmark/benchmark.h>

#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::bench {

// Of the bytes that a contender delivered. The first round is not timed and hashes them all; the
// others take the first eight of each result, which costs next to nothing.
class Checksum {
 public:
  explicit Checksum(bool thorough) : thorough_(thorough) {}

  void Add(std::string_view bytes) {
    uint64_t start = 0;
    if (thorough_ || bytes.size() < sizeof start) return AddAll(bytes);
    std::memcpy(&start, bytes.data(), sizeof start);
    Add(start);
  }
  void Add(uint64_t number) { sum_ = sum_ * 33 + number; }
  uint64_t sum() const { return sum_; }

 private:
  void AddAll(std::string_view bytes);

  bool thorough_;
  uint64_t sum_ = 0;
};

struct Contender {
  std::string name;
  uint64_t operations;  // per round
  std::function<void(uint64_t round, Checksum& checksum)> run;
  std::function<void(uint64_t round)> prepare;  // not timed; optional
  bool compared = true;                         // its checksum must be that of the first contender
};

// Runs a round per iteration. Each contender's counter is its median of nanoseconds per operation.
void Compare(benchmark::State& state, const std::vector<Contender>& contenders);

struct Case {
  std::string name;
  int rounds;
  void (*run)(benchmark::State& state, uint32_t records);
  bool at_every_size = true;  // otherwise only at the smallest
};

// In the order in which they run: those that change a database come after those that read it.
std::vector<Case> LoadCases();
std::vector<Case> ReadCases();
std::vector<Case> SearchCases();
std::vector<Case> WideCases();
std::vector<Case> ServerCases();
std::vector<Case> ResetCases();
std::vector<Case> UpdateCases();
std::vector<Case> AddCases();

// Throws std::runtime_error, which ends the run.
void Require(bool condition, std::string_view what);

}  // namespace adamini::bench
