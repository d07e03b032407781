// The two notations of a trace.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "api/script/script.h"

namespace adamini::trace {

struct CallRecord {
  int user = 0;  // numbered from 1
  std::string adabas_id;
  script::Interface interface = script::Interface::kAcbx;
  script::Fields call;
};

// Turns events into the text to append to the file. Events come one at a time, and a call begins
// only while all others have ended or are waiting.
class Form {
 public:
  virtual ~Form() = default;

  virtual std::string Header() = 0;
  virtual std::string Began(const CallRecord& record) = 0;
  virtual std::string Waits(const CallRecord& record, std::string_view what_for) = 0;
  virtual std::string Ended(const CallRecord& record, const script::Fields& result) = 0;

  virtual std::string Attached(std::string_view /*parameters*/) { return ""; }
  virtual std::string ClockMoved(const script::Step& step) = 0;

  // A private database is about to lose its changes and its users.
  virtual std::string StartsAfresh() = 0;

  // Something that the program did and a replay does not.
  virtual std::string Note(std::string_view text) = 0;
};

// A call script that `adamini run` replays.
std::unique_ptr<Form> NewScriptForm();

// The JSON that chrome://tracing and Perfetto show.
std::unique_ptr<Form> NewTimelineForm();

}  // namespace adamini::trace
