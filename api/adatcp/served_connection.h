// The server's half of one connection, from its handshake to the end of its user.
#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <string>

#include "absl/status/status.h"
#include "api/adatcp/backend.h"
#include "api/adatcp/call_frame.h"
#include "api/adatcp/channel.h"

namespace adamini::api::adatcp {

class ServedConnection {
 public:
  ServedConnection(std::unique_ptr<Socket> socket, Backend& backend,
                   std::chrono::milliseconds frame_limit);

  // Answers frames until the connection ends, then ends its user. Fails if the peer was at fault.
  absl::Status Serve(const TlsContext* tls);

  // These two are for other threads. After Interrupt no call waits for a hold.
  void Interrupt();
  Socket& socket() { return channel_.socket(); }

 private:
  absl::Status Converse(const TlsContext* tls);
  Fault Answer(const Frame& frame);
  Fault Connect(const Frame& frame);
  Fault Call(const Frame& frame);
  Fault Disconnect();
  void EndUser();

  Channel channel_;
  Backend& backend_;
  const std::chrono::milliseconds frame_limit_;
  const ConnectionId id_;
  ReceivedCall call_;
  std::string reply_;

  std::mutex mutex_;
  // Only the serving thread changes it, under the mutex; other threads read it under the mutex.
  std::unique_ptr<BackendSession> session_;
  bool interrupted_ = false;  // guarded by mutex_
};

}  // namespace adamini::api::adatcp
