#include "api/adatcp/tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include <new>
#include <system_error>

#include "absl/strings/str_cat.h"

namespace adamini::api::adatcp {
namespace {

// The first error on this thread's queue, which is the cause of the others; empties the queue.
std::string TakeError(const char* otherwise) {
  const auto code = ERR_get_error();
  ERR_clear_error();
  if (code != 0 && ERR_GET_LIB(code) == ERR_LIB_SYS) {
    return std::generic_category().message(ERR_GET_REASON(code));
  }
  const char* reason = code == 0 ? nullptr : ERR_reason_error_string(code);
  return reason != nullptr ? reason : otherwise;
}

absl::Status Unusable(const std::string& path, const char* expected) {
  return absl::InvalidArgumentError(
      absl::StrCat(path, ": ", TakeError("unreadable"), "; expected ", expected, " in PEM form"));
}

// OpenSSL's own socket BIO raises SIGPIPE and knows no time limit.
BIO_METHOD* NewSocketMethod() {
  BIO_METHOD* method = BIO_meth_new(BIO_get_new_index() | BIO_TYPE_SOURCE_SINK, "adatcp");
  if (method == nullptr) throw std::bad_alloc();
  BIO_meth_set_read(method, [](BIO* bio, char* out, int size) -> int {
    return static_cast<Socket*>(BIO_get_data(bio))->Receive({out, static_cast<size_t>(size)});
  });
  BIO_meth_set_write(method, [](BIO* bio, const char* bytes, int size) -> int {
    auto* socket = static_cast<Socket*>(BIO_get_data(bio));
    return socket->Send({bytes, static_cast<size_t>(size)}) ? size : -1;
  });
  BIO_meth_set_ctrl(
      method, [](BIO*, int command, long, void*) -> long { return command == BIO_CTRL_FLUSH; });
  return method;
}

SSL* NewSsl(SSL_CTX* context, Socket& socket) {
  static BIO_METHOD* const method = NewSocketMethod();
  SSL* ssl = SSL_new(context);
  BIO* bio = ssl == nullptr ? nullptr : BIO_new(method);
  if (bio == nullptr) {
    SSL_free(ssl);
    throw std::bad_alloc();
  }
  BIO_set_data(bio, &socket);
  BIO_set_init(bio, 1);
  SSL_set_bio(ssl, bio, bio);
  return ssl;
}

absl::Status HandshakeFailure(const SSL* ssl, const Socket& socket) {
  std::string cause = TakeError(socket.timed_out() ? "timed out" : "the connection was closed");
  if (const auto result = SSL_get_verify_result(ssl); result != X509_V_OK) {
    absl::StrAppend(&cause, " (", X509_verify_cert_error_string(result), ")");
  }
  return absl::UnavailableError("TLS handshake: " + cause);
}

}  // namespace

TlsStream::TlsStream(SSL* ssl) : ssl_(ssl, SSL_free) {}

size_t TlsStream::Receive(std::span<char> out) {
  size_t count = 0;
  if (SSL_read_ex(ssl_.get(), out.data(), out.size(), &count) == 1) return count;
  failure_ = TakeError("");
  return 0;
}

bool TlsStream::Send(std::string_view bytes) {
  size_t count = 0;
  if (SSL_write_ex(ssl_.get(), bytes.data(), bytes.size(), &count) == 1) return true;
  failure_ = TakeError("");
  return false;
}

absl::StatusOr<TlsContext> TlsContext::Load(const TlsFiles& files) {
  SSL_CTX* context = SSL_CTX_new(TLS_method());
  if (context == nullptr) return absl::InternalError("TLS: " + TakeError("no memory"));
  TlsContext loaded;
  loaded.context_.reset(context, SSL_CTX_free);
  SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  SSL_CTX_set_read_ahead(context, 1);
  // Frames carry their own length, so a missing close_notify hides nothing.
  SSL_CTX_set_options(context, SSL_OP_IGNORE_UNEXPECTED_EOF | SSL_OP_NO_TICKET);
  SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
  SSL_CTX_set_num_tickets(context, 0);
  // An encrypted key must fail, not prompt on the terminal.
  SSL_CTX_set_default_passwd_cb(context, [](char*, int, int, void*) { return 0; });

  if (!files.certificate.empty()) {
    if (SSL_CTX_use_certificate_chain_file(context, files.certificate.c_str()) != 1) {
      return Unusable(files.certificate, "a certificate");
    }
    if (SSL_CTX_use_PrivateKey_file(context, files.key.c_str(), SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1) {
      return Unusable(files.key, "the certificate's unencrypted key");
    }
  }
  if (files.authority.empty()) {
    SSL_CTX_set_default_verify_paths(context);
  } else if (SSL_CTX_load_verify_locations(context, files.authority.c_str(), nullptr) == 1) {
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, nullptr);
  } else {
    return Unusable(files.authority, "an authority's certificate");
  }
  return loaded;
}

absl::StatusOr<TlsStream> TlsContext::Accept(Socket& socket) const {
  SSL* ssl = NewSsl(context_.get(), socket);
  TlsStream stream(ssl);
  if (SSL_accept(ssl) != 1) return HandshakeFailure(ssl, socket);
  return stream;
}

absl::StatusOr<TlsStream> TlsContext::Connect(Socket& socket, const std::string& host) const {
  SSL* ssl = NewSsl(context_.get(), socket);
  TlsStream stream(ssl);
  SSL_set_verify(ssl, SSL_VERIFY_PEER, nullptr);
  const bool numeric = X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(ssl), host.c_str()) == 1;
  ERR_clear_error();
  const bool named = numeric || (SSL_set1_host(ssl, host.c_str()) == 1 &&
                                 SSL_set_tlsext_host_name(ssl, host.c_str()) == 1);
  if (!named || SSL_connect(ssl) != 1) return HandshakeFailure(ssl, socket);
  return stream;
}

}  // namespace adamini::api::adatcp
