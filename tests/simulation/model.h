// What an Adabas database holds, in the plainest structures: no blocks, no index and no log.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tests/simulation/schema.h"

namespace adamini::simulation {

enum ResponseCode {
  kOk = 0,
  kPartlyDone = 2,
  kEnd = 3,
  kBackedOut = 9,
  kSubcommandFailed = 16,
  kBadFile = 17,
  kAccessOnly = 19,
  kBadCommandId = 21,
  kBadCommand = 22,
  kTooManyHolds = 47,
  kFileInUse = 48,
  kBadValue = 52,
  kNoConversion = 55,
  kBadSearch = 61,
  kNoRecord = 113,
  kNotHeld = 144,
  kHeldByOther = 145
};

using Isn = uint32_t;
using Isns = std::vector<Isn>;
using RecordPtr = std::shared_ptr<const Record>;

struct RecordId {
  uint32_t file;
  Isn isn;
  auto operator<=>(const RecordId&) const = default;
};

struct File {
  std::map<Isn, RecordPtr> records;
  std::map<Isn, uint64_t> last_change;  // By the model's count of changes.
  // The highest ISN used so far. A restart may forget those that were never committed, so after
  // one it is only known to lie between `committed_top` and `top`.
  Isn top = 0;
  Isn committed_top = 0;
  bool top_is_exact = true;
};

// What outlasts the sessions.
struct Data {
  std::array<File, 2> files;
  std::map<std::string, std::string> et_data;
};

enum class Lock { kNone, kShared, kExclusive };

struct BeforeImage {
  RecordId id;
  RecordPtr record;
};

struct Savepoint {
  uint32_t id = 0;
  size_t changes = 0;
  std::map<RecordId, Lock> holds;
};

// A shared hold that option Q took.
struct SequenceHold {
  RecordId id;
  size_t savepoints = 0;  // How many came before it.
};

struct Transaction {
  size_t HeldCount() const;
  bool Changed(RecordId id) const;

  // Lowers a hold to at most `lock`. No backout to a savepoint raises it again.
  void Weaken(RecordId id, Lock lock);

  std::map<RecordId, Lock> holds;                   // Those that last until the transaction ends.
  std::map<uint32_t, SequenceHold> sequence_holds;  // By command ID.
  std::vector<BeforeImage> undo;
  std::vector<Savepoint> savepoints;
};

class Model {
 public:
  static constexpr int kUsers = 6;

  explicit Model(size_t max_holds) : max_holds_(max_holds) {}

  Data& data() { return data_; }
  File& file(uint32_t number) { return data_.files[number - 1]; }
  Transaction& transaction(int user) { return transactions_[user]; }
  uint64_t changes() const { return changes_; }

  // Null if there is none. Uncommitted changes are visible to all.
  RecordPtr Find(RecordId id);

  Lock LockOf(int user, RecordId id) const;

  // The responses that may refuse this hold; none if it must be granted.
  std::vector<int> HoldRefusals(int user, RecordId id, Lock lock) const;
  // The same for a record that must exist. One that another user holds may come back, so the
  // hold is refused first.
  std::vector<int> AccessRefusals(int user, RecordId id, Lock lock);
  void Hold(int user, RecordId id, Lock lock);

  // Whether another record has this key, or another user's backout would bring it back.
  bool KeyIsTaken(int user, RecordId id, const Value& key);

  // Adds, replaces or, with null, deletes a record.
  void Write(int user, RecordId id, RecordPtr record);

  // These leave the holds as they are.
  void Commit(int user);
  void Undo(int user, size_t changes_to_keep = 0);

  void BackOut(int user);
  void Restart();

 private:
  void Put(RecordId id, RecordPtr record);

  size_t max_holds_;
  Data data_;
  std::array<Transaction, kUsers> transactions_;
  uint64_t changes_ = 0;
};

}  // namespace adamini::simulation
