#pragma once

#include <stdexcept>
#include <string>

namespace adamini::storage {

// The disk failed, or holds what we did not write. Any block access can meet that, so it travels
// as an exception; the nucleus turns it into a response. The message names the file.
class Error : public std::runtime_error {
 public:
  enum class Kind { kIo, kNoSpace, kDamaged, kInUse, kUnsupported };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

// Throws for the system error `code`: "cannot <action> <path>: <reason>".
[[noreturn]] void ThrowIoError(const std::string& action, const std::string& path, int code);

// Throws "<path> is damaged: <finding>".
[[noreturn]] void ThrowDamaged(const std::string& path, const std::string& finding);

}  // namespace adamini::storage
