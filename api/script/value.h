// The value of a field or buffer in a call script, and its notation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace adamini::script {

// The longest buffer that an ABD can describe.
inline constexpr size_t kMaxBufferLength = 2'147'483'647;

// The length of a password or cipher code.
inline constexpr size_t kSecretLength = 8;

// Adabas blanks a cipher code and then fills the last three bytes of its field.
inline constexpr size_t kBlankedCipherBytes = 5;

// Bytes that a script does not spell out.
struct Gap {
  size_t offset = 0;
  size_t length = 0;
  int secret = 0;  // N of `secret:N`; 0 for `?`, which matches anything

  bool operator==(const Gap&) const = default;
};

struct Value {
  uint64_t number = 0;      // of a numeric field
  std::string bytes;        // of any other; zeros in the gaps
  std::vector<Gap> gaps;    // in ascending order
  bool open_ended = false;  // `...`: more bytes may follow

  bool operator==(const Value&) const = default;
};

// Whether a word is quoted, typed, repeated or `...`, and so may continue a value.
bool IsPiece(std::string_view word);

// Appends the bytes that one word stands for. Any word that is no piece stands for itself.
absl::Status AppendPiece(std::string_view word, Value& value);

// Words of printable ASCII, separated by blanks, that AppendPiece turns back into `value`.
std::string WritePieces(const Value& value);

}  // namespace adamini::script
