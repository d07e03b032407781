#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <thread>

#include "tools/run/exchange.h"

namespace adamini::tools {

// A call on a thread of its own, so that the script goes on while it waits for a record and so
// that a call which never returns costs only that thread.
class BackgroundCall {
 public:
  BackgroundCall(const Library& library, std::string adabas_id, script::Fields call,
                 script::Interface interface);
  ~BackgroundCall();
  BackgroundCall(const BackgroundCall&) = delete;
  BackgroundCall& operator=(const BackgroundCall&) = delete;

  bool ReturnsWithin(std::chrono::milliseconds limit);

  // Whether the thread goes to sleep within `limit` and stays asleep for `period`. Watching the
  // thread, not the time, keeps a script's order of events the same on a busy machine.
  bool Blocks(std::chrono::milliseconds period, std::chrono::milliseconds limit);

  // Only after ReturnsWithin gave true.
  absl::StatusOr<Outcome> TakeOutcome();

 private:
  struct State;

  std::shared_ptr<State> state_;  // shared with the thread, which may outlive this
  std::thread thread_;
};

}  // namespace adamini::tools
