// A user queue element: one session and all that belongs to it.
#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "fdt/descriptor/record_keys.h"
#include "fdt/search/search.h"
#include "nucleus/security/keyring.h"
#include "nucleus/users/command_id_table.h"
#include "nucleus/users/counters.h"
#include "nucleus/users/transaction.h"
#include "storage/log/log_entry.h"

namespace adamini::nucleus {

enum class UserType { kAccessOnly, kEtLogic, kExclusive, kExclusiveWithEtLogic };

// Each includes those before it.
enum class FileUse { kAccess, kUpdate, kExclusiveUpdate, kExclusiveFile };

struct ListedFile {
  FileNumber file{};
  FileUse use = FileUse::kAccess;
};

// Follows a call's wait for a hold. Its functions run under the exclusive latch.
class WaitObserver {
 public:
  virtual ~WaitObserver() = default;
  // On the call's thread, before each sleep.
  virtual void Waiting(RecordId record) = 0;
  // On the thread that gives it a reason to look again.
  virtual void Woken() {}
  // On the call's thread, once the wait is over.
  virtual void Resumed() = 0;
};

struct StoredSearch {
  FileNumber file{};
  std::shared_ptr<const Schema> schema;
  std::shared_ptr<const fdt::CompiledSearch> search;
};

// Memory that a user's calls work in, kept so that steady calls allocate nothing.
struct WorkArea {
  fdt::FormatContext format;  // also has the session's buffer settings
  // The buffers last translated, the most recent first.
  std::vector<std::unique_ptr<StoredFormat>> formats;
  std::vector<StoredSearch> searches;
  fdt::BoundSearch search;
  std::vector<Isn> isns;
  std::vector<OutputBuffer> segments;
  fdt::Record before, after;
  fdt::KeyList removed, added;
  std::string before_bytes, after_bytes, value;
};

// The thread that has set `in_call` uses it under either latch. Other threads need the exclusive
// one, and must leave the command IDs and the work area of a user who is in a call alone.
struct User {
  // By its ETID if it has one, else by its Adabas ID.
  std::string Name() const;
  void Wake() {
    if (observer != nullptr) observer->Woken();
    wake.notify_one();
  }
  bool has_et_logic() const {
    return type == UserType::kEtLogic || type == UserType::kExclusiveWithEtLogic;
  }

  std::atomic<bool> in_call = false;
  bool ended = false;   // no longer in the user queue
  bool opened = false;  // by OP
  // Ends a wait, or is the answer to the next call. It comes with a backout.
  Response pending;
  bool interrupted = false;  // its connection is gone, so it does not wait any more

  storage::SessionId session{};
  storage::Etid etid = storage::kNoEtid;
  UserType type = UserType::kEtLogic;
  bool restricted = false;  // to the files of its OP
  bool subtransactions = false;
  std::vector<ListedFile> files;
  Microseconds transaction_limit = 0;  // 0: none
  Microseconds idle_limit = 0;
  Microseconds last_activity = 0;  // kept only under a limit

  uint32_t last_transaction = 0;  // the sequence number
  CommandId returned_number{};    // what a call last put into the command ID field
  std::string user_data;          // the ET data of a user without an ETID
  uint32_t user_data_transaction = 0;
  Isn last_user_data_isn = 0;  // that RE with option A returned

  Transaction transaction;
  std::vector<RecordId> held;
  bool has_sequence_holds = false;  // or had, in this transaction
  RecordId awaited;                 // ISN 0 unless it waits
  bool awaits_exclusive = false;
  std::condition_variable_any wake;
  WaitObserver* observer = nullptr;  // while it waits
  std::thread::id holding_thread;    // that last took a hold for it

  CommandIdTable command_ids;
  Keyring keyring;
  CounterTable counters;
  CounterTable::value_type* recent_counters = nullptr;
  WorkArea work;
};

// The first 8 characters of the program's name.
std::string_view JobName();

}  // namespace adamini::nucleus
