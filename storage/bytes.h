// Numbers and strings in stored structures. All are little-endian.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

#include "storage/error.h"

namespace adamini::storage {

static_assert(std::endian::native == std::endian::little, "stored structures are used in place");

template <typename T>
T Load(const char* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <typename T>
void Put(char* to, const T& value) {
  std::memcpy(to, &value, sizeof value);
}

template <typename T>
std::string_view BytesOf(const T& value) {
  static_assert(std::has_unique_object_representations_v<T>, "padding would reach the disk");
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

uint64_t Checksum(std::string_view bytes, uint64_t seed);

class ByteWriter {
 public:
  template <typename T>
  void Write(const T& value) {
    bytes_.append(BytesOf(value));
  }
  void WriteString(std::string_view text) {
    Write<uint64_t>(text.size());
    bytes_.append(text);
  }
  std::string Take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

// Reads what ByteWriter wrote, and throws at a premature end. `what` names it in that message.
class ByteReader {
 public:
  ByteReader(std::string_view bytes, const char* what) : rest_(bytes), what_(what) {}

  template <typename T>
  T Read() {
    return Load<T>(ReadBytes(sizeof(T)).data());
  }
  std::string_view ReadString() { return ReadBytes(Read<uint64_t>()); }
  std::string_view ReadBytes(uint64_t size) {
    if (size > rest_.size()) ThrowDamaged(what_, "it ends too early");
    const std::string_view bytes = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return bytes;
  }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  const char* what_;
};

}  // namespace adamini::storage
