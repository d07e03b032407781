// One running database: it takes calls from any number of threads, each on its caller's.
#pragma once

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "nucleus/context.h"

namespace adamini::nucleus {

struct Command;

// How a caller comes back to its user without a search. One thread uses it at a time.
struct Connection {
  UserQueue::Key key;
  std::shared_ptr<User> user;
  unsigned lane = Latch::NewLane();
  WaitObserver* observer = nullptr;
  // The control API's own: not counted, and not bound by NU or OPEN_REQUIRED.
  bool internal = false;
  bool interrupted = false;  // guarded by the exclusive latch
};

class Nucleus {
 public:
  // Does the autorestart. Throws storage::Error.
  Nucleus(storage::Store::Mode mode, const std::string& directory, const Parameters& parameters);
  ~Nucleus();

  // Never throws. A failure of the storage, other than a bad block met by a read, stops the
  // nucleus: only what is on disk can be trusted then.
  Response Execute(Connection& connection, Call& call);

  // From another thread: the connection's call does not wait for a hold, now or later.
  void Interrupt(Connection& connection);
  // Backs out the connection's transaction, as response 9 implies.
  void BackOut(Connection& connection);
  // Backs it out and ends its session, as when a client dies.
  void Disconnect(Connection& connection);

  // Backs out all users, ends waiting calls with 148, flushes and lets go of the directory. Under
  // STRICT an open transaction makes it fail with Aborted, all else done.
  absl::Status Close();
  // What Close() would say of an open transaction now, or "". Needs the exclusive latch.
  std::string DescribeOpenTransaction() const;

  // Around fork(). In the child a private database goes on with the forking thread's view of it,
  // and a directory stays the parent's.
  void PrepareFork();
  void AfterFork(bool in_child);

  // For a look under the latch, or from a debugger. To change things use Administration.
  SharedState& shared() { return shared_; }

 private:
  bool TryToRead(Connection& connection, Call& call, const Command& command, Response* response);
  Response ExecuteAlone(Connection& connection, Call& call, const Command& command);
  Response AdmitUser(Connection& connection, Call& call);

  SharedState shared_;
};

}  // namespace adamini::nucleus
