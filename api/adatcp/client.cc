#include "api/adatcp/client.h"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "api/adatcp/call_frame.h"
#include "api/adatcp/client_connection.h"
#include "api/link/transaction_bounds.h"

namespace adamini::api::adatcp {
namespace {

using fdt::Rsp;

std::string_view CommandOf(const ACBX& control) {
  return {reinterpret_cast<const char*>(control.acbxcmd), sizeof control.acbxcmd};
}

bool LeavesNoTransaction(const ACBX& control) {
  return CommandOf(control) == "OP" ||
         EndsTransaction(CommandOf(control), static_cast<char>(control.acbxcop1));
}

std::string Environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

struct User {
  std::unique_ptr<ClientConnection> connection;
  bool calling = false;
  // Without a connection: the server has backed that transaction out, and the user is yet to hear.
  bool in_transaction = false;

  void Note(const ACBX& answered) {
    const Rsp response{answered.acbxrsp};
    const bool done = response <= Rsp::kWarning;
    if (done && TakesHold(CommandOf(answered))) in_transaction = true;
    if (done && LeavesNoTransaction(answered)) in_transaction = false;
    if (response == Rsp::kBackedOut) in_transaction = false;
  }
};

}  // namespace

// A User belongs to the thread that set its `calling`, but its connection comes and goes only
// under the mutex, which a fork holds too.
class Client::Users {
 public:
  explicit Users(Address address) : address_(std::move(address)) {
    const std::lock_guard lock(Shared().mutex);
    Shared().clients.insert(this);
  }

  ~Users() {
    const std::lock_guard lock(Shared().mutex);
    Shared().clients.erase(this);
  }

  bool Call(const AdabasId& id, ACBX& control, std::span<ABD*> buffers) {
    User* user = Claim(id);
    if (user == nullptr) {
      Refuse({Rsp::kCallInProgress}, control, buffers);
      return true;
    }
    const absl::Cleanup release = [&] { Release(id, *user); };
    if (user->connection == nullptr) {
      auto connection = Connect(id);
      if (!connection.ok()) return Fail(Rsp::kNotActive, connection.status(), control, buffers);
      SetConnection(*user, *std::move(connection));
      // Were the call to go on, a later ET would commit only the tail of the transaction.
      const bool gives_it_up = CommandOf(control) == "OP" ||
                               (CommandOf(control) == "BT" && LeavesNoTransaction(control));
      if (std::exchange(user->in_transaction, false) && !gives_it_up) {
        Refuse({Rsp::kBackedOut}, control, buffers);
        return true;
      }
    }
    return Send(*user, control, buffers);
  }

  absl::StatusOr<std::unique_ptr<ClientConnection>> Connect(const AdabasId& id) {
    const absl::StatusOr<const TlsContext*> tls = Tls();
    auto connection = tls.ok() ? ClientConnection::Open(address_, *tls, id) : tls.status();
    if (connection.ok()) return connection;
    return Failure("cannot connect to ", connection.status());
  }

  void set_reply_timeout(std::chrono::seconds timeout) { reply_timeout_ = timeout; }

  std::string last_failure() const {
    const std::lock_guard lock(Shared().mutex);
    return last_failure_;
  }

 private:
  struct Process {
    std::mutex mutex;
    std::set<Users*> clients;
  };

  static Process& Shared() {
    static Process* const process = [] {
      auto* created = new Process;
      pthread_atfork([] { Shared().mutex.lock(); }, [] { Shared().mutex.unlock(); },
                     [] {
                       for (Users* client : Shared().clients) client->ForgetParentsUsers();
                       Shared().mutex.unlock();
                     });
      return created;
    }();
    return *process;
  }

  // While a child kept a descriptor, the server would not see its parent go.
  void ForgetParentsUsers() {
    for (auto& [id, user] : users_) {
      if (user.connection != nullptr) user.connection->socket().Close();
      // A thread that the child lacks was in the middle of using it.
      if (user.calling) std::ignore = user.connection.release();
    }
    users_.clear();
  }

  bool Send(User& user, ACBX& control, std::span<ABD*> buffers) {
    const absl::Status status = user.connection->Call(control, buffers, reply_timeout_.load());
    if (!status.ok()) {
      // An ET or CL that was cut off may have committed, so response 9 could be untrue.
      if (LeavesNoTransaction(control)) user.in_transaction = false;
      user.connection->socket().Shutdown();
      SetConnection(user, nullptr);
      return Fail(Rsp::kCommunication, Failure("lost ", status), control, buffers);
    }
    user.Note(control);
    if (CommandOf(control) == "CL" && Rsp{control.acbxrsp} == Rsp::kOk) {
      user.connection->Disconnect();
      SetConnection(user, nullptr);
    }
    return true;
  }

  User* Claim(const AdabasId& id) {
    const std::lock_guard lock(Shared().mutex);
    User& user = users_[id];
    return std::exchange(user.calling, true) ? nullptr : &user;
  }

  void Release(const AdabasId& id, User& user) {
    const std::lock_guard lock(Shared().mutex);
    user.calling = false;
    if (user.connection == nullptr && !user.in_transaction) users_.erase(id);
  }

  static void SetConnection(User& user, std::unique_ptr<ClientConnection> connection) {
    const std::lock_guard lock(Shared().mutex);
    user.connection = std::move(connection);
  }

  absl::StatusOr<const TlsContext*> Tls() {
    if (!address_.tls) return nullptr;
    const std::lock_guard lock(Shared().mutex);
    if (!tls_) {
      const TlsFiles files{Environment("ADABAS_CLIENT_CERT"), Environment("ADABAS_CLIENT_KEY")};
      if (files.certificate.empty() != files.key.empty()) {
        return absl::InvalidArgumentError("set both ADABAS_CLIENT_CERT and ADABAS_CLIENT_KEY");
      }
      absl::StatusOr<TlsContext> loaded = TlsContext::Load(files);
      if (!loaded.ok()) return loaded.status();
      tls_ = *std::move(loaded);
    }
    return &*tls_;
  }

  absl::Status Failure(const std::string& what, const absl::Status& cause) const {
    return absl::UnavailableError(what + address_.ToString() + ": " + std::string(cause.message()));
  }

  bool Fail(Rsp response, const absl::Status& cause, ACBX& control, std::span<ABD*> buffers) {
    Refuse({response}, control, buffers);
    const std::lock_guard lock(Shared().mutex);
    last_failure_ = std::string(cause.message());
    return false;
  }

  const Address address_;
  std::atomic<std::chrono::seconds> reply_timeout_{};
  std::optional<TlsContext> tls_;
  std::map<AdabasId, User> users_;
  std::string last_failure_;
};

Client::Client(Address address) : users_(std::make_unique<Users>(std::move(address))) {}

Client::~Client() = default;

bool Client::Call(const AdabasId& id, ACBX& control, std::span<ABD*> buffers) {
  return users_->Call(id, control, buffers);
}

absl::Status Client::Probe() {
  const auto connection = users_->Connect(NewAdabasId());
  if (connection.ok()) (*connection)->Disconnect();
  return connection.status();
}

void Client::set_reply_timeout(std::chrono::seconds timeout) {
  users_->set_reply_timeout(std::max(timeout, std::chrono::seconds::zero()));
}

std::string Client::last_failure() const { return users_->last_failure(); }

}  // namespace adamini::api::adatcp
