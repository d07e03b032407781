// What a file's unambiguous values show about its ambiguous ones, such as 1.234 and 01/02/2024.
#pragma once

namespace adamini::api {

// The evidence for two rival readings.
struct Habit {
  bool first = false;
  bool second = false;
  bool relied_on = false;  // an ambiguous value has been read by it

  bool settled() const { return first != second; }
  // Adds evidence. False if it puts a value that has been read in doubt.
  bool Witness(bool for_first) {
    (for_first ? first : second) = true;
    return settled() || !relied_on;
  }
};

struct Habits {
  Habit decimal_mark;  // point, comma
  Habit date_order;    // day first, month first
  // Whether 1.234 has a decimal point when no value shows otherwise.
  bool point_by_default = true;
  // Set when a value was refused for want of evidence that later records might give.
  bool wants_evidence = false;
  // While the file is read only for its evidence, no value is refused.
  bool surveying = false;
};

}  // namespace adamini::api
