// An ADATCP server: a thread and a user for each connection.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "api/adatcp/address.h"
#include "api/adatcp/backend.h"
#include "api/adatcp/endpoint.h"
#include "api/adatcp/tls.h"

namespace adamini::api::adatcp {

struct ServerOptions {
  Address address{"127.0.0.1"};
  TlsFiles tls;  // used if the address says so

  // Each costs a thread and a descriptor.
  size_t max_connections = 1000;

  // For the TLS handshake and connect frame, the rest of a frame once it has begun, and the taking
  // of a reply. Between calls a connection may be idle for any time.
  std::chrono::milliseconds frame_limit = std::chrono::seconds(30);

  // Told, from any thread, why a connection was refused or dropped.
  std::function<void(const std::string&)> report = [](const std::string&) {};
};

class Server {
 public:
  // Clients can connect as soon as this returns. `backend` must outlive the server.
  static absl::StatusOr<std::unique_ptr<Server>> Listen(Backend& backend, ServerOptions options);

  ~Server();

  const Address& address() const { return address_; }

  // Serves until Stop, and returns once every user has been backed out and closed. Call it once.
  void Run();

  // From any thread or a signal handler, also before Run.
  void Stop();

 private:
  struct Worker;

  Server(Backend& backend, ServerOptions options);

  // Returns false when it is time to stop.
  bool AwaitEvents();
  void Admit();
  void Start(Listener::Accepted accepted);

  Backend& backend_;
  const ServerOptions options_;
  std::optional<TlsContext> tls_;
  std::unique_ptr<Listener> listener_;
  Address address_;
  const int stop_event_;
  const int finished_event_;
  std::list<Worker> workers_;  // touched only by the thread in Run
};

}  // namespace adamini::api::adatcp
