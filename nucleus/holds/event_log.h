// The responses 145 most recently given, which L2 reads as file -4.
#pragma once

#include <deque>
#include <memory>
#include <string>

#include "nucleus/clock.h"
#include "nucleus/files/schema.h"
#include "nucleus/holds/hold_queue.h"
#include "storage/log/log_entry.h"

namespace adamini::nucleus {

struct Event {
  struct Party {
    storage::SessionId session;
    storage::Etid etid;
  };

  uint32_t number = 0;  // from 1; its ISN in file -4
  Microseconds time = 0;
  uint16_t database_id = 0;
  uint16_t subcode = 0;
  RecordId record;
  Party affected;
  Party causer;
};

class EventLog {
 public:
  // What one event takes of INFOBUFFERSIZE.
  static constexpr uint64_t kEventSize = 128;

  explicit EventLog(uint64_t bytes) : capacity_(bytes / kEventSize) {}

  // Numbers the event. The oldest makes room for it.
  void Add(Event event);
  void Clear() { events_.clear(); }
  // The user's newest event with a number below `below`, or null.
  const Event* Newest(const storage::SessionId& user, uint32_t below = UINT32_MAX) const;

  static const std::shared_ptr<const Schema>& schema();
  static std::string Compress(const Event& event);

 private:
  uint64_t capacity_;
  uint32_t last_number_ = 0;
  std::deque<Event> events_;
};

}  // namespace adamini::nucleus
