// Whole frames over a socket, with or without TLS.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "api/adatcp/frame.h"
#include "api/adatcp/socket.h"
#include "api/adatcp/tls.h"

namespace adamini::api::adatcp {

// A connection keeps buffers up to this size between calls, so that common calls allocate nothing
// and one large call does not cost memory for ever.
inline constexpr size_t kKeptBufferSize = 1 << 20;

// Empties a buffer that has served.
void Recycle(std::string& buffer);

struct Frame {
  Header header;
  std::string_view bytes;  // header included; valid until the next Receive
};

class Channel {
 public:
  explicit Channel(std::unique_ptr<Socket> socket) : socket_(std::move(socket)) {}

  Socket& socket() { return *socket_; }
  void UseTls(TlsStream stream) { tls_ = std::move(stream); }

  // The time limit is the socket's.
  Fault Receive(Frame& frame);
  Fault Send(std::string_view frame);

  // Whether the start of a further frame has already been read.
  bool has_unread() const { return filled_ > consumed_; }

  // A fault of this channel in words, with TLS's reason if it has one.
  std::string Explain(Fault fault) const;

 private:
  bool Fill(size_t size);
  Fault Broken() const { return socket_->timed_out() ? Fault::kTimedOut : Fault::kClosed; }

  std::unique_ptr<Socket> socket_;
  std::optional<TlsStream> tls_;
  std::string buffer_;
  size_t filled_ = 0;
  size_t consumed_ = 0;
};

}  // namespace adamini::api::adatcp
