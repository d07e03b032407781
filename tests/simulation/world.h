// One simulated database: the real one, its model, and the users who call both.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/simulation/criterion.h"
#include "tests/simulation/generator.h"
#include "tests/simulation/model.h"
#include "tests/simulation/rights.h"
#include "tests/support/paths.h"
#include "tests/support/seed.h"
#include "tests/support/user.h"

namespace adamini::simulation {

using testing::Reply;
using testing::Request;

inline constexpr unsigned kDbid = 7;
inline constexpr int kTransactionLimit = 100;  // Seconds.
inline constexpr int kIdleLimit = 250;
inline constexpr int kAccessIdleLimit = 150;
inline constexpr int kMaxEtData = 2000;

// The database did what the model says it cannot.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Ends a step whose call was rightly refused for the user's type or file list, or was not made
// because no source says whether it would be.
struct StepAbandoned : std::exception {};

// How often each command got each response.
using Tally = std::map<std::pair<std::string_view, int>, uint64_t>;

struct IsnList {
  uint32_t file = 0;
  Isns isns;
  bool saved = false;
  bool in_isn_order = true;
  std::optional<size_t> next;  // Unknown once GET NEXT has passed the end of a saved list.
};

struct PhysicalSequence {
  uint32_t file = 0;
  uint64_t changes_at_start = 0;
  std::set<Isn> seen;
};

// An L3 or L9 sequence. A position is a value with an ISN or, for L9, an occurrence.
struct IndexSequence {
  uint32_t file = 0;
  FieldId field = kKey;
  bool descending = false;
  Range range;
  std::optional<std::pair<Value, uint32_t>> position;
  std::string add1, sb, vb;
};

struct Session {
  bool opened = false;  // By OP.
  bool active = false;  // By any command.
  bool subtransactions = false;
  uint32_t last_transaction = 0;
  int64_t last_call = 0;
  std::optional<int64_t> first_hold;
  bool timed_out = false;
  std::map<uint32_t, IsnList> lists;
  std::optional<PhysicalSequence> physical;
  std::optional<IndexSequence> logical, histogram;
};

// One record or value of a reply, whether it came alone or by multifetch.
struct Fetched {
  int response;
  Isn isn;
  uint32_t quantity;
  std::string_view bytes;
};

// How a read holds its records, and how many it asks for.
struct ReadMode {
  Lock lock = Lock::kNone;
  uint32_t multifetch = 0;
  char lifetime = ' ';  // Of a shared hold: option C, Q or S.
  uint32_t cid = 0;     // The sequence that Q refers to.
};

struct World {
  World(uint64_t seed, Tally& tally);

  // Calls as the current user. Throws StepAbandoned unless its rights let the call in.
  Reply Call(Request request);
  // Takes note of a call.
  void Count(const Request& request, const Reply& reply);

  // Calls, and demands one of `refusals`, or 0 if there are none. Returns whether it was 0.
  bool Try(const Request& request, const std::vector<int>& refusals, Reply* reply = nullptr);
  Reply Do(const Request& request);

  // Makes a sequential read and hands each thing fetched to `check`.
  Reply Fetch(Request request, char option2, ReadMode mode,
              const std::function<void(const Fetched&)>& check);

  // Demands that `fetched` is the record `id`, or that its hold was rightly refused, and takes
  // the hold. Returns whether the record came.
  bool CheckRecord(const Fetched& fetched, RecordId id, ReadMode mode, const ReadFormat& format);

  // What the current user's calls do to the model.
  void Hold(RecordId id, ReadMode mode);
  void EndSequenceHold(uint32_t cid);
  void Write(RecordId id, RecordPtr record);

  Session& session() { return sessions[user]; }
  Transaction& transaction() { return model.transaction(user); }
  Rights& own_rights() { return rights[user]; }
  uint32_t AnyFile() { return random.Percent(60) ? kPlainFile : kReusingFile; }
  // Only the reads of a sequence, which `cid` names, may have option Q.
  ReadMode AnyReadMode(uint32_t cid = 0);

  // Mostly an existing record, often one that somebody holds.
  RecordId AnyRecord();

  // Each command ID always goes with the same format, as the manual demands.
  const ReadFormat& FormatOf(uint32_t cid) const { return formats[(cid >> 24) % formats.size()]; }

  testing::Random random;
  const Dialect& dialect;
  Generator generator;
  const bool durable;
  const size_t max_holds;
  const size_t population;  // The number of records around which each file hovers.
  Model model;
  std::vector<ReadFormat> formats;  // The first names every field.
  std::vector<testing::User> users;
  std::array<Session, Model::kUsers> sessions;
  std::array<Rights, Model::kUsers> rights;
  int user = 0;
  int64_t now = 0;

  testing::TempDir folder;
  std::optional<testing::Attached> database;
  std::map<std::string, Data> snapshots;

  Tally& tally;
  uint64_t calls = 0;
  uint64_t print_from_call = UINT64_MAX;
};

void Check(bool condition, const char* claim);
void CheckEqual(uint64_t actual, uint64_t expected, const char* what);
void CheckEqual(std::string_view actual, std::string_view expected, const char* what);
void CheckEqual(const Isns& actual, const Isns& expected, const char* what);

// Demands one of `refusals`, or 0 if there are none.
void CheckResponse(int response, const std::vector<int>& refusals);

}  // namespace adamini::simulation
