#include "nucleus/nucleus.h"

#include <cstring>
#include <new>
#include <utility>

#include "nucleus/commands/dispatch.h"
#include "nucleus/update/backout.h"
#include "nucleus/users/sessions.h"

namespace adamini::nucleus {
namespace {

// One call at a time for each user.
class CallInProgress {
 public:
  explicit CallInProgress(User& user)
      : user_(user), entered_(!user.in_call.exchange(true, std::memory_order_acquire)) {}
  ~CallInProgress() {
    if (entered_) user_.in_call.store(false, std::memory_order_release);
  }
  CallInProgress(const CallInProgress&) = delete;
  CallInProgress& operator=(const CallInProgress&) = delete;

  bool entered() const { return entered_; }

 private:
  User& user_;
  bool entered_;
};

Counters& CountersFor(const SharedState& shared, User& user, const Call& call,
                      const Command& command) {
  const bool has_file = command.has(Command::kNamesFile) && shared.files.Find(call.file) != nullptr;
  const uint32_t file = has_file ? call.file : 0;
  const auto code = [](const CommandCode& of) { return storage::Load<uint16_t>(of.data()); };
  if (user.recent_counters == nullptr || user.recent_counters->first.file != file ||
      code(user.recent_counters->first.command) != code(call.code)) {
    user.recent_counters = &*user.counters.try_emplace({call.code, file}).first;
  }
  return user.recent_counters->second;
}

Response Run(SharedState& shared, Connection& connection, Call& call, const Command& command) {
  User& user = *connection.user;
  Context ctx{shared, user, call, CountersFor(shared, user, call, command), connection.observer};
  ++ctx.counters.calls;
  const Response response = Dispatch(ctx, command);
  if (connection.internal) ctx.counters = {};
  if (user.idle_limit != 0) user.last_activity = shared.clock.Now();
  return response.ok() ? Response() : response;  // a constant needs no taking apart and packing
}

// Whether nothing needs the exclusive latch before this user reads.
bool IsReady(const SharedState& shared, const User& user) {
  return !user.ended && user.pending.ok() && !user.has_sequence_holds &&
         shared.stop_reason.empty() && (user.opened || !shared.parameters.open_required) &&
         (shared.next_deadline == 0 || shared.clock.Now() <= shared.next_deadline);
}

bool ImpliesBackout(Response response) {
  return response.code == Rsp::kBackedOut || response.code == Rsp::kPasswordTooWeak;
}

[[gnu::cold, gnu::noinline]] Response ResponseTo(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return {Rsp::kOutOfMemory};
  const auto* storage_error = dynamic_cast<const storage::Error*>(&error);
  const auto kind = storage_error != nullptr ? storage_error->kind() : storage::Error::Kind::kIo;
  if (kind == storage::Error::Kind::kDamaged) return {Rsp::kDamagedBlock};
  return {kind == storage::Error::Kind::kNoSpace ? Rsp::kNoSpace : Rsp::kIoError};
}

// Runs `action` on the connection's user, if it has one that is not in a call.
void WithIdleUser(SharedState& shared, Connection& connection,
                  void (*action)(SharedState&, User&)) {
  const std::lock_guard latch(shared.latch);
  const std::shared_ptr<User> user = shared.users.Find(connection.key);
  if (user == nullptr || user->in_call || !shared.stop_reason.empty()) return;
  try {
    action(shared, *user);
  } catch (const std::exception& error) {
    StopNucleus(shared, error.what());
  }
}

// Destroying the old one would wait for threads that have not come along. It owns memory, so its
// bytes are kept where the leak checker of a forking test runner finds them.
void RenewAfterFork(std::condition_variable_any& condition) {
  static auto* const kept =
      new std::vector<std::array<uintptr_t, sizeof condition / sizeof(void*)>>;
  std::memcpy(kept->emplace_back().data(), static_cast<const void*>(&condition), sizeof condition);
  std::construct_at(&condition);
}

}  // namespace

Nucleus::Nucleus(storage::Store::Mode mode, const std::string& directory,
                 const Parameters& parameters)
    : shared_(parameters) {
  shared_.store =
      std::make_unique<storage::Store>(mode, directory, parameters.store, shared_.clock.Now());
  shared_.files.Reload(*shared_.store);
  shared_.passwords = PasswordTable::Decode(shared_.store->security());
}

Nucleus::~Nucleus() { Close().IgnoreError(); }

Response Nucleus::Execute(Connection& connection, Call& call) {
  const Command* command = FindCommand(call.code);
  if (command == nullptr) {
    return call.Fail({Rsp::kInvalidCommand, 1}, Words("there is no command ", Quoted(call.code)));
  }
  Response response;
  if (!command->has(Command::kOnlyReads) || !TryToRead(connection, call, *command, &response)) {
    return ExecuteAlone(connection, call, *command);
  }
  if (ImpliesBackout(response)) BackOut(connection);
  return response;
}

// False, with nothing done, if something needs the exclusive latch first.
inline bool Nucleus::TryToRead(Connection& connection, Call& call, const Command& command,
                               Response* response) {
  const SharedLatch latch(shared_.latch, connection.lane);
  if (connection.user == nullptr) connection.user = shared_.users.Find(connection.key);
  if (connection.user == nullptr) return false;
  const CallInProgress in_call(*connection.user);
  if (!in_call.entered() || !IsReady(shared_, *connection.user)) return false;
  try {
    *response = Run(shared_, connection, call, command);
  } catch (const std::exception& error) {
    *response = call.Fail(ResponseTo(error), error.what());
  }
  return true;
}

[[gnu::noinline]] Response Nucleus::ExecuteAlone(Connection& connection, Call& call,
                                                 const Command& command) {
  const std::lock_guard latch(shared_.latch);
  if (!shared_.stop_reason.empty()) return call.Fail({Rsp::kNotActive}, shared_.stop_reason);
  const uint64_t version = shared_.store->pool().version();
  try {
    EnforceTimeLimits(shared_);
    RETURN_IF_FAILED(AdmitUser(connection, call));
    User& user = *connection.user;
    const CallInProgress in_call(user);
    if (!in_call.entered()) {
      return call.Fail({Rsp::kCallInProgress}, "another thread is in a call with this Adabas ID");
    }
    if (!user.pending.ok()) {
      user.last_activity = shared_.clock.Now();
      return std::exchange(user.pending, {});
    }
    // Before the command, so that a flush that fails cannot turn a commit into an error.
    if (shared_.store->durable()) shared_.store->FlushIfFull();
    const Response response = Run(shared_, connection, call, command);
    if (ImpliesBackout(response) && shared_.stop_reason.empty()) nucleus::BackOut(shared_, user);
    return response;
  } catch (const std::exception& error) {
    const Response response = ResponseTo(error);
    if (response.code != Rsp::kDamagedBlock || shared_.store->pool().version() != version ||
        !connection.user || !connection.user->transaction.changes.empty()) {
      StopNucleus(shared_, std::string("the nucleus has stopped: ") + error.what());
    }
    return call.Fail(response, error.what());
  }
}

Response Nucleus::AdmitUser(Connection& connection, Call& call) {
  std::shared_ptr<User>& user = connection.user;
  if (user == nullptr || user->ended) user = shared_.users.Find(connection.key);
  if (shared_.parameters.open_required && call.code != CommandCode{'O', 'P'} &&
      call.code != CommandCode{'C', 'L'} && !connection.internal &&
      (user == nullptr || (!user->opened && user->pending.ok()))) {
    return call.Fail(kOpenRequired, "under OPEN_REQUIRED a session starts with OP");
  }
  if (user != nullptr) return {};
  const uint64_t limit = shared_.parameters.users;
  if (limit != 0 && !connection.internal && shared_.users.all().size() >= limit) {
    return call.Fail({Rsp::kUserQueueFull}, Words("there are ", limit, " users, which is NU"));
  }
  user = StartSession(shared_, connection.key);
  user->interrupted = connection.interrupted;
  return {};
}

void Nucleus::Interrupt(Connection& connection) {
  const std::lock_guard latch(shared_.latch);
  connection.interrupted = true;
  if (const std::shared_ptr<User> user = shared_.users.Find(connection.key)) {
    user->interrupted = true;
    user->Wake();
  }
}

[[gnu::noinline]] void Nucleus::BackOut(Connection& connection) {
  WithIdleUser(shared_, connection, nucleus::BackOut);
}

void Nucleus::Disconnect(Connection& connection) { WithIdleUser(shared_, connection, EndSession); }

std::string Nucleus::DescribeOpenTransaction() const {
  if (!shared_.stop_reason.empty()) return "";
  for (const auto& [key, user] : shared_.users.all()) {
    if (user->transaction.changes.empty()) continue;
    return user->Name() + " left a transaction open, and its updates were backed out; " +
           "end it with ET or CL";
  }
  return "";
}

absl::Status Nucleus::Close() {
  const std::lock_guard latch(shared_.latch);
  const bool was_running = shared_.stop_reason.empty();
  const std::string open = DescribeOpenTransaction();
  if (was_running) shared_.stop_reason = "the database has been closed";
  DrainCalls(shared_, {Rsp::kNotActive});
  absl::Status status;
  try {
    if (was_running && !shared_.failed && shared_.store != nullptr && shared_.store->durable()) {
      EndAllSessions(shared_, {Rsp::kNotActive});
      shared_.store->Close();
    }
  } catch (const std::exception& error) {
    status = absl::UnavailableError(error.what());
  }
  shared_.store = nullptr;
  if (open.empty()) return status;
  if (status.ok() && shared_.parameters.strict) return absl::AbortedError(open);
  shared_.warnings.Add(Warning::kOpenTransaction, open);
  return status;
}

void Nucleus::PrepareFork() { shared_.latch.lock(); }

void Nucleus::AfterFork(bool in_child) {
  if (!in_child) return shared_.latch.unlock();
  // Other threads have not come along, whatever they were in the middle of.
  std::construct_at(&shared_.latch);
  RenewAfterFork(shared_.call_resumed);
  const bool had_suspended_calls = std::exchange(shared_.suspended_calls, 0) != 0;
  if (!shared_.stop_reason.empty()) return;
  if (shared_.store->durable()) {
    shared_.stop_reason = "the database " + shared_.store->directory() +
                          " belongs to the parent process; a forked child can use scratch: or a "
                          "fixture folder";
    // Destroying the log would wait for those threads. It costs the child's share in the lock.
    if (had_suspended_calls) std::ignore = shared_.store.release();
    shared_.store = nullptr;
    return;
  }
  std::vector<std::shared_ptr<User>> orphans;
  for (const auto& [key, user] : shared_.users.all()) {
    if (!user->in_call) continue;
    RenewAfterFork(user->wake);
    user->observer = nullptr;
    orphans.push_back(user);
  }
  for (const std::shared_ptr<User>& user : orphans) shared_.holds.Dequeue(*user);
  for (const std::shared_ptr<User>& user : orphans) EndSession(shared_, *user);
}

}  // namespace adamini::nucleus
