#include "api/adatcp/frame.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace adamini::api::adatcp {
namespace {

static_assert(std::endian::native == std::endian::little, "frames declare little-endian data");

constexpr std::string_view kEyecatcher = "ADATCP01";
constexpr size_t kLengthAt = 8;
constexpr size_t kTypeAt = 12;
constexpr size_t kConnectionAt = 16;
constexpr size_t kFaultAt = 32;
constexpr size_t kDatabaseTypeAt = 36;
constexpr char kSingleNucleus = 'C';

constexpr size_t kVersionAt = 40;
constexpr size_t kNameAt = 56;
constexpr size_t kTextSize = 16;
constexpr std::string_view kProduct = "adamini";
constexpr size_t kDbidAt = 92;
constexpr uint32_t kAnyDbid = 1;  // a server answers whatever database ID a call has
constexpr size_t kArchitectureAt = 104;
constexpr std::string_view kLittleEndianAsciiIeee = "\2\1\1";

// Where the parts of an Adabas ID lie in a connect frame.
struct IdPart {
  size_t in_id;
  size_t in_frame;
  size_t size;
  bool number;
};
constexpr IdPart kIdParts[] = {
    {12, 72, 8, false},  // user
    {4, 80, 8, false},   // node
    {20, 88, 4, true},   // process
    {24, 96, 8, true},   // timestamp
};

void CopyPart(const IdPart& part, const char* from, char* to) {
  std::memcpy(to, from, part.size);
  if (part.number) std::reverse(to, to + part.size);
}

uint32_t LoadBigEndian(const char* bytes) {
  uint32_t value;
  std::memcpy(&value, bytes, sizeof value);
  return __builtin_bswap32(value);
}

void StoreBigEndian(uint32_t value, char* out) {
  value = __builtin_bswap32(value);
  std::memcpy(out, &value, sizeof value);
}

}  // namespace

std::string Describe(Fault fault) {
  switch (fault) {
    case Fault::kMalformed:
      return "a frame is not well-formed ADATCP";
    case Fault::kTooLarge:
      return "a frame is larger than " + std::to_string(kMaxFrameSize >> 20) + " MiB";
    case Fault::kTooManyConnections:
      return "the server has as many connections as it allows";
    case Fault::kArchitecture:
      return "both sides must be little-endian, with ASCII text and IEEE floats";
    case Fault::kNotConnected:
      return "a frame lacks the ID that the connect reply gave";
    case Fault::kTimedOut:
      return "a frame did not arrive in time";
    case Fault::kClosed:
      return "the connection was closed";
    default:
      return "error code " + std::to_string(static_cast<uint32_t>(fault));
  }
}

std::optional<Header> DecodeHeader(const char* bytes) {
  Header header{.type = FrameType{LoadBigEndian(bytes + kTypeAt)},
                .length = LoadBigEndian(bytes + kLengthAt),
                .fault = Fault{LoadBigEndian(bytes + kFaultAt)}};
  std::memcpy(header.connection.data(), bytes + kConnectionAt, header.connection.size());
  if (std::string_view(bytes, kEyecatcher.size()) != kEyecatcher) return std::nullopt;
  if (header.length < kHeaderSize) return std::nullopt;
  return header;
}

void EncodeHeader(const Header& header, char* out) {
  std::memset(out, 0, kHeaderSize);
  kEyecatcher.copy(out, kEyecatcher.size());
  StoreBigEndian(header.length, out + kLengthAt);
  StoreBigEndian(static_cast<uint32_t>(header.type), out + kTypeAt);
  std::memcpy(out + kConnectionAt, header.connection.data(), header.connection.size());
  StoreBigEndian(static_cast<uint32_t>(header.fault), out + kFaultAt);
}

std::string EmptyFrame(const Header& header) {
  std::string frame(header.length, '\0');
  EncodeHeader(header, frame.data());
  return frame;
}

std::string EncodeConnect(const AdabasId& id) {
  std::string frame = EmptyFrame({FrameType::kConnect, kConnectSize});
  for (const IdPart& part : kIdParts) CopyPart(part, &id[part.in_id], &frame[part.in_frame]);
  kLittleEndianAsciiIeee.copy(&frame[kArchitectureAt], kLittleEndianAsciiIeee.size());
  return frame;
}

AdabasId ClaimedId(std::string_view connect) {
  AdabasId id = {3, 0, sizeof id, 0};
  for (const IdPart& part : kIdParts) CopyPart(part, &connect[part.in_frame], &id[part.in_id]);
  return id;
}

bool HasOurArchitecture(std::string_view connect_or_reply) {
  return connect_or_reply.substr(kArchitectureAt).starts_with(kLittleEndianAsciiIeee);
}

std::string EncodeConnectReply(std::string_view connect, const ConnectionId& connection) {
  std::string frame(connect);
  EncodeHeader({FrameType::kConnectReply, kConnectSize, connection}, frame.data());
  frame[kDatabaseTypeAt] = kSingleNucleus;
  std::fill_n(&frame[kVersionAt], 2 * kTextSize, '\0');
  kProduct.copy(&frame[kVersionAt], kTextSize);
  kProduct.copy(&frame[kNameAt], kTextSize);
  StoreBigEndian(kAnyDbid, &frame[kDbidAt]);
  return frame;
}

}  // namespace adamini::api::adatcp
