// What an ADATCP server serves.
#pragma once

#include <memory>
#include <span>

#include "api/include/adabasx.h"
#include "api/link/adabas_id.h"

namespace adamini::api::adatcp {

// One connection's user. Destruction backs out its transaction and closes it.
class BackendSession {
 public:
  virtual ~BackendSession() = default;

  // Leaves the response in `control` and sets each abdrecv. Blocks while it waits for a hold.
  virtual void Call(ACBX& control, std::span<ABD*> buffers) = 0;

  // From another thread: ends the wait that Call is in, and any that it would begin later.
  virtual void Interrupt() = 0;
};

// Called from many threads at once.
class Backend {
 public:
  virtual ~Backend() = default;

  // Always a new user: `claimed` is what the client says of itself, and need not be unique.
  virtual std::unique_ptr<BackendSession> Open(const AdabasId& claimed) = 0;
};

}  // namespace adamini::api::adatcp
