#include "bench/comparison.h"

#include <xxhash.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>

namespace adamini::bench {
namespace {

// Returns each contender's seconds.
std::vector<double> RunRound(const std::vector<Contender>& contenders, uint64_t round) {
  std::vector<double> seconds;
  uint64_t expected = 0;
  for (const Contender& contender : contenders) {
    if (contender.prepare) contender.prepare(round);
    Checksum checksum(round == 0);
    const auto start = std::chrono::steady_clock::now();
    contender.run(round, checksum);
    seconds.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    if (seconds.size() == 1) expected = checksum.sum();
    Require(!contender.compared || checksum.sum() == expected,
            contender.name + " delivered other bytes than " + contenders.front().name);
  }
  return seconds;
}

}  // namespace

void Checksum::AddAll(std::string_view bytes) { Add(XXH3_64bits(bytes.data(), bytes.size())); }

void Compare(benchmark::State& state, const std::vector<Contender>& contenders) {
  RunRound(contenders, 0);
  std::vector<std::vector<double>> samples(contenders.size());
  uint64_t round = 0;
  while (state.KeepRunning()) {
    const std::vector<double> seconds = RunRound(contenders, ++round);
    for (size_t i = 0; i < seconds.size(); ++i) {
      samples[i].push_back(seconds[i] / static_cast<double>(contenders[i].operations));
    }
    state.SetIterationTime(samples.front().back());
  }
  for (size_t i = 0; i < contenders.size(); ++i) {
    std::sort(samples[i].begin(), samples[i].end());
    state.counters[contenders[i].name] = samples[i][samples[i].size() / 2] * 1e9;
  }
}

void Require(bool condition, std::string_view what) {
  if (!condition) throw std::runtime_error(std::string(what));
}

}  // namespace adamini::bench
