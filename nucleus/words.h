// Pieces of explanations and warnings.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "nucleus/call.h"

namespace adamini::nucleus {

// 'TEXT' without its padding, or X'00FF' if any byte is not printable.
std::string Quoted(std::span<const char> bytes);
std::string Quoted(CommandId id);

// The pieces, joined. Numbers are written in decimal.
class Words {
 public:
  template <typename... Pieces>
  explicit Words(const Pieces&... pieces) {
    (Append(pieces), ...);
  }
  operator std::string_view() const { return text_; }  // NOLINT(google-explicit-constructor)
  const std::string& text() const { return text_; }

 private:
  void Append(std::string_view text) { text_ += text; }
  void Append(uint64_t number);
  void Append(FileNumber file) { Append(storage::Number(file)); }
  void Append(fdt::FieldName name) { Append(name.text()); }
  void Append(CommandCode code) { text_.append(code.data(), code.size()); }
  void Append(CommandId id) { text_ += Quoted(id); }

  std::string text_;
};

}  // namespace adamini::nucleus
