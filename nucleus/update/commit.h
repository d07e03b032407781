// Making a transaction permanent.
#pragma once

#include <optional>

#include "nucleus/context.h"

namespace adamini::nucleus {

inline constexpr size_t kMaxUserData = 2000;

struct CommitRequest {
  std::optional<std::string_view> user_data;
  bool counts = true;  // as a transaction of the user, if there is anything to commit
  bool closes_session = false;
};

// The ET data of a call with option 2 E. Gives 54.
Response TakeUserData(const Context& ctx, CommitRequest* request);

// Runs the deferred checks. If one fails, the subtransaction has been undone.
Response EndSubtransaction(Context& ctx);

// Logs the transaction and waits, without the latch, until it is on disk. The holds stay, for the
// caller to release. `*number` is the sequence number, or 0 if the transaction did not count.
Response Commit(Context& ctx, const CommitRequest& request, uint32_t* number);

// Logs an entry of the user's that is no transaction, and waits likewise.
void LogForUser(Context& ctx, storage::LogEntry entry);

}  // namespace adamini::nucleus
