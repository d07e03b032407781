#include "api/adatcp/socket.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdint>
#include <utility>

namespace adamini::api::adatcp {
namespace {

// A host that is silent for 30 seconds, probes included, is gone. A process that stands at a
// breakpoint is not: its kernel answers the probes.
constexpr struct {
  int level, name, value;
} kOptions[] = {
    {IPPROTO_TCP, TCP_NODELAY, 1},          {SOL_SOCKET, SO_KEEPALIVE, 1},
    {IPPROTO_TCP, TCP_KEEPIDLE, 15},        {IPPROTO_TCP, TCP_KEEPINTVL, 5},
    {IPPROTO_TCP, TCP_USER_TIMEOUT, 30000},
};

}  // namespace

Socket::Socket(int descriptor) : descriptor_(descriptor) {
  fcntl(descriptor, F_SETFL, fcntl(descriptor, F_GETFL) & ~O_NONBLOCK);
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  for (const auto& [level, name, value] : kOptions) {
    setsockopt(descriptor, level, name, &value, sizeof value);
  }
}

void Socket::Limit(Duration limit) {
  limit_ = limit;
  idle_ = false;
  deadline_.reset();
}

void Socket::LimitFromNextByte(Duration limit) {
  Limit(limit);
  idle_ = true;
}

size_t Socket::Receive(std::span<char> out) {
  const int flags = std::exchange(idle_, false) || limit_ == Duration::zero() ? 0 : MSG_DONTWAIT;
  while (true) {
    const ssize_t count = recv(descriptor_, out.data(), out.size(), flags);
    if (count >= 0) return count;
    if (errno != EINTR && (errno != EAGAIN || !Await(POLLIN))) return 0;
  }
}

bool Socket::Send(std::string_view bytes) {
  const int flags = MSG_NOSIGNAL | (limit_ == Duration::zero() ? 0 : MSG_DONTWAIT);
  while (!bytes.empty()) {
    const ssize_t count = send(descriptor_, bytes.data(), bytes.size(), flags);
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno != EINTR && (errno != EAGAIN || !Await(POLLOUT))) {
      return false;
    }
  }
  return true;
}

// The clock is read only when there is something to wait for, which most calls never have.
bool Socket::Await(short events) {
  const auto now = std::chrono::steady_clock::now();
  if (!deadline_) deadline_ = now + limit_;
  if (now >= *deadline_) {
    timed_out_ = true;
    return false;
  }
  const int64_t left = std::chrono::ceil<Duration>(*deadline_ - now).count();
  pollfd watch{.fd = descriptor_, .events = events};
  return poll(&watch, 1, std::min<int64_t>(left, INT_MAX)) >= 0 || errno == EINTR;
}

void Socket::Shutdown() { shutdown(descriptor_, SHUT_RDWR); }

void Socket::Close() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
}

}  // namespace adamini::api::adatcp
