#include "api/adatcp/channel.h"

#include <algorithm>
#include <cstring>

namespace adamini::api::adatcp {
namespace {

// Holds a common call whole, so that one read fetches it.
constexpr size_t kFirstBufferSize = 16 << 10;

}  // namespace

void Recycle(std::string& buffer) {
  buffer.clear();
  if (buffer.capacity() > kKeptBufferSize) buffer.shrink_to_fit();
}

Fault Channel::Receive(Frame& frame) {
  filled_ -= consumed_;
  std::memmove(buffer_.data(), buffer_.data() + std::exchange(consumed_, 0), filled_);
  if (filled_ == 0 && buffer_.size() > kKeptBufferSize) Recycle(buffer_);

  if (!Fill(kHeaderSize)) return Broken();
  const std::optional<Header> header = DecodeHeader(buffer_.data());
  if (!header) return Fault::kMalformed;
  if (header->length > kMaxFrameSize) return Fault::kTooLarge;
  if (!Fill(header->length)) return Broken();
  consumed_ = header->length;
  frame = {*header, {buffer_.data(), consumed_}};
  return Fault::kNone;
}

// The buffer grows with the bytes that arrive, not with the length that a header claims.
bool Channel::Fill(size_t size) {
  while (filled_ < size) {
    if (filled_ == buffer_.size()) {
      buffer_.resize(std::max(kFirstBufferSize, std::min(size, 2 * filled_)));
    }
    const std::span<char> room = std::span(buffer_).subspan(filled_);
    const size_t count = tls_ ? tls_->Receive(room) : socket_->Receive(room);
    if (count == 0) return false;
    filled_ += count;
  }
  return true;
}

Fault Channel::Send(std::string_view frame) {
  return (tls_ ? tls_->Send(frame) : socket_->Send(frame)) ? Fault::kNone : Broken();
}

std::string Channel::Explain(Fault fault) const {
  if (tls_ && !tls_->failure().empty()) return "TLS: " + tls_->failure();
  return Describe(fault);
}

}  // namespace adamini::api::adatcp
