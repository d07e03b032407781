// The location of a served database: adatcp://host:port, or adatcps://host:port for TLS.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace adamini::api::adatcp {

struct Address {
  std::string host;  // an IPv6 address has no brackets here
  uint16_t port = 0;
  bool tls = false;

  std::string ToString() const;
};

// Whether the location starts with one of the two schemes.
bool IsAddress(std::string_view location);

absl::StatusOr<Address> ParseAddress(std::string_view location);

}  // namespace adamini::api::adatcp
