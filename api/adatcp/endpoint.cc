#include "api/adatcp/endpoint.h"

#include <asio/connect.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <utility>

#include "absl/strings/str_cat.h"

namespace adamini::api::adatcp {
namespace {

using asio::ip::tcp;

// Resolves on the calling thread: Asio starts one of its own only for asynchronous look-ups.
tcp::resolver::results_type Resolve(asio::io_context& context, const Address& address) {
  return tcp::resolver(context).resolve(address.host, std::to_string(address.port),
                                        tcp::resolver::numeric_service);
}

class AsioListener final : public Listener {
 public:
  explicit AsioListener(const Address& address)
      : acceptor_(context_, Resolve(context_, address).begin()->endpoint()) {
    acceptor_.non_blocking(true);
    const tcp::endpoint bound = acceptor_.local_endpoint();
    address_ = {bound.address().to_string(), bound.port(), address.tls};
  }

  const Address& address() const override { return address_; }
  int descriptor() override { return acceptor_.native_handle(); }

  absl::StatusOr<Accepted> Accept() override {
    asio::error_code error;
    tcp::endpoint peer;
    tcp::socket socket = acceptor_.accept(peer, error);
    if (error == asio::error::would_block || error == asio::error::connection_aborted) {
      return Accepted{};
    }
    if (error) return absl::UnavailableError("cannot accept a connection: " + error.message());
    return Accepted{std::make_unique<Socket>(socket.release()),
                    absl::StrCat(peer.address().to_string(), " port ", peer.port())};
  }

 private:
  asio::io_context context_;
  tcp::acceptor acceptor_;
  Address address_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Socket>> Dial(const Address& address, Socket::Duration limit) {
  try {
    asio::error_code outcome = asio::error::timed_out;
    asio::io_context context;
    tcp::socket socket(context);
    asio::async_connect(socket, Resolve(context, address),
                        [&](asio::error_code error, const tcp::endpoint&) { outcome = error; });
    context.run_for(limit);
    if (outcome) return absl::UnavailableError(outcome.message());
    return std::make_unique<Socket>(socket.release());
  } catch (const asio::system_error& error) {
    return absl::UnavailableError(error.code().message());
  }
}

absl::StatusOr<std::unique_ptr<Listener>> Listener::Open(const Address& address) {
  try {
    return std::make_unique<AsioListener>(address);
  } catch (const asio::system_error& error) {
    return absl::UnavailableError(
        absl::StrCat("cannot listen on ", address.ToString(), ": ", error.code().message()));
  }
}

}  // namespace adamini::api::adatcp
