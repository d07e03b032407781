#include "api/adatcp/address.h"

#include <charconv>

#include "absl/strings/str_cat.h"

namespace adamini::api::adatcp {
namespace {

constexpr std::string_view kPlainScheme = "adatcp://";
constexpr std::string_view kTlsScheme = "adatcps://";

absl::Status Malformed(std::string_view location) {
  return absl::InvalidArgumentError(
      absl::StrCat("'", std::string(location),
                   "' is not an address: expected adatcp://HOST:PORT or adatcps://HOST:PORT, with "
                   "a port from 1 to 65535 and an IPv6 address in brackets"));
}

}  // namespace

std::string Address::ToString() const {
  const bool ipv6 = host.find(':') != std::string::npos;
  return absl::StrCat(std::string(tls ? kTlsScheme : kPlainScheme), ipv6 ? "[" + host + "]" : host,
                      ":", port);
}

bool IsAddress(std::string_view location) {
  return location.starts_with(kPlainScheme) || location.starts_with(kTlsScheme);
}

absl::StatusOr<Address> ParseAddress(std::string_view location) {
  if (!IsAddress(location)) return Malformed(location);
  Address address{.tls = location.starts_with(kTlsScheme)};
  const std::string_view rest = location.substr((address.tls ? kTlsScheme : kPlainScheme).size());
  const size_t colon = rest.rfind(':');
  if (colon == std::string_view::npos) return Malformed(location);

  std::string_view host = rest.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.empty() || host.find_first_of(bracketed ? "[]/@ " : "[]/@ :") != host.npos) {
    return Malformed(location);
  }
  address.host = host;

  const char* end = rest.data() + rest.size();
  const auto [stop, error] = std::from_chars(rest.data() + colon + 1, end, address.port);
  if (error != std::errc() || stop != end || address.port == 0) return Malformed(location);
  return address;
}

}  // namespace adamini::api::adatcp
