// Calls to a served database.
#pragma once

#include <chrono>
#include <memory>
#include <span>
#include <string>

#include "api/adatcp/address.h"
#include "api/include/adabasx.h"
#include "api/link/adabas_id.h"

namespace adamini::api::adatcp {

// Keeps one connection per Adabas ID, from its first call to its CL. Thread-safe. A forked child
// starts without connections and leaves its parent's alone.
//
// For adatcps the server's certificate is verified against OpenSSL's default roots
// (SSL_CERT_FILE); ADABAS_CLIENT_CERT and ADABAS_CLIENT_KEY name the client's own.
class Client {
 public:
  explicit Client(Address address);

  // Drops the connections, so the server backs their users out. No call may be in progress.
  ~Client();

  // Sends each buffer's abdsend bytes and fills in `control`, the buffers and each abdrecv.
  // No call is ever sent twice. The client's own responses:
  //   148  no connection could be made, so the call was not sent;
  //   149  the connection broke, so the call may or may not have run;
  //     9  an earlier 149 cost the open transaction; the call was not sent;
  //   146, 152, 153  unusable buffers, too much for a frame, another call under this ID.
  // Returns false after 148 and 149, when last_failure() has the cause.
  bool Call(const AdabasId& id, ACBX& control, std::span<ABD*> buffers);

  // Connects and disconnects, to learn whether a server answers.
  absl::Status Probe();

  // A call that takes longer gives 149. Zero, the default, waits for as long as the server lives.
  void set_reply_timeout(std::chrono::seconds timeout);

  std::string last_failure() const;

 private:
  class Users;

  std::unique_ptr<Users> users_;
};

}  // namespace adamini::api::adatcp
