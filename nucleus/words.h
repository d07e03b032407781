// Pieces of explanations and warnings.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "nucleus/call.h"

namespace adamini::nucleus {

// 'TEXT' without its padding, or X'00FF' if any byte is not printable.
[[gnu::noinline]] std::string Quoted(std::span<const char> bytes);

void AppendWord(std::string& text, std::string_view piece);
void AppendWord(std::string& text, uint64_t number);
void AppendWord(std::string& text, FileNumber file);
void AppendWord(std::string& text, fdt::FieldName name);
void AppendWord(std::string& text, CommandCode code);
void AppendWord(std::string& text, CommandId id);
void AppendWord(std::string& text, const absl::Status& status);

// The pieces, joined.
template <typename... Pieces>
[[gnu::noinline]] std::string Words(const Pieces&... pieces) {
  std::string text;
  (AppendWord(text, pieces), ...);
  return text;
}

}  // namespace adamini::nucleus
