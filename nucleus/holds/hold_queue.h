// Who holds which record, and who waits for it. It needs the exclusive latch, and never sleeps
// itself: holding.h does the waiting.
#pragma once

#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "nucleus/call.h"

namespace adamini::nucleus {

struct User;

struct RecordId {
  FileNumber file{};
  Isn isn = 0;

  bool operator==(const RecordId&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const RecordId& id) {
    return Hash::combine(std::move(hash), uint64_t{id.isn} << 16 | static_cast<uint16_t>(id.file));
  }
};

// Counts the subtransactions of a transaction from 1, so that 0 can mean "never".
using Subtransaction = uint32_t;

// One user's reasons for holding one record, each with the subtransaction in which it arose.
struct Hold {
  struct Sequence {
    CommandId command_id;
    Subtransaction since;
  };

  User* user = nullptr;
  Subtransaction exclusive = 0;
  Subtransaction shared = 0;  // until the transaction ends
  Subtransaction updated = 0;
  CommandCode command{};            // that took it, or last made it stronger
  uint32_t position = 0;            // in User::held
  std::vector<Sequence> sequences;  // option Q: until each reads its next record

  bool has_reason() const { return exclusive != 0 || shared != 0 || !sequences.empty(); }
};

class HoldQueue {
 public:
  struct Waiter {
    User* user;
    bool exclusive;
  };
  struct Entry {
    absl::InlinedVector<Hold, 1> holds;
    std::vector<Waiter> waiters;  // in order of arrival
  };
  using Users = absl::InlinedVector<User*, 2>;

  size_t hold_count() const { return hold_count_; }
  const absl::flat_hash_map<RecordId, Entry>& entries() const { return entries_; }
  bool IsInUse(RecordId record) const { return entries_.contains(record); }

  // Null if the user does not hold the record. Valid until the queue changes.
  Hold* Find(RecordId record, const User& user);

  // Those whom the user would have to wait for: holders first, then earlier waiters.
  Users Blockers(RecordId record, const User& user, bool exclusive) const;
  // The chain of users, each waiting for the next, that leads from one of `blockers` to `user`,
  // who is left out. Empty if there is none.
  std::vector<User*> FindCycle(const Users& blockers, const User& user) const;

  // The user's hold, which is new and without a reason if there was none. Nobody may block it.
  Hold& Grant(RecordId record, User& user);
  // Call it after taking a reason from a hold: drops the hold if it has none left, and wakes
  // whoever can now go on.
  void Settle(RecordId record, User& user);
  void Release(RecordId record, User& user);
  void ReleaseAll(User& user);

  void Enqueue(RecordId record, User& user, bool exclusive);
  void Dequeue(User& user);

 private:
  using Iterator = absl::flat_hash_map<RecordId, Entry>::iterator;

  void Drop(Iterator entry, Hold* hold);
  void WakeOrErase(Iterator entry);

  absl::flat_hash_map<RecordId, Entry> entries_;
  size_t hold_count_ = 0;
};

}  // namespace adamini::nucleus
