#include "api/trace/trace.h"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <mutex>

#include "api/trace/trace_file.h"
#include "nucleus/words.h"

namespace adamini::trace {
namespace {

// After holding up another call this long, one that is not observed is taken to be waiting.
constexpr std::chrono::milliseconds kUnobservedPatience(200);

// The rest of an Adabas ID tells users apart.
constexpr size_t kIdHeaderLength = 4;

}  // namespace

// The trace of this process. Its mutex is taken under a nucleus's latch, so nothing that needs a
// latch may happen while it is held.
class Recorder {
 public:
  Recorder(std::unique_ptr<TraceFile> file, std::unique_ptr<Form> form)
      : file_(std::move(file)), form_(std::move(form)) {
    file_->Write(form_->Header());
  }

  void Begin(TracedCall& call) {
    std::unique_lock lock(mutex_);
    AwaitTurn(lock);
    CallRecord& record = call.record_;
    record.user = users_.try_emplace(record.adabas_id.substr(kIdHeaderLength), users_.size() + 1)
                      .first->second;
    record.call = transcriber_.CallOf(call.raw_);
    file_->Write(form_->Began(record));
    running_.push_back(&call);
  }

  void Sleep(TracedCall& call, const std::string& what_for) {
    const std::lock_guard lock(mutex_);
    if (EndTurn(call)) file_->Write(form_->Waits(call.record_, what_for));
  }

  void Wake(TracedCall& call) {
    const std::lock_guard lock(mutex_);
    if (std::ranges::count(running_, &call) == 0) running_.push_back(&call);
  }

  void End(TracedCall& call) {
    const script::Fields result = Transcriber::ResultOf(call.raw_, call.record_.call);
    const std::lock_guard lock(mutex_);
    file_->Write(form_->Ended(call.record_, result));
    EndTurn(call);
  }

  // Writes what `event` returns when given the form.
  template <typename Event>
  void Record(Event event) {
    const std::lock_guard lock(mutex_);
    file_->Write(event(*form_));
  }

 private:
  void AwaitTurn(std::unique_lock<std::mutex>& lock) {
    while (!running_.empty()) {
      const uint64_t turn = turns_;
      turn_ended_.wait_for(lock, kUnobservedPatience, [&] { return turns_ != turn; });
      if (turns_ != turn || running_[0]->observed_) continue;
      file_->Write(form_->Waits(running_[0]->record_, "a remote database"));
      EndTurn(*running_[0]);
    }
  }

  bool EndTurn(TracedCall& call) {
    if (std::erase(running_, &call) == 0) return false;
    ++turns_;
    turn_ended_.notify_all();
    return true;
  }

  std::mutex mutex_;  // guards all below
  const std::unique_ptr<TraceFile> file_;
  const std::unique_ptr<Form> form_;
  Transcriber transcriber_;
  std::map<std::string, int> users_;
  std::vector<TracedCall*> running_;  // the call whose turn it is, and those that it has woken
  uint64_t turns_ = 0;
  std::condition_variable turn_ended_;
};

namespace {

// Never destroyed: other threads may call while the process exits.
struct Process {
  std::once_flag opened;
  Recorder* recorder = nullptr;
  Process* parent = nullptr;  // keeps what a forked child has abandoned reachable
};

Process* process = nullptr;

Process& ThisProcess() {
  static const bool initialised = [] {
    process = new Process;
    return pthread_atfork(nullptr, nullptr, [] { process = new Process{.parent = process}; }) == 0;
  }();
  static_cast<void>(initialised);
  return *process;
}

void NoteClock(script::Step::Kind kind, int64_t microseconds) {
  if (!IsOn()) return;
  ThisProcess().recorder->Record(
      [&](Form& form) { return form.ClockMoved({.kind = kind, .microseconds = microseconds}); });
}

}  // namespace

std::atomic<bool> may_be_on = true;

bool OpenIfWanted() {
  Process& self = ThisProcess();
  std::call_once(self.opened, [&self] {
    const char* variable = secure_getenv("ADAMINI_TRACE");
    const std::string path = variable != nullptr ? variable : "";
    if (std::unique_ptr<TraceFile> file = path.empty() ? nullptr : TraceFile::Open(path)) {
      self.recorder = new Recorder(std::move(file),
                                   path.ends_with(".json") ? NewTimelineForm() : NewScriptForm());
    }
    may_be_on = self.recorder != nullptr;
  });
  return self.recorder != nullptr;
}

TracedCall::TracedCall(std::string_view adabas_id, RawCall raw, bool observed)
    : recorder_(*ThisProcess().recorder),
      raw_(std::move(raw)),
      observed_(observed),
      record_{.adabas_id = std::string(adabas_id), .interface = raw_.interface} {
  recorder_.Begin(*this);
}

TracedCall::~TracedCall() { recorder_.End(*this); }

void TracedCall::Waiting(nucleus::RecordId record) {
  recorder_.Sleep(*this, nucleus::Words("file ", record.file, " ISN ", record.isn));
}

void TracedCall::Woken() { recorder_.Wake(*this); }

void NoteAttach(std::string_view parameters) {
  if (IsOn()) ThisProcess().recorder->Record([&](Form& form) { return form.Attached(parameters); });
}

void NoteFreshStart() {
  if (IsOn()) ThisProcess().recorder->Record([](Form& form) { return form.StartsAfresh(); });
}

void NoteClockSet(int64_t microseconds) { NoteClock(script::Step::Kind::kSetClock, microseconds); }

void NoteClockAdvance(int64_t microseconds) {
  NoteClock(script::Step::Kind::kAdvanceClock, microseconds);
}

void NoteUnreplayable(std::string_view what) {
  if (IsOn()) ThisProcess().recorder->Record([&](Form& form) { return form.Note(what); });
}

}  // namespace adamini::trace
