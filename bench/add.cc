// N1: against SQLite, per index entry against LMDB, as one value grows, and its memory.
#include <algorithm>
#include <fstream>

#include "bench/child.h"
#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint32_t kAdds = 50'000;
constexpr unsigned kSecondFile = 2;
constexpr uint32_t kManyIsns = 1'000'000;

void AddToSqlite(Sqlite& db, std::string_view records) {
  Statement begin(db, "BEGIN");
  Statement insert(db, kInsert);
  Statement commit(db, "COMMIT");
  while (!records.empty()) {
    begin.Step();
    for (uint32_t i = 0; i < kAddsPerTransaction && !records.empty(); ++i) {
      for (size_t column = 0; column < kColumns.size(); ++column) {
        insert.Bind(static_cast<int>(column) + 1, ValueOf(records, column));
      }
      insert.Step();
      records.remove_prefix(kRecordLength);
    }
    commit.Step();
  }
}

// Adds `batch`, as it is by then, and flushes.
Contender Adding(const char* name, unsigned dbid, unsigned file, const std::string& batch,
                 uint32_t adds = kAdds) {
  return {name, adds, [=, &batch](uint64_t, Checksum&) {
            AddRecords(dbid, batch, file);
            Flush(dbid);
          }};
}

// A database with the twelve fields in two files.
std::string CreateTwoFiles(const std::string& first, const std::string& second) {
  const std::string fixture = MakeFixture("add-fixture", first);
  std::ofstream(fixture + "/2.fdt") << second;
  return CreateDirectory("add-adamini", fixture);
}

void CompareAdds(benchmark::State& state, Databases& databases, uint32_t adds) {
  databases.sqlite->Flush();
  std::string batch;
  Contender adamini = Adding("adamini", kDbid, kFile, batch, adds);
  adamini.prepare = [&](uint64_t) {
    batch = MakeRecords(databases.next_isn, adds, databases.records);
    databases.next_isn += adds;
  };
  const auto sqlite = [&](uint64_t, Checksum&) {
    AddToSqlite(*databases.sqlite, batch);
    databases.sqlite->Flush();
  };
  Compare(state, {adamini, {"sqlite", adds, sqlite}});
  databases.RequireSameRecords();
}

void Add(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  CompareAdds(state, databases, kAdds);
}

// The pool, the log and the round are to the file as they are in Add() at a million records.
void AddInProportion(benchmark::State& state, uint32_t records) {
  const uint32_t factor = std::max(records / 1'000'000, 1U);
  Databases& databases = Databases::OfSize(records);
  databases.Attach("SYNC=OFF,LBP=" + std::to_string(kPoolBytes * factor) +
                   ",LP=" + std::to_string(kLogBytes * factor));
  databases.sqlite->SetSizes(kPoolBytes * factor, kLogBytes * factor);
  CompareAdds(state, databases, kAdds * factor);
  databases.sqlite->SetSizes(kPoolBytes, kLogBytes);
}

// The three index entries of a record cost the difference between the first two contenders.
void IndexEntries(benchmark::State& state, uint32_t records) {
  const Attachment attachment(kOtherDbid, CreateTwoFiles(Definition(), Definition(false)));
  Lmdb lmdb(FreshPath("add-lmdb"));
  std::string batch;
  Contender indexed = Adding("adamini", kOtherDbid, kFile, batch);
  indexed.prepare = [&](uint64_t round) { batch = MakeRecords(round * kAdds + 1, kAdds, records); };
  const auto put = [&](uint64_t round, Checksum&) {
    for (uint32_t i = 0; i < kAdds; ++i) {
      lmdb.Index(round * kAdds + i + 1, std::string_view(batch).substr(i * kRecordLength));
    }
    lmdb.Flush(/*writing=*/true);
  };
  Compare(
      state,
      {indexed, Adding("no_descriptors", kOtherDbid, kSecondFile, batch), {"lmdb", kAdds, put}});
}

// The only descriptor has one value: in one file with a million ISNs, in the other with none.
void CommonValue(benchmark::State& state, uint32_t records) {
  std::string definition = Definition(false);
  definition.insert(definition.find('\n', definition.find(kColumns[kCity].name)), ",DE");
  const Attachment attachment(kOtherDbid, CreateTwoFiles(definition, definition));
  std::string batch = MakeRecords(1, kAdds, records);
  for (size_t at = OffsetOf(kCity); at < batch.size(); at += kRecordLength) {
    batch.replace(at, kColumns[kCity].length, kColumns[kCity].length, 'X');
  }
  for (uint32_t added = 0; added < kManyIsns; added += kAdds) AddRecords(kOtherDbid, batch);
  Compare(state, {Adding("adamini", kOtherDbid, kFile, batch),
                  Adding("small_file", kOtherDbid, kSecondFile, batch)});
}

// SQLite does not get these records, so this comes last.
void Memory(benchmark::State& state, uint32_t records) {
  const std::string directory = Databases::OfSize(records).directory;
  Databases::Close();
  while (state.KeepRunning()) {
    Child probe({"adamini_probe", "add", directory, std::to_string(records)});
    state.counters["peak_bytes"] = std::stod(probe.ReadLine()) * 1024;
    probe.Wait();
  }
}

}  // namespace

std::vector<Case> AddCases() {
  return {{"n1", 3, Add},
          {"n1_in_proportion", 3, AddInProportion},
          {"index_entries", 5, IndexEntries, false},
          {"common_value", 5, CommonValue, false},
          {"memory", 1, Memory}};
}

}  // namespace adamini::bench
