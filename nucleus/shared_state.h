// The parts of a nucleus that all its users share.
#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>

#include "fdt/descriptor/hyper_exits.h"
#include "nucleus/clock.h"
#include "nucleus/dialect.h"
#include "nucleus/files/file_table.h"
#include "nucleus/holds/event_log.h"
#include "nucleus/holds/hold_queue.h"
#include "nucleus/latch.h"
#include "nucleus/parameters.h"
#include "nucleus/users/user_queue.h"
#include "nucleus/warnings.h"
#include "storage/store.h"

namespace adamini::nucleus {

// Reading needs the latch, shared at least, and changing needs it exclusively, but where noted.
struct SharedState {
  explicit SharedState(const Parameters& given)
      : parameters(given),
        dialect(given.mainframe ? kMainframe : kOpenSystems),
        warnings(given.warnings),
        events(given.event_log_bytes) {}

  Latch latch;
  const Parameters parameters;
  const Dialect& dialect;
  Clock clock;        // needs no latch
  Warnings warnings;  // needs no latch

  std::unique_ptr<storage::Store> store;
  FileTable files;
  PasswordTable passwords;
  std::shared_ptr<fdt::HyperExits> hyper_exits;  // may be null

  UserQueue users;
  HoldQueue holds;
  std::multimap<DescriptorValue, const User*> reserved_values;  // see Transaction::reserved
  EventLog events;

  std::mutex global_formats_mutex;  // with the shared latch, guards `global_formats`
  std::map<Additions, StoredFormat> global_formats;

  // No time limit runs out before this. 0: no user has one.
  Microseconds next_deadline = 0;
  // Calls that have let go of the latch, to wait for a hold or a sync.
  int suspended_calls = 0;
  std::condition_variable_any call_resumed;
  // Why every call gets 148; empty while the nucleus runs.
  std::string stop_reason;
  bool failed = false;  // what is in memory cannot be trusted, and must not reach the disk
};

}  // namespace adamini::nucleus
