// TLS 1.2 and later over a Socket.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "api/adatcp/socket.h"

struct ssl_st;
struct ssl_ctx_st;

namespace adamini::api::adatcp {

// Paths of PEM files; an empty one is not used.
struct TlsFiles {
  std::string certificate;
  std::string key;

  // Who must have signed the peer's certificate. Without it a server asks for none, and a client
  // trusts OpenSSL's default roots.
  std::string authority;
};

class TlsStream {
 public:
  explicit TlsStream(ssl_st* ssl);

  // As Socket's.
  size_t Receive(std::span<char> out);
  bool Send(std::string_view bytes);

  // The TLS error that ended the stream, or "" if it was the socket that did.
  const std::string& failure() const { return failure_; }

 private:
  std::unique_ptr<ssl_st, void (*)(ssl_st*)> ssl_;
  std::string failure_;
};

// Thread-safe. The socket must outlive the stream made over it.
class TlsContext {
 public:
  static absl::StatusOr<TlsContext> Load(const TlsFiles& files);

  absl::StatusOr<TlsStream> Accept(Socket& socket) const;

  // The server's certificate must be valid for `host`.
  absl::StatusOr<TlsStream> Connect(Socket& socket, const std::string& host) const;

 private:
  TlsContext() = default;

  std::shared_ptr<ssl_ctx_st> context_;
};

}  // namespace adamini::api::adatcp
