// ADAMINI_TRACE: what the link library and the control API report to it.
#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>

#include "api/trace/form.h"
#include "api/trace/transcriber.h"
#include "nucleus/users/user.h"

namespace adamini::trace {

class Recorder;

// True until the environment has been read and names no file.
extern std::atomic<bool> may_be_on;
bool OpenIfWanted();

inline bool IsOn() { return may_be_on.load(std::memory_order_relaxed) && OpenIfWanted(); }

// One call, made while IsOn(). Calls take turns, so that their order in the trace is the order of
// their effects: the constructor waits until every other call has ended or sleeps.
class TracedCall : public nucleus::WaitObserver {
 public:
  // `observed` is false if the database will not report this call's waits.
  TracedCall(std::string_view adabas_id, RawCall raw, bool observed);
  // Records the result, from the control block and the buffers.
  ~TracedCall() override;
  TracedCall(const TracedCall&) = delete;
  TracedCall& operator=(const TracedCall&) = delete;

  void Waiting(nucleus::RecordId record) override;
  void Woken() override;
  void Resumed() override { Woken(); }

 protected:
  // For setting how much each has received.
  std::vector<Buffer>& buffers() { return raw_.buffers; }

 private:
  friend class Recorder;

  Recorder& recorder_;
  RawCall raw_;
  const bool observed_;
  CallRecord record_;
};

// These do nothing unless IsOn().
void NoteAttach(std::string_view parameters);
void NoteFreshStart();  // before a private database is reset or detached
void NoteClockSet(int64_t microseconds);
void NoteClockAdvance(int64_t microseconds);
void NoteUnreplayable(std::string_view what);

}  // namespace adamini::trace
