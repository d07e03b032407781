// A workload whose right outcome can be computed from the ET data alone.
//
// Each teller owns some records, interleaved with the others' so that they share blocks. Its n-th
// transaction is a pure function of n, and stores n as ET data. Every fourth also adds one to a
// counter that all share. In between, tellers write other values and back them out.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/paths.h"
#include "tests/support/seed.h"
#include "tests/support/user.h"

namespace adamini::crash {

inline constexpr unsigned kDbid = 9;
inline constexpr int kTellers = 4;

// A transaction number for each teller.
using Numbers = std::array<uint32_t, kTellers>;

// What a crash must leave: for each teller, its transactions up to a number between these.
struct Promise {
  Numbers acknowledged{};
  Numbers attempted{};
};

// How far the tellers have come. It may lie in memory that processes share.
struct Progress {
  Promise Now() const;
  void Set(const Numbers& numbers);

  std::array<std::atomic<uint32_t>, kTellers> acknowledged{};
  std::array<std::atomic<uint32_t>, kTellers> attempted{};
};

// Writes the fixture of an empty ledger and returns its path.
std::string WriteLedgerFixture(const testing::TempDir& folder);

// Makes the database directory of an empty ledger and returns its path.
std::string CreateLedger(const testing::TempDir& folder);

// Sizes so small that flushes, log growth and map growth are frequent.
std::string AnySizes(testing::Random& random);

class Teller {
 public:
  Teller(int number, uint64_t seed, Progress& progress);

  // Does a little more: opens the session and resumes from the ET data, changes a record, ends a
  // transaction or takes a checkpoint. Returns the first response that is not 0.
  int Step();

 private:
  int Open();
  int Change(int slot);
  int Count();
  int End();
  void Plan();

  int number_;
  testing::Random random_;
  Progress& progress_;
  testing::User user_{kDbid};
  bool open_ = false;
  uint32_t committed_ = 0;
  bool backs_out_ = false;
  std::vector<int> slots_to_change_;
};

// What reading the whole attached ledger showed.
struct Audit {
  Numbers numbers{};
  int response = 0;   // Of a call that failed other than by finding no record.
  std::string fault;  // Empty if records, index and ET data are whole and keep the promise.
};

Audit AuditAttached(const Promise& promise);

// The same for a location, which is attached meanwhile.
Audit AuditLocation(const std::string& location, const Promise& promise);

// What `adamini verify` finds wrong, or "".
std::string VerifyFindings(const std::string& directory);

}  // namespace adamini::crash
