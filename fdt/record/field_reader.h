// Steps through a compressed record, whose layout compression.h gives, and never reads outside it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "fdt/record/record.h"

namespace adamini::fdt {

inline constexpr uint8_t kTwoByteLength = 0x80;
inline constexpr uint8_t kEscape = 0xC0;  // and above it, the empty-field bytes
inline constexpr uint32_t kLongestEmptyRun = 0xFF - kEscape;
inline constexpr uint32_t kMaxOneByteLength = 126;
inline constexpr uint32_t kMaxTwoByteLength = 0x3FFF - 2;
// What follows the escape byte says how many bytes come next, and so what they are.
inline constexpr uint8_t kWideCountSize = 2;
inline constexpr uint8_t kLongLengthSize = 4;
inline constexpr uint8_t kReferenceSize = 12;

// Each Read returns false if the bytes are malformed. A field that is not stored, being counted in
// an empty-field byte or beyond the end, reads as SQL null or as a count of 0. All is
// inlined, so that a reader stays in registers.
class FieldReader {
 public:
  explicit FieldReader(std::string_view compressed)
      : at_(compressed.data()), end_(at_ + compressed.size()) {}

  const char* position() const { return at_; }
  // How many more fields the last empty-field byte covers.
  uint32_t empty_run() const { return empty_run_; }
  // No further field is stored or counted.
  bool exhausted() const { return at_ == end_ && empty_run_ == 0; }

  [[gnu::always_inline]] bool ReadValue(Value* value) {
    if (empty_run_ == 0 && at_ != end_) {
      const size_t size = Peek(0) - size_t{1};
      if (size <= kMaxOneByteLength) [[likely]] {
        return Take(1, size, value);
      }
      if (Peek(0) <= kEscape) return ReadLongValue(value);
    }
    PassEmptyField();
    *value = Value::SqlNull();
    return true;
  }

  // An FI value, with its padding.
  bool ReadFixed(size_t size, Value* value) {
    if (empty_run_ != 0) return false;
    if (at_ != end_) return Take(0, size, value);
    *value = Value::SqlNull();
    return true;
  }

  [[gnu::always_inline]] bool ReadCount(uint32_t* count) {
    *count = 0;
    if (empty_run_ != 0 || at_ == end_ || Peek(0) > kEscape) {
      PassEmptyField();
    } else if (Peek(0) < kEscape) {
      *count = Peek(0);
      ++at_;
    } else {
      if (left() < 2 || Peek(1) == 0 || Peek(1) > kWideCountSize || left() < 2U + Peek(1)) {
        return false;
      }
      *count = static_cast<uint32_t>(Number(2, Peek(1)));
      at_ += 2 + Peek(1);
    }
    return *count <= kMaxCount;
  }

 private:
  size_t left() const { return end_ - at_; }
  uint8_t Peek(size_t offset) const { return static_cast<uint8_t>(at_[offset]); }

  uint64_t Number(size_t offset, size_t size) const {
    uint64_t number = 0;
    for (size_t i = 0; i < size; ++i) number = number << 8 | Peek(offset + i);
    return number;
  }

  bool Take(size_t header, size_t size, Value* value) {
    if (header + size > left()) return false;
    *value = Value(std::string_view(at_ + header, size));
    at_ += header + size;
    return true;
  }

  void PassEmptyField() {
    if (empty_run_ != 0) {
      --empty_run_;
    } else if (at_ != end_) {
      empty_run_ = Peek(0) - kEscape - 1;
      ++at_;
    }
  }

  [[gnu::always_inline]] bool ReadLongValue(Value* value) {
    if (Peek(0) == 0 || left() < 2) return false;
    if (Peek(0) < kEscape) {
      const size_t length = Number(0, 2) - (kTwoByteLength << 8);
      return length >= 2 && Take(2, length - 2, value);
    }
    if (left() < 2U + Peek(1)) return false;
    if (Peek(1) == kLongLengthSize) {
      return Take(2 + kLongLengthSize, Number(2, kLongLengthSize), value);
    }
    if (Peek(1) != kReferenceSize) return false;
    *value = Value(ObjectReference{Number(2, 8), static_cast<uint32_t>(Number(10, 4))});
    at_ += 2 + kReferenceSize;
    return !value->empty();
  }

  const char* at_;
  const char* end_;
  uint32_t empty_run_ = 0;
};

}  // namespace adamini::fdt
