#include "tools/serve/database_backend.h"

#include <algorithm>

#include "api/link/acbx_call.h"
#include "api/link/stopwatch.h"

namespace adamini::tools {
namespace {

class Session final : public api::adatcp::BackendSession {
 public:
  Session(api::Database& database, const api::AdabasId& claimed, uint64_t number)
      : database_(database) {
    storage::SessionId& session = connection_.key.session;
    std::copy(claimed.end() - session.size(), claimed.end(), session.begin());
    connection_.key.connection = number;
  }

  ~Session() override { database_.nucleus().Disconnect(connection_); }

  void Call(ACBX& control, std::span<ABD*> buffers) override {
    const api::Stopwatch stopwatch;
    nucleus::Call call;
    fdt::Response response = codec_.Decode(control, buffers, &call);
    if (response.ok()) response = database_.Execute(connection_, call);
    codec_.Encode(call, response, stopwatch.Nanoseconds(), control, buffers);
  }

  void Interrupt() override { database_.nucleus().Interrupt(connection_); }

 private:
  api::Database& database_;
  nucleus::Connection connection_;
  api::AcbxCall codec_;
};

}  // namespace

std::unique_ptr<api::adatcp::BackendSession> DatabaseBackend::Open(const api::AdabasId& claimed) {
  return std::make_unique<Session>(database_, claimed, ++connections_);
}

}  // namespace adamini::tools
