#include "api/adatcp/served_connection.h"

#include <atomic>
#include <cstdint>
#include <cstring>
#include <exception>
#include <utility>

namespace adamini::api::adatcp {
namespace {

ConnectionId NewConnectionId() {
  static std::atomic<uint64_t> count = 0;
  const uint64_t number = ++count;
  ConnectionId id = {'A', 'D', 'A', 'M', 'I', 'N', 'I', ' '};
  std::memcpy(&id[8], &number, sizeof number);
  return id;
}

}  // namespace

ServedConnection::ServedConnection(std::unique_ptr<Socket> socket, Backend& backend,
                                   std::chrono::milliseconds frame_limit)
    : channel_(std::move(socket)),
      backend_(backend),
      frame_limit_(frame_limit),
      id_(NewConnectionId()) {}

absl::Status ServedConnection::Serve(const TlsContext* tls) {
  absl::Status status;
  try {
    status = Converse(tls);
  } catch (const std::exception& error) {
    status = absl::InternalError(error.what());
  }
  EndUser();
  socket().Shutdown();
  return status;
}

absl::Status ServedConnection::Converse(const TlsContext* tls) {
  socket().Limit(frame_limit_);
  if (tls != nullptr) {
    absl::StatusOr<TlsStream> stream = tls->Accept(socket());
    if (!stream.ok()) return stream.status();
    channel_.UseTls(*std::move(stream));
  }
  Fault fault = Fault::kNone;
  while (fault == Fault::kNone) {
    if (session_ != nullptr && !channel_.has_unread()) socket().LimitFromNextByte(frame_limit_);
    Frame frame;
    fault = channel_.Receive(frame);
    if (fault == Fault::kNone) fault = Answer(frame);
  }
  if (fault == Fault::kClosed) return absl::OkStatus();

  const bool connected = session_ != nullptr;
  EndUser();
  channel_.Send(connected ? EncodeCallError(id_, fault)
                          : EmptyFrame({FrameType::kConnectError, kConnectSize, {}, fault}));
  return absl::InvalidArgumentError(channel_.Explain(fault));
}

Fault ServedConnection::Answer(const Frame& frame) {
  socket().Limit(frame_limit_);
  if (frame.header.type == FrameType::kConnect) return Connect(frame);
  if (session_ == nullptr) return Fault::kNotConnected;
  if (frame.header.type == FrameType::kDisconnect) return Disconnect();
  if (frame.header.type != FrameType::kCall) return Fault::kMalformed;
  return frame.header.connection == id_ ? Call(frame) : Fault::kNotConnected;
}

// A repeated connect keeps the ID and the user: the vendor's TypeScript client sends one.
Fault ServedConnection::Connect(const Frame& frame) {
  if (frame.bytes.size() != kConnectSize) return Fault::kMalformed;
  if (!HasOurArchitecture(frame.bytes)) return Fault::kArchitecture;
  if (session_ == nullptr) {
    std::unique_ptr<BackendSession> session = backend_.Open(ClaimedId(frame.bytes));
    const std::lock_guard lock(mutex_);
    session_ = std::move(session);
    if (interrupted_) session_->Interrupt();
  }
  return channel_.Send(EncodeConnectReply(frame.bytes, id_));
}

Fault ServedConnection::Call(const Frame& frame) {
  if (!call_.Decode(frame.bytes)) return Fault::kMalformed;
  if (call_.runnable()) session_->Call(call_.control(), call_.buffers());
  call_.EncodeReply(id_, reply_);
  const Fault fault = channel_.Send(reply_);
  Recycle(reply_);
  return fault;
}

// The user ends first, so a client that has the reply knows that its holds are gone.
Fault ServedConnection::Disconnect() {
  EndUser();
  channel_.Send(EmptyFrame({FrameType::kDisconnectReply, kDisconnectSize, id_}));
  return Fault::kClosed;
}

void ServedConnection::EndUser() {
  // Backing out can take long, and must not keep Interrupt's caller waiting for the mutex.
  std::unique_ptr<BackendSession> ending;
  const std::lock_guard lock(mutex_);
  ending = std::move(session_);
}

void ServedConnection::Interrupt() {
  const std::lock_guard lock(mutex_);
  interrupted_ = true;
  if (session_ != nullptr) session_->Interrupt();
}

}  // namespace adamini::api::adatcp
