// Stored values that reach a record buffer by padding alone: the common case of a read.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include "fdt/record/record.h"
#include "fdt/value/decimal.h"
#include "fdt/value/native.h"
#include "fdt/value/settings.h"

namespace adamini::fdt {

enum class PlainCopy : uint8_t { kNone, kAlpha, kWide, kPacked, kUnpacked, kBinary, kFixed };

// The longest element that is copied plainly; longer text is rare and spends its time in memset.
inline constexpr size_t kMaxPlainLength = 255;

namespace plain_copy {

using Lane = uint8_t __attribute__((vector_size(16)));

inline constexpr auto kMasks = [] {
  std::array<uint8_t, 2 * kMaxPlainLength> masks{};
  for (size_t i = 0; i < kMaxPlainLength; ++i) masks[i] = 0xFF;
  return masks;
}();

// `size` bytes of FF, then zeros.
inline const uint8_t* MaskFor(size_t size) { return kMasks.data() + kMaxPlainLength - size; }

// The Word at `at`, with blanks where it lies beyond the value.
template <typename Word>
inline void CopyWord(const char* value, const uint8_t* mask, size_t at, char* out) {
  Word word;
  Word keep;
  Word blanks;
  std::memcpy(&word, value + at, sizeof word);
  std::memcpy(&keep, mask + at, sizeof keep);
  std::memcpy(&blanks, "                ", sizeof blanks);
  word = ((word ^ blanks) & keep) ^ blanks;
  std::memcpy(out + at, &word, sizeof word);
}

}  // namespace plain_copy

// Fills exactly `length` bytes with `value`, which is no longer, and blanks. `readable` bytes from
// the value's start belong to the record. Where these cover the length, whole words are copied and
// masked, so that no branch depends on the value's size.
[[gnu::always_inline]] inline void CopyText(std::string_view value, size_t readable, char* out,
                                            size_t length) {
  using plain_copy::CopyWord;
  using plain_copy::Lane;
  const uint8_t* const mask = plain_copy::MaskFor(value.size());
  if (readable < length) {
    std::memset(out, ' ', length);
    if (!value.empty()) std::memcpy(out, value.data(), value.size());
  } else if (length >= sizeof(Lane)) {
    for (size_t at = 0; at + sizeof(Lane) < length; at += sizeof(Lane)) {
      CopyWord<Lane>(value.data(), mask, at, out);
    }
    CopyWord<Lane>(value.data(), mask, length - sizeof(Lane), out);
  } else if (length >= 8) {
    CopyWord<uint64_t>(value.data(), mask, 0, out);
    CopyWord<uint64_t>(value.data(), mask, length - 8, out);
  } else if (length >= 4) {
    CopyWord<uint32_t>(value.data(), mask, 0, out);
    CopyWord<uint32_t>(value.data(), mask, length - 4, out);
  } else {
    CopyWord<uint8_t>(value.data(), mask, 0, out);
    CopyWord<uint8_t>(value.data(), mask, length / 2, out);
    CopyWord<uint8_t>(value.data(), mask, length - 1, out);
  }
}

// Fills `length` bytes with a stored number. False if it may not fit.
bool CopyNumber(PlainCopy copy, std::string_view value, const BufferSettings& settings, char* out,
                size_t length);

// Either of the two, for a value that a FieldReader found in `compressed`. False if it must take
// the way through fdt/value after all.
[[gnu::always_inline]] inline bool CopyStored(PlainCopy copy, Value stored, bool nullable,
                                              std::string_view compressed,
                                              const BufferSettings& settings, std::span<char> out) {
  if (stored.is_reference() || (stored.is_sql_null() && nullable)) return false;
  // An empty value may start anywhere: nothing of what is read there is kept.
  const std::string_view value = stored.is_sql_null() ? compressed.substr(0, 0) : stored.bytes();
  if (copy > PlainCopy::kWide) return CopyNumber(copy, value, settings, out.data(), out.size());
  if (value.size() > out.size() || (copy == PlainCopy::kWide && settings.wide_charset != nullptr)) {
    return false;
  }
  CopyText(value, compressed.data() + compressed.size() - value.data(), out.data(), out.size());
  return true;
}

}  // namespace adamini::fdt
