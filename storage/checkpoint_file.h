// The system file that holds checkpoints and each ETID's ET data.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "storage/bytes.h"
#include "storage/log/log_entry.h"

namespace adamini::storage {

struct Checkpoint {
  CheckpointName name{};
  int64_t time = 0;
  uint32_t log_number = 0;    // the numbered log that holds it
  uint64_t entry_number = 0;  // its LogEntry::Header::number
  Etid etid = kNoEtid;
  std::string description;
};

// Its ISN is its position among the users, from 1.
struct UserData {
  Etid etid = kNoEtid;
  uint32_t last_transaction = 0;  // 0 once the session has been closed
  uint32_t data_transaction = 0;  // the one that stored `data`
  bool has_data = false;
  std::string data;
};

class CheckpointFile {
 public:
  // Every session writes one, so a database that is opened daily for 25 years loses none.
  static constexpr size_t kMaxCheckpoints = 10'000;

  // Takes in whatever a log entry says about checkpoints and users.
  void Note(const LogEntry& entry, uint32_t log_number);

  const std::deque<Checkpoint>& checkpoints() const { return checkpoints_; }
  const std::vector<UserData>& users() const { return users_; }
  // 0 if that ETID has never committed.
  Isn IsnOf(const Etid& etid) const;

  void Write(ByteWriter& writer) const;
  static CheckpointFile Read(ByteReader& reader);

 private:
  UserData& FindOrAdd(const Etid& etid);

  std::deque<Checkpoint> checkpoints_;
  std::vector<UserData> users_;
  std::map<Etid, Isn> isns_;
};

}  // namespace adamini::storage
