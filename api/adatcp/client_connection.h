// The client's half of one connection.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "api/adatcp/address.h"
#include "api/adatcp/channel.h"
#include "api/include/adabasx.h"
#include "api/link/adabas_id.h"

namespace adamini::api::adatcp {

class ClientConnection {
 public:
  // `tls` is null for a plain connection.
  static absl::StatusOr<std::unique_ptr<ClientConnection>> Open(const Address& address,
                                                                const TlsContext* tls,
                                                                const AdabasId& id);

  // Succeeds if `control` has a response. After a failure the connection is of no further use.
  absl::Status Call(ACBX& control, std::span<ABD*> buffers, Socket::Duration limit);

  void Disconnect();

  Socket& socket() { return channel_.socket(); }

 private:
  explicit ClientConnection(std::unique_ptr<Socket> socket) : channel_(std::move(socket)) {}

  absl::Status Connect(const AdabasId& id);
  absl::StatusOr<Frame> Exchange(std::string_view request, FrameType expected);

  Channel channel_;
  ConnectionId id_{};
  std::string request_;
};

}  // namespace adamini::api::adatcp
