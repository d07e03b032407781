// Reading the twelve-field record: by ISN, in physical order and in the order of a descriptor.
#include <future>

#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint64_t kReads = 100'000;
constexpr uint16_t kBatch = 100;
constexpr uint16_t kMultifetchEntrySize = 16;

void ReadRandomly(uint64_t first_step, uint64_t reads, uint32_t records, Checksum& checksum) {
  Command read(WholeRecord("L1", kDbid, "READ"));
  for (uint64_t step = first_step; step < first_step + reads; ++step) {
    Must(read.Call(RandomIsn(step, records)));
    checksum.Add(read.record);
  }
}

// The next records of a query, which starts again at its end.
Contender SqliteScan(Statement& select) {
  return {"sqlite", kReads, [&select](uint64_t, Checksum& checksum) {
            RowBuffer row;
            for (uint64_t done = 0; done < kReads;) {
              if (!select.Step()) continue;
              checksum.Add(row.Fill(select));
              ++done;
            }
          }};
}

// The same for an L2 or L3, one record a call.
Contender AdaminiScan(Command& read) {
  return {"adamini", kReads, [&read, start = read.block](uint64_t, Checksum& checksum) {
            for (uint64_t done = 0; done < kReads;) {
              if (const int response = read.Call(); response == kEndOfFile) {
                read.block = start;
              } else {
                Must(response);
                checksum.Add(read.record);
                ++done;
              }
            }
          }};
}

void ByIsn(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  const ReadTransaction transaction(*databases.sqlite);
  Statement select(*databases.sqlite, kSelect + "WHERE isn=?");
  const auto adamini = [&](uint64_t round, Checksum& checksum) {
    ReadRandomly(round * kReads, kReads, records, checksum);
  };
  const auto sqlite = [&](uint64_t round, Checksum& checksum) {
    RowBuffer row;
    for (uint64_t step = round * kReads; step < (round + 1) * kReads; ++step, select.Reset()) {
      select.Bind(1, RandomIsn(step, records));
      Require(select.Step(), "SQLite lacks a record");
      checksum.Add(row.Fill(select));
    }
  };
  const auto lmdb = [&](uint64_t round, Checksum& checksum) {
    std::string buffer(kRecordLength, ' ');
    for (uint64_t step = round * kReads; step < (round + 1) * kReads; ++step) {
      databases.lmdb->Get(RandomIsn(step, records)).copy(buffer.data(), kRecordLength);
      checksum.Add(buffer);
    }
  };
  Compare(state,
          {{"adamini", kReads, adamini}, {"sqlite", kReads, sqlite}, {"lmdb", kReads, lmdb}});
}

void Physical(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  Command read(WholeRecord("L2", kDbid, "PHYS"));
  Statement select(*databases.sqlite, kSelect);
  const auto lmdb = [&](uint64_t, Checksum& checksum) {
    std::string buffer(kRecordLength, ' ');
    for (uint64_t done = 0; done < kReads; ++done) {
      databases.lmdb->Next().copy(buffer.data(), kRecordLength);
      checksum.Add(buffer);
    }
  };
  Compare(state, {AdaminiScan(read), SqliteScan(select), {"lmdb", kReads, lmdb}});
}

void Multifetch(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  Require(records % kBatch == 0, "the number of records must be a multiple of 100");
  CommandSpec spec = WholeRecord("L2", kDbid, "MANY");
  spec.options = "M";
  spec.record_size = kBatch * kRecordLength;
  spec.isn_size = sizeof(uint32_t) + kBatch * kMultifetchEntrySize;
  Command read(spec);
  Statement select(*databases.sqlite, kSelect);
  const auto adamini = [&](uint64_t, Checksum& checksum) {
    for (uint64_t done = 0; done < kReads;) {
      const int response = read.Call(0);
      if (response == kEndOfFile) continue;
      Must(response);
      for (size_t i = 0; i < read.isns[0]; ++i, ++done) {
        checksum.Add({read.record.data() + i * kRecordLength, kRecordLength});
      }
    }
  };
  Compare(state, {{"adamini", kReads, adamini}, SqliteScan(select)});
}

void Logical(benchmark::State& state, uint32_t records) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach();
  CommandSpec spec = WholeRecord("L3", kDbid, "NAME");
  spec.options = " A";
  spec.additions1 = kColumns[kName].name;
  Command read(spec);
  Statement select(*databases.sqlite, kSelect + "ORDER BY AE");
  Compare(state, {AdaminiScan(read), SqliteScan(select)});
}

void TwoThreads(benchmark::State& state, uint32_t records) {
  constexpr uint64_t kEach = 4 * kReads;
  Databases::OfSize(records).Attach();
  const auto work = [&](uint64_t part) {
    Checksum checksum(false);
    ReadRandomly(part * kEach, kEach, records, checksum);
    Must(Command({.code = "CL", .dbid = kDbid}).Call());
    return checksum.sum();
  };
  const auto both = [&](std::launch policy) {
    return [&work, policy](uint64_t round, Checksum& checksum) {
      std::future<uint64_t> second = std::async(policy, work, 2 * round + 1);
      checksum.Add(work(2 * round));
      checksum.Add(second.get());
    };
  };
  Compare(state, {{"adamini", 2 * kEach, both(std::launch::async)},
                  {"one_thread", 2 * kEach, both(std::launch::deferred)}});
}

}  // namespace

std::vector<Case> ReadCases() {
  return {{"l1", 11, ByIsn},
          {"l2", 21, Physical},
          {"l2_multifetch", 21, Multifetch},
          {"l3", 11, Logical},
          {"two_threads", 7, TwoThreads}};
}

}  // namespace adamini::bench
