// TCP sockets for threads that block on them: one system call per frame each way.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace adamini::api::adatcp {

// Owns a descriptor. One thread receives and sends; any may call Shutdown. Never raises SIGPIPE.
class Socket {
 public:
  using Duration = std::chrono::milliseconds;

  // Takes a connected socket, and has the kernel notice a peer that vanishes without a word.
  explicit Socket(int descriptor);
  ~Socket() { Close(); }
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;

  // Receive and Send fail once `limit` has passed from now. Zero means no limit.
  void Limit(Duration limit);

  // The same, but the time runs only from the next byte that arrives.
  void LimitFromNextByte(Duration limit);

  // At least one byte; 0 if the connection or the time has ended.
  size_t Receive(std::span<char> out);
  bool Send(std::string_view bytes);

  bool timed_out() const { return timed_out_; }
  int descriptor() const { return descriptor_; }

  // Ends the connection for every process that has it, and wakes a thread blocked on it.
  void Shutdown();

  // Lets go of this process's descriptor only.
  void Close();

 private:
  bool Await(short events);

  int descriptor_;
  Duration limit_{};
  bool idle_ = false;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
  bool timed_out_ = false;
};

}  // namespace adamini::api::adatcp
