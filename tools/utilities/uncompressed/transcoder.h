#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "fdt/value/settings.h"

namespace adamini::tools {

// Converts the text of alphanumeric fields from one code page to another. It never substitutes.
class Transcoder {
 public:
  // By number: 37, 273, 1141, 819, 1252; 4091 is UTF-8.
  static absl::StatusOr<Transcoder> Open(uint32_t from, uint32_t to);

  // Replaces `converted`. False if `text` is malformed or has a character that the target lacks.
  bool Convert(std::string_view text, std::string& converted) const;

 private:
  static constexpr int16_t kNotSingle = -1;

  const fdt::Charset* from_ = nullptr;
  const fdt::Charset* to_ = nullptr;
  // For the bytes that are one character on both sides. Opening a converter costs far more than
  // a field's text does.
  std::array<int16_t, 256> table_{};
};

}  // namespace adamini::tools
