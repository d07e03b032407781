// A clean database for the next test, against restoring SQLite's file into memory.
#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint32_t kTestChanges = 10;

// Adds some records and deletes as many.
void SmallTest(uint64_t round, uint32_t records) {
  AddRecords(kOtherDbid, MakeRecords(records + 1, kTestChanges, records));
  Command erase({.code = "E1", .dbid = kOtherDbid, .file = kFile});
  for (uint32_t i = 0; i < kTestChanges; ++i) {
    Must(erase.Call(1 + (round + i * (records / kTestChanges)) % records));
  }
  Must(Command({.code = "ET", .dbid = kOtherDbid}).Call());
}

// Every way ends with a read of the first record, so that none leaves its work for later.
void Reset(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Detach();
  const std::string location = "scratch:" + databases.directory;
  const Attachment attachment(kOtherDbid, location);
  std::optional<Attachment> fresh;
  Sqlite copy(":memory:");
  const auto read_first = [](unsigned dbid, Checksum& checksum) {
    Command read(WholeRecord("L1", dbid));
    Must(read.Call(1));
    checksum.Add(read.record);
  };
  const auto reset = [&](uint64_t, Checksum& checksum) {
    Must(adamini_reset(kOtherDbid));
    read_first(kOtherDbid, checksum);
  };
  const auto attach = [&](uint64_t, Checksum& checksum) {
    fresh.emplace(kDbid, location);
    read_first(kDbid, checksum);
  };
  const auto restore = [&](uint64_t, Checksum& checksum) {
    copy.RestoreFrom(*databases.sqlite);
    Statement select(copy, kSelect + "WHERE isn=1");
    Require(select.Step(), "SQLite's copy is empty");
    checksum.Add(RowBuffer().Fill(select));
  };
  Compare(state, {{"adamini", 1, reset, [&](uint64_t round) { SmallTest(round, records); }},
                  {"attach", 1, attach, [&](uint64_t) { fresh.reset(); }},
                  {"sqlite", 1, restore}});
}

}  // namespace

std::vector<Case> ResetCases() { return {{"reset", 11, Reset}}; }

}  // namespace adamini::bench
