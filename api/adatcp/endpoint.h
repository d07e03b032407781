// How connections come about: name resolution, connecting and listening.
#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "api/adatcp/address.h"
#include "api/adatcp/socket.h"

namespace adamini::api::adatcp {

absl::StatusOr<std::unique_ptr<Socket>> Dial(const Address& address, Socket::Duration limit);

class Listener {
 public:
  struct Accepted {
    std::unique_ptr<Socket> socket;  // null if no one was waiting
    std::string peer;
  };

  // Port 0 picks a free one.
  static absl::StatusOr<std::unique_ptr<Listener>> Open(const Address& address);

  virtual ~Listener() = default;

  // As bound: a numeric host and the real port.
  virtual const Address& address() const = 0;

  // Readable when Accept has something to return.
  virtual int descriptor() = 0;

  // Never blocks.
  virtual absl::StatusOr<Accepted> Accept() = 0;
};

}  // namespace adamini::api::adatcp
