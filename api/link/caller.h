// What the link library keeps for each thread that calls it.
#pragma once

#include <vector>

#include "api/link/acbx_call.h"
#include "api/link/adabas_id.h"
#include "api/link/last_error.h"
#include "api/link/router.h"

namespace adamini::api {

class Caller {
 public:
  // The way to one database, good for one generation of the router.
  struct Binding {
    unsigned dbid = 0;
    Route route;
    nucleus::Connection connection;
  };

  // It lives until the thread ends; the main thread's lives on through exit handlers.
  static Caller& OfThisThread() { return current_ != nullptr ? *current_ : Create(); }
  static bool IsInCall() { return current_ != nullptr && current_->in_call; }

  const AdabasId& id() const { return id_; }
  void SetId(const AdabasId& id);

  // Null, with the reason in the error's explanation, if no database answers that ID.
  Binding* Bind(unsigned dbid) {
    const bool current = generation_ == Router::generation();
    return current && recent_ != nullptr && recent_->dbid == dbid ? recent_ : BindAnother(dbid);
  }

  LastError error;
  std::string control_text;  // what the control API last gave this thread
  // Copying it is several times quicker than the string instruction with which a new one is zeroed.
  const nucleus::Call empty_call{.explanation = error.explanation()};
  AcbxCall acbx;
  bool in_call = false;

 private:
  static Caller& Create();
  Binding* BindAnother(unsigned dbid);

  static inline thread_local Caller* current_ = nullptr;
  AdabasId id_ = NewAdabasId();
  unsigned lane_ = nucleus::Latch::NewLane();
  uint64_t generation_ = 0;
  std::vector<Binding> bindings_;
  Binding* recent_ = nullptr;
};

// The session that an Adabas ID names.
storage::SessionId SessionOf(const AdabasId& id);

}  // namespace adamini::api
