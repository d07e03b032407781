#include "api/adatcp/client_connection.h"

#include <utility>

#include "api/adatcp/call_frame.h"
#include "api/adatcp/endpoint.h"

namespace adamini::api::adatcp {
namespace {

// Connecting and disconnecting wait for no other user, so a server this slow is not serving.
constexpr std::chrono::seconds kConnectLimit{10};

}  // namespace

absl::StatusOr<std::unique_ptr<ClientConnection>> ClientConnection::Open(const Address& address,
                                                                         const TlsContext* tls,
                                                                         const AdabasId& id) {
  absl::StatusOr<std::unique_ptr<Socket>> socket = Dial(address, kConnectLimit);
  if (!socket.ok()) return socket.status();
  std::unique_ptr<ClientConnection> connection(new ClientConnection(*std::move(socket)));
  connection->socket().Limit(kConnectLimit);
  if (tls != nullptr) {
    absl::StatusOr<TlsStream> stream = tls->Connect(connection->socket(), address.host);
    if (!stream.ok()) return stream.status();
    connection->channel_.UseTls(*std::move(stream));
  }
  RETURN_IF_FAILED(connection->Connect(id));
  return connection;
}

absl::Status ClientConnection::Connect(const AdabasId& id) {
  const absl::StatusOr<Frame> reply = Exchange(EncodeConnect(id), FrameType::kConnectReply);
  if (!reply.ok()) return reply.status();
  if (reply->bytes.size() < kConnectSize) return absl::DataLossError(Describe(Fault::kMalformed));
  id_ = reply->header.connection;
  return absl::OkStatus();
}

absl::Status ClientConnection::Call(ACBX& control, std::span<ABD*> buffers,
                                    Socket::Duration limit) {
  if (const fdt::Response unsent = EncodeCall(id_, control, buffers, request_); !unsent.ok()) {
    Refuse(unsent, control, buffers);
    return absl::OkStatus();
  }
  socket().Limit(limit);
  const absl::StatusOr<Frame> reply = Exchange(request_, FrameType::kCallReply);
  Recycle(request_);
  if (!reply.ok()) return reply.status();
  if (DecodeReply(reply->bytes, control, buffers)) return absl::OkStatus();
  return absl::DataLossError(Describe(Fault::kMalformed));
}

void ClientConnection::Disconnect() {
  socket().Limit(kConnectLimit);
  Exchange(EmptyFrame({FrameType::kDisconnect, kDisconnectSize, id_}), FrameType::kDisconnectReply)
      .IgnoreError();
}

absl::StatusOr<Frame> ClientConnection::Exchange(std::string_view request, FrameType expected) {
  // A server that has closed may have said why, so its answer is read even if sending failed.
  Frame reply;
  Fault fault = channel_.Send(request);
  if (fault != Fault::kTimedOut) fault = channel_.Receive(reply);
  if (fault != Fault::kNone) return absl::UnavailableError(channel_.Explain(fault));
  if (reply.header.fault != Fault::kNone) {
    return absl::UnavailableError("the server says: " + Describe(reply.header.fault));
  }
  if (reply.header.type != expected) return absl::DataLossError(Describe(Fault::kMalformed));
  return reply;
}

}  // namespace adamini::api::adatcp
