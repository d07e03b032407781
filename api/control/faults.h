// The fault rules of one database, and how far each has come.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "api/control/fault_rule.h"

namespace adamini::api {

// All but armed() and Reach() need the nucleus's exclusive latch.
class Faults {
 public:
  // `standing` rules start afresh at every Reset(), which drops all others.
  explicit Faults(std::vector<FaultRule> standing);

  void Add(const std::vector<FaultRule>& rules);
  void Reset();

  // False while no rule can fire, so that other calls need no latch.
  bool armed() const { return armed_.load(std::memory_order_relaxed); }
  // Counts the call for every rule that it matches, and returns the first that is due.
  std::optional<FaultRule> Fire(const nucleus::Call& call, nucleus::Isn reached = 0);
  // As nucleus::Supervisor::Reach(), under either latch.
  fdt::Response Reach(const nucleus::Call& call, nucleus::Isn isn, bool in_batch);

  std::vector<std::string> Unfired() const;

 private:
  struct Progress {
    FaultRule rule;
    uint64_t matched = 0;
    uint64_t fired = 0;

    bool spent() const { return rule.times != FaultRule::kAlways && fired >= rule.times; }
  };

  const std::vector<FaultRule> standing_;
  std::vector<Progress> rules_;
  std::mutex readers_;  // keeps apart those that share the latch
  std::atomic<bool> armed_ = false;
};

}  // namespace adamini::api
