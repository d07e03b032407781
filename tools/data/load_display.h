// What create and import show on standard error.
#pragma once

#include <chrono>
#include <cstdint>

#include "api/fixture/fixture.h"

namespace adamini::tools {

// Notes always; progress only on a terminal, in one line that is wiped at the end.
class LoadDisplay {
 public:
  LoadDisplay() = default;
  ~LoadDisplay() { Wipe(); }
  LoadDisplay(const LoadDisplay&) = delete;
  LoadDisplay& operator=(const LoadDisplay&) = delete;

  api::LoadObserver observer();
  // The records of the files that are complete.
  uint64_t records() const { return records_; }

 private:
  void Show(const api::LoadProgress& progress);
  void Wipe();

  uint64_t records_ = 0;
  bool showing_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace adamini::tools
