// Why a thread's last call failed. It is put into words only when someone asks.
#pragma once

#include <string>

#include "nucleus/call.h"

namespace adamini::api {

class LastError {
 public:
  void Clear() {
    state_ = State::kNone;
    explanation_.clear();
  }
  // For Call::explanation.
  std::string* explanation() { return &explanation_; }

  // Keeps what it needs of a call that did not give 0, whose buffers are still the caller's.
  void Note(const nucleus::Call& call, fdt::Response response);
  void Set(std::string_view text);

  // "" if the call succeeded.
  const std::string& Text();

 private:
  enum class State { kNone, kNoted, kWorded };

  std::string Location() const;

  State state_ = State::kNone;
  nucleus::CommandCode code_{};
  uint32_t file_ = 0;
  fdt::Response response_;
  std::string explanation_;
  std::string excerpt_;  // of the buffer at fault
  size_t column_ = 0;    // of the fault in the excerpt
  size_t needed_ = 0;
  size_t available_ = 0;
  std::string text_;
};

}  // namespace adamini::api
