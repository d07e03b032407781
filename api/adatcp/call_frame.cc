#include "api/adatcp/call_frame.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <optional>

#include "api/adatcp/channel.h"

namespace adamini::api::adatcp {
namespace {

using fdt::Response;
using fdt::Rsp;

enum class DataType : uint32_t { kCall = 1, kReply = 2 };

struct DataHeader {
  char eyecatcher[8] = {'D', 'A', 'T', 'A', '0', '0', '0', '1'};
  uint32_t length = 0;
  DataType type{};
  uint32_t count = 0;
  uint32_t error = 0;
};

constexpr size_t kControlAt = kHeaderSize + sizeof(DataHeader);
constexpr size_t kDescriptionsAt = kControlAt + L_ACBX;

constexpr size_t BuffersAt(size_t count) { return kDescriptionsAt + count * L_ABD; }

template <typename T>
T Load(std::string_view frame, size_t offset) {
  T value;
  std::memcpy(&value, frame.data() + offset, sizeof value);
  return value;
}

char* DataOf(ABD& buffer) {
  return static_cast<char*>(buffer.abdloc == ABDQIND ? buffer.abdaddr : &buffer + 1);
}

Response BadLength(const ABD& buffer) {
  constexpr std::string_view kBySubcode = "FRSVIUPM";
  const auto subcode = static_cast<uint16_t>(kBySubcode.find(buffer.abdid) + 1);
  return {Rsp::kInvalidBufferLength, subcode, {}, static_cast<fdt::BufferType>(buffer.abdid)};
}

// The full sizes count, so that whatever the reply brings fits a frame as well.
Response CheckLengths(std::span<ABD*> buffers) {
  size_t total = BuffersAt(buffers.size());
  for (const ABD* buffer : buffers) {
    if (buffer->abdsend > buffer->abdsize) return BadLength(*buffer);
    total += std::min<uint64_t>(buffer->abdsize, kMaxFrameSize);
  }
  return {total > kMaxFrameSize ? Rsp::kBuffersTooLarge : Rsp::kOk};
}

// A call carries each buffer's abdsend bytes, a reply its abdrecv bytes.
void Encode(DataType type, const ConnectionId& connection, const ACBX& control,
            std::span<ABD*> buffers, std::string& frame) {
  const bool call = type == DataType::kCall;
  frame.resize(BuffersAt(buffers.size()));
  std::memcpy(&frame[kControlAt], &control, L_ACBX);
  for (size_t i = 0; i < buffers.size(); ++i) {
    ABD wire = *buffers[i];
    wire.abdloc = ABDQIND;
    wire.abdaddr = nullptr;
    wire.abdrecv = call ? wire.abdsize : std::min(wire.abdrecv, wire.abdsize);
    std::memcpy(&frame[BuffersAt(i)], &wire, L_ABD);
    const size_t size = call ? wire.abdsend : wire.abdrecv;
    if (size > 0) frame.append(DataOf(*buffers[i]), size);
  }
  const DataHeader data{.length = static_cast<uint32_t>(frame.size() - kHeaderSize),
                        .type = type,
                        .count = static_cast<uint32_t>(buffers.size())};
  std::memcpy(&frame[kHeaderSize], &data, sizeof data);
  EncodeHeader({call ? FrameType::kCall : FrameType::kCallReply, frame.size(), connection},
               frame.data());
}

// The number of ABDs, if the frame is of this type and holds them all.
std::optional<size_t> CountDescriptions(std::string_view frame, DataType type) {
  if (frame.size() < kDescriptionsAt) return std::nullopt;
  const auto data = Load<DataHeader>(frame, kHeaderSize);
  if (std::memcmp(data.eyecatcher, DataHeader().eyecatcher, sizeof data.eyecatcher) != 0 ||
      data.type != type || BuffersAt(data.count) > frame.size()) {
    return std::nullopt;
  }
  return data.count;
}

}  // namespace

void Refuse(const Response& response, ACBX& control, std::span<ABD*> buffers) {
  control.acbxrsp = static_cast<uint16_t>(response.code);
  control.acbxerrc = response.subcode;
  control.acbxerrd = static_cast<unsigned char>(response.buffer);
  control.acbxerra = control.acbxerrf = 0;
  std::memset(control.acbxerrb, 0, sizeof control.acbxerrb);
  const uint16_t additions2[] = {0, response.subcode};
  std::memcpy(control.acbxadd2, additions2, sizeof additions2);
  for (ABD* buffer : buffers) buffer->abdrecv = 0;
}

Response EncodeCall(const ConnectionId& connection, const ACBX& control, std::span<ABD*> buffers,
                    std::string& frame) {
  RETURN_IF_FAILED(CheckLengths(buffers));
  for (ABD* buffer : buffers) {
    if (buffer->abdsize > 0 && DataOf(*buffer) == nullptr) return BadLength(*buffer);
  }
  Encode(DataType::kCall, connection, control, buffers, frame);
  return {};
}

bool DecodeReply(std::string_view frame, ACBX& control, std::span<ABD*> buffers) {
  std::optional<size_t> count = CountDescriptions(frame, DataType::kReply);
  if (!count) return false;
  const auto reply = Load<ACBX>(frame, kControlAt);
  const bool failed = reply.acbxrsp > static_cast<uint16_t>(Rsp::kEndOfFile);

  bool fits = count == buffers.size();
  size_t end = BuffersAt(*count);
  for (size_t i = 0; fits && i < *count; ++i) {
    const uint64_t size = Load<ABD>(frame, BuffersAt(i)).abdrecv;
    end += size;
    fits = size <= buffers[i]->abdsize && end <= frame.size();
  }
  // The vendor's clients read no ABD of a failed call, so its server may send anything there.
  if (!fits && !failed && count != 0) return false;

  control = reply;
  size_t offset = BuffersAt(*count);
  for (size_t i = 0; i < buffers.size(); ++i) {
    const size_t size = fits ? Load<ABD>(frame, BuffersAt(i)).abdrecv : 0;
    if (size > 0) frame.copy(DataOf(*buffers[i]), size, offset);
    buffers[i]->abdrecv = size;
    offset += size;
  }
  return true;
}

bool ReceivedCall::Decode(std::string_view frame) {
  const std::optional<size_t> count = CountDescriptions(frame, DataType::kCall);
  if (!count) return false;
  control_ = Load<ACBX>(frame, kControlAt);
  descriptions_.resize(*count);
  pointers_.resize(*count);
  for (size_t i = 0; i < *count; ++i) {
    ABD& buffer = descriptions_[i] = Load<ABD>(frame, BuffersAt(i));
    if (buffer.abdver[0] != 'G') return false;
    // What the peer says of addresses is never believed.
    buffer.abdloc = ABDQIND;
    buffer.abdaddr = nullptr;
    buffer.abdrecv = 0;
    pointers_[i] = &buffer;
  }
  const Response response = FillBuffers(frame.substr(BuffersAt(*count)));
  runnable_ = response.ok();
  if (!runnable_) Refuse(response, control_, pointers_);
  return true;
}

// Some clients send abdsend bytes of each buffer, others all of each buffer that sends anything.
Response ReceivedCall::FillBuffers(std::string_view sent) {
  RETURN_IF_FAILED(CheckLengths(pointers_));
  size_t sizes = 0;
  size_t sends = 0;
  size_t wholes = 0;
  for (const ABD& buffer : descriptions_) {
    sizes += buffer.abdsize;
    sends += buffer.abdsend;
    if (buffer.abdsend > 0) wholes += buffer.abdsize;
  }
  if (sent.size() != sends && sent.size() != wholes) return {Rsp::kInvalidBufferLength};
  const bool whole = sent.size() != sends;

  storage_.assign(sizes, '\0');
  char* next = storage_.data();
  for (ABD& buffer : descriptions_) {
    buffer.abdaddr = next;
    const size_t size = whole && buffer.abdsend > 0 ? buffer.abdsize : buffer.abdsend;
    sent.remove_prefix(sent.copy(next, size));
    next += buffer.abdsize;
  }
  return {};
}

void ReceivedCall::EncodeReply(const ConnectionId& connection, std::string& frame) {
  Encode(DataType::kReply, connection, control_, pointers_, frame);
  Recycle(storage_);
  if (descriptions_.size() * L_ABD > kKeptBufferSize) *this = ReceivedCall();
}

std::string EncodeCallError(const ConnectionId& connection, Fault fault) {
  ACBX control;
  SETACBX(&control);
  Refuse({Rsp::kCommunication}, control, {});
  std::string frame;
  Encode(DataType::kReply, connection, control, {}, frame);
  EncodeHeader({FrameType::kCallError, frame.size(), connection, fault}, frame.data());
  return frame;
}

}  // namespace adamini::api::adatcp
