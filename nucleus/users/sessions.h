// How transactions and sessions end without the user's asking. All need the exclusive latch.
#pragma once

#include "nucleus/shared_state.h"

namespace adamini::nucleus {

// The causes of response 9: the letters of Linux, with the subcodes of the mainframe.
inline constexpr Response kTransactionTimedOut{Rsp::kBackedOut, 2, {'T', 'T'}};
inline constexpr Response kSessionTimedOut{Rsp::kBackedOut, 3, {'T', 'N'}};
inline constexpr Response kUserStopped{Rsp::kBackedOut, 3, {'S', 'T'}};
inline constexpr Response kOpenInTransaction{Rsp::kBackedOut, 63, {'O', 'P'}};
inline constexpr Response kOpenRequired{Rsp::kBackedOut, 66, {'O', 'R'}};

// Marks a call that is about to let go of the latch, until it has it again.
class Suspension {
 public:
  explicit Suspension(SharedState& shared) : shared_(shared) { Count(1); }
  ~Suspension() { Count(-1); }
  Suspension(const Suspension&) = delete;
  Suspension& operator=(const Suspension&) = delete;

 private:
  void Count(int step) {
    shared_.suspended_calls += step;
    shared_.call_resumed.notify_all();
  }

  SharedState& shared_;
};

std::shared_ptr<User> StartSession(SharedState& shared, const UserQueue::Key& key);
// Backs the user out and takes it from the queue.
void EndSession(SharedState& shared, User& user);
// Waits for suspended calls to return; those that wait for a hold get `response`.
void DrainCalls(SharedState& shared, Response response);
void EndAllSessions(SharedState& shared, Response response);
// From now on every call gets 148. Nothing is undone or written.
void StopNucleus(SharedState& shared, std::string reason);

// From its own limits, in seconds, or for 0 the nucleus's.
void SetTimeLimits(SharedState& shared, User& user, uint32_t transaction, uint32_t idle);
void StartTransactionClock(SharedState& shared, User& user);
// Unless the user still holds a record.
void StopTransactionClock(User& user);
// Backs out the users whose time is up, and finds the next deadline.
void EnforceTimeLimits(SharedState& shared);

}  // namespace adamini::nucleus
