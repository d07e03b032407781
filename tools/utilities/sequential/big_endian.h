// Integers as sequential files hold them: the high-order byte first.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace adamini::tools {

inline void AppendBigEndian(std::string& out, uint64_t value, size_t size) {
  while (size-- > 0) out += static_cast<char>(value >> (8 * size));
}

// The value of all of `bytes`, which are eight at most.
inline uint64_t BigEndian(std::string_view bytes) {
  uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

// Takes a record apart from the front. Past the end it gives zeros and nothing, and ok() is false.
class RecordScanner {
 public:
  explicit RecordScanner(std::string_view record) : rest_(record) {}

  std::string_view Bytes(size_t size) {
    ok_ = ok_ && size <= rest_.size();
    if (!ok_) return {};
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }
  uint64_t Number(size_t size) { return BigEndian(Bytes(size)); }
  // What AppendCounted wrote.
  std::string_view Counted() { return Bytes(Number(4)); }

  std::string_view rest() const { return rest_; }
  bool ok() const { return ok_; }

 private:
  std::string_view rest_;
  bool ok_ = true;
};

// A four-byte length, then the bytes.
inline void AppendCounted(std::string& out, std::string_view bytes) {
  AppendBigEndian(out, bytes.size(), 4);
  out += bytes;
}

}  // namespace adamini::tools
