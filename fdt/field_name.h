#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace adamini::fdt {

// The two-character name of a field, group or descriptor. Two zero bytes are no name.
class FieldName {
 public:
  constexpr FieldName() = default;
  constexpr FieldName(char first, char second) : text_{first, second} {}
  // From the first two characters; no name if there are fewer.
  constexpr explicit FieldName(std::string_view text) {
    if (text.size() >= 2) *this = FieldName(text[0], text[1]);
  }

  constexpr bool empty() const { return text_[0] == 0 && text_[1] == 0; }
  constexpr std::string_view text() const { return {text_, empty() ? 0U : 2U}; }
  // Both characters as one number, the first in the high byte.
  constexpr uint16_t code() const {
    return static_cast<uint8_t>(text_[0]) << 8 | static_cast<uint8_t>(text_[1]);
  }

  constexpr bool operator==(const FieldName& other) const { return code() == other.code(); }
  constexpr auto operator<=>(const FieldName& other) const { return code() <=> other.code(); }

 private:
  char text_[2] = {};
};

}  // namespace adamini::fdt
