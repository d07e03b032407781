// ADATCP frames as bytes: the header, and the connect and disconnect exchanges.
//
//   0 "ADATCP01"   8 length of the frame   12 type   16 connection ID   32 error   36 'C'
//
// These numbers and the connect payload are big-endian.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "api/link/adabas_id.h"

namespace adamini::api::adatcp {

inline constexpr size_t kHeaderSize = 40;
inline constexpr size_t kConnectSize = 112;
inline constexpr size_t kDisconnectSize = 48;

// Bounds what one connection can make the other side allocate. Larger values travel in pieces.
inline constexpr size_t kMaxFrameSize = 64 << 20;

enum class FrameType : uint32_t {
  kConnect = 1,
  kConnectReply = 2,
  kConnectError = 3,
  kDisconnect = 4,
  kDisconnectReply = 5,
  kDisconnectError = 6,
  kCall = 7,
  kCallReply = 8,
  kCallError = 9,
};

// Why a connection ends. The error frames carry these numbers, which are adamini's own.
enum class Fault : uint32_t {
  kNone = 0,
  kMalformed = 1,
  kTooLarge = 2,
  kTooManyConnections = 3,
  kArchitecture = 4,
  kNotConnected = 5,
  kTimedOut = 6,
  kClosed = 7,
};

std::string Describe(Fault fault);

using ConnectionId = std::array<char, 16>;

struct Header {
  FrameType type;
  size_t length = 0;
  ConnectionId connection{};
  Fault fault = Fault::kNone;
};

// Reads kHeaderSize bytes; nothing if they are no header.
std::optional<Header> DecodeHeader(const char* bytes);

// Writes kHeaderSize bytes.
void EncodeHeader(const Header& header, char* out);

// A frame whose payload is all zeros.
std::string EmptyFrame(const Header& header);

std::string EncodeConnect(const AdabasId& id);

// These take a frame of kConnectSize bytes.
AdabasId ClaimedId(std::string_view connect);
bool HasOurArchitecture(std::string_view connect_or_reply);
std::string EncodeConnectReply(std::string_view connect, const ConnectionId& connection);

}  // namespace adamini::api::adatcp
