// S1: on the unique key, on a rare value, on a common one, and on both.
#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint64_t kKeySearches = 50'000;
constexpr uint64_t kNameSearches = 5'000;
// Far more than any name has.
constexpr uint16_t kMostHits = 10 * kRecordsPerName;

void ByKey(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  CommandSpec spec = WholeRecord("S1", kDbid);
  spec.search = "AA.";
  spec.value_size = kColumns[kKey].length;
  Command find(spec);
  const ReadTransaction transaction(*databases.sqlite);
  Statement select(*databases.sqlite, kSelect + "WHERE AA=?");
  const auto adamini = [&](uint64_t round, Checksum& checksum) {
    for (uint64_t step = round * kKeySearches; step < (round + 1) * kKeySearches; ++step) {
      WriteKey(RandomIsn(step, records), find.value.data());
      Must(find.Call());
      checksum.Add(find.record);
    }
  };
  const auto sqlite = [&](uint64_t round, Checksum& checksum) {
    RowBuffer row;
    std::string key(kColumns[kKey].length, ' ');
    for (uint64_t step = round * kKeySearches; step < (round + 1) * kKeySearches; ++step) {
      WriteKey(RandomIsn(step, records), key.data());
      select.Bind(1, key);
      Require(select.Step(), "SQLite lacks a key");
      checksum.Add(row.Fill(select));
      select.Reset();
    }
  };
  Compare(state, {{"adamini", kKeySearches, adamini}, {"sqlite", kKeySearches, sqlite}});
}

// Both deliver the ISNs of a name, in the common city if there is a `condition`.
void ByName(benchmark::State& state, uint32_t records, std::string_view search,
            const std::string& condition) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  constexpr size_t kNameAt = kColumns[kCity].length;
  const uint16_t name_at = condition.empty() ? 0 : kNameAt;
  Command find({.code = "S1",
                .dbid = kDbid,
                .file = kFile,
                .format = ".",
                .search = search,
                .value_size = static_cast<uint16_t>(name_at + kColumns[kName].length),
                .isn_size = kMostHits * sizeof(uint32_t)});
  kCommonCity.copy(find.value.data(), name_at);
  const ReadTransaction transaction(*databases.sqlite);
  Statement select(*databases.sqlite,
                   "SELECT isn FROM t INDEXED BY by_name WHERE AE=?" + condition);
  std::string samples;
  const auto prepare = [&](uint64_t round) {
    samples.clear();
    for (uint64_t step = round * kNameSearches; step < (round + 1) * kNameSearches; ++step) {
      samples += MakeRecord(RandomIsn(step, records), records)
                     .substr(OffsetOf(kName), kColumns[kName].length);
    }
  };
  const auto adamini = [&](uint64_t, Checksum& checksum) {
    for (size_t at = 0; at < samples.size(); at += kColumns[kName].length) {
      samples.copy(find.value.data() + name_at, kColumns[kName].length, at);
      Must(find.Call());
      for (size_t hit = 0; hit < find.block.cb_isn_quantity; ++hit) checksum.Add(find.isns.at(hit));
    }
  };
  const auto sqlite = [&](uint64_t, Checksum& checksum) {
    for (size_t at = 0; at < samples.size(); at += kColumns[kName].length) {
      select.Bind(1, std::string_view(samples).substr(at, samples.find(' ', at) - at));
      while (select.Step()) checksum.Add(select.Integer(0));
    }
  };
  Compare(state, {{"adamini", kNameSearches, adamini, prepare}, {"sqlite", kNameSearches, sqlite}});
}

void Rare(benchmark::State& state, uint32_t records) { ByName(state, records, "AE.", ""); }

// The common value comes first, so that the nucleus has to find the better order itself.
void RareAndCommon(benchmark::State& state, uint32_t records) {
  ByName(state, records, "AJ,D,AE.", " AND AJ='" + std::string(kCommonCity) + "'");
}

// What the AND would cost if it listed the common value. Both count its ISNs.
void Common(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  Command find({.code = "S1",
                .dbid = kDbid,
                .file = kFile,
                .format = ".",
                .search = "AJ.",
                .value_size = kColumns[kCity].length});
  kCommonCity.copy(find.value.data(), kColumns[kCity].length);
  Statement select(*databases.sqlite,
                   "SELECT count(*) FROM t WHERE AJ='" + std::string(kCommonCity) + "'");
  const auto adamini = [&](uint64_t, Checksum& checksum) {
    Must(find.Call());
    checksum.Add(find.block.cb_isn_quantity);
  };
  const auto sqlite = [&](uint64_t, Checksum& checksum) {
    while (select.Step()) checksum.Add(select.Integer(0));
  };
  Compare(state, {{"adamini", 1, adamini}, {"sqlite", 1, sqlite}});
}

}  // namespace

std::vector<Case> SearchCases() {
  return {{"s1_key", 11, ByKey},
          {"s1_rare", 11, Rare},
          {"s1_rare_and_common", 11, RareAndCommon},
          {"s1_common", 11, Common}};
}

}  // namespace adamini::bench
