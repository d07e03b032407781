// A small database that has been saved and then worked on, with what the utilities made of it.
#pragma once

#include <string>

namespace adamini::fuzz {

// Each member is a path.
struct Site {
  std::string database;
  std::string recovery_log;
  std::string save;      // taken before the work
  std::string restored;  // the database of that save
  std::string log_copy;  // the work
  std::string extract;   // its net changes
  std::string isn_file;
  std::string position;   // where the extract ended: ADACDC's CDCTXO
  std::string transport;  // ADAORD's FILEA
};

// It is made at the first call, and must be left as it is.
const Site& TheSite();

}  // namespace adamini::fuzz
