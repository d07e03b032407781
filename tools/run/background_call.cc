#include "tools/run/background_call.h"

#include <unistd.h>

#include <atomic>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <optional>

namespace adamini::tools {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kPollInterval(1);

// Without /proc every thread counts as asleep, and time alone decides.
bool IsAsleep(pid_t thread) {
  if (thread == 0) return false;
  std::ifstream file("/proc/self/task/" + std::to_string(thread) + "/stat");
  std::string line;  // "<id> (<name>) <state> ..."
  return !std::getline(file, line) || line.compare(line.rfind(')'), 3, ") S") == 0;
}

}  // namespace

struct BackgroundCall::State {
  std::atomic<pid_t> thread = 0;
  std::mutex mutex;
  std::condition_variable returned;
  std::optional<absl::StatusOr<Outcome>> outcome;  // guarded by `mutex`
};

BackgroundCall::BackgroundCall(const Library& library, std::string adabas_id, script::Fields call,
                               script::Interface interface)
    : state_(std::make_shared<State>()),
      thread_(
          [state = state_, library, id = std::move(adabas_id), call = std::move(call), interface] {
            state->thread = gettid();
            absl::StatusOr<Outcome> outcome = Exchange(library, id, call, interface);
            const std::lock_guard lock(state->mutex);
            state->outcome = std::move(outcome);
            state->returned.notify_one();
          }) {}

BackgroundCall::~BackgroundCall() {
  if (ReturnsWithin({})) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

bool BackgroundCall::ReturnsWithin(std::chrono::milliseconds limit) {
  std::unique_lock lock(state_->mutex);
  return state_->returned.wait_for(lock, limit, [this] { return state_->outcome.has_value(); });
}

bool BackgroundCall::Blocks(std::chrono::milliseconds period, std::chrono::milliseconds limit) {
  const Clock::time_point deadline = Clock::now() + limit;
  std::chrono::milliseconds asleep(0);
  while (!ReturnsWithin(kPollInterval) && Clock::now() < deadline + period) {
    asleep = IsAsleep(state_->thread) ? asleep + kPollInterval : std::chrono::milliseconds(0);
    if (asleep >= period) return !ReturnsWithin({});
  }
  return false;
}

absl::StatusOr<Outcome> BackgroundCall::TakeOutcome() {
  const std::lock_guard lock(state_->mutex);
  return std::move(*state_->outcome);
}

}  // namespace adamini::tools
