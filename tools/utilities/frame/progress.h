#pragma once

#include <cstdint>
#include <string>

namespace adamini::tools {

// A line on standard error that counts along, if that is a terminal. It is erased at the end.
class Progress {
 public:
  // `what` is counted: "records loaded". `total` is 0 if it is not known.
  explicit Progress(std::string what, uint64_t total = 0);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void Step() {
    if (++done_ % kStepsPerLook == 0 && terminal_) Show();
  }

 private:
  static constexpr uint64_t kStepsPerLook = 1024;  // at the clock

  void Show();

  std::string what_;
  uint64_t total_;
  uint64_t done_ = 0;
  bool terminal_;
  bool shown_ = false;
  int64_t next_show_;  // in milliseconds
};

}  // namespace adamini::tools
