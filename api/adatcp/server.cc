#include "api/adatcp/server.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <atomic>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "api/adatcp/served_connection.h"

namespace adamini::api::adatcp {
namespace {

// After a failed accept, usually for want of descriptors, the listener stays readable.
constexpr std::chrono::milliseconds kAcceptPause{100};

}  // namespace

struct Server::Worker {
  std::unique_ptr<ServedConnection> connection;
  std::thread thread;
  std::atomic<bool> finished = false;
  bool hung_up = false;
};

Server::Server(Backend& backend, ServerOptions options)
    : backend_(backend),
      options_(std::move(options)),
      stop_event_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      finished_event_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {}

Server::~Server() {
  close(stop_event_);
  close(finished_event_);
}

absl::StatusOr<std::unique_ptr<Server>> Server::Listen(Backend& backend, ServerOptions options) {
  std::unique_ptr<Server> server(new Server(backend, std::move(options)));
  if (server->stop_event_ < 0 || server->finished_event_ < 0) {
    return absl::ResourceExhaustedError("cannot start a server: too many open files");
  }
  if (server->options_.address.tls) {
    absl::StatusOr<TlsContext> tls = TlsContext::Load(server->options_.tls);
    if (!tls.ok()) return tls.status();
    server->tls_ = *std::move(tls);
  }
  auto listener = Listener::Open(server->options_.address);
  if (!listener.ok()) return listener.status();
  server->listener_ = *std::move(listener);
  server->address_ = server->listener_->address();
  return server;
}

void Server::Run() {
  while (AwaitEvents()) {
  }
  listener_.reset();
  // Sockets first: a waiter that gets its record as another user ends must not be told so.
  for (Worker& worker : workers_) worker.connection->socket().Shutdown();
  for (Worker& worker : workers_) worker.connection->Interrupt();
  for (Worker& worker : workers_) worker.thread.join();
  workers_.clear();
}

void Server::Stop() { eventfd_write(stop_event_, 1); }

// A worker that waits for a hold does not read its socket, so this thread watches for hang-ups.
// It asks for nothing else of the sockets, and calls do not wake it.
bool Server::AwaitEvents() {
  enum { kStop, kFinished, kListener, kFirstWorker };
  std::vector<pollfd> watched = {
      {stop_event_, POLLIN}, {finished_event_, POLLIN}, {listener_->descriptor(), POLLIN}};
  for (Worker& worker : workers_) {
    watched.push_back({worker.hung_up ? -1 : worker.connection->socket().descriptor(), POLLRDHUP});
  }
  if (poll(watched.data(), watched.size(), -1) < 0) return true;
  if (watched[kStop].revents != 0) return false;

  size_t index = kFirstWorker;
  for (Worker& worker : workers_) {
    if (watched[index++].revents == 0) continue;
    worker.hung_up = true;
    worker.connection->Interrupt();
  }
  eventfd_t ignored;
  eventfd_read(finished_event_, &ignored);
  workers_.remove_if([](Worker& worker) {
    if (!worker.finished) return false;
    worker.thread.join();
    return true;
  });
  if (watched[kListener].revents != 0) Admit();
  return true;
}

void Server::Admit() {
  absl::StatusOr<Listener::Accepted> accepted = listener_->Accept();
  if (!accepted.ok()) {
    options_.report(std::string(accepted.status().message()));
    std::this_thread::sleep_for(kAcceptPause);
    return;
  }
  if (accepted->socket == nullptr) return;
  if (workers_.size() < options_.max_connections) return Start(*std::move(accepted));

  options_.report("refused " + accepted->peer + ": " + Describe(Fault::kTooManyConnections));
  // So few bytes fit a new socket's buffer. Under TLS they would need a handshake, and a thread.
  if (tls_) return;
  accepted->socket->Send(
      EmptyFrame({FrameType::kConnectError, kConnectSize, {}, Fault::kTooManyConnections}));
}

void Server::Start(Listener::Accepted accepted) {
  Worker& worker = workers_.emplace_back();
  worker.connection = std::make_unique<ServedConnection>(std::move(accepted.socket), backend_,
                                                         options_.frame_limit);
  try {
    worker.thread = std::thread([this, &worker, peer = accepted.peer] {
      const absl::Status status = worker.connection->Serve(tls_ ? &*tls_ : nullptr);
      if (!status.ok()) options_.report("dropped " + peer + ": " + std::string(status.message()));
      worker.finished = true;
      eventfd_write(finished_event_, 1);
    });
  } catch (const std::system_error& error) {
    options_.report("refused " + accepted.peer + ": no thread for it: " + error.what());
    workers_.pop_back();
  }
}

}  // namespace adamini::api::adatcp
