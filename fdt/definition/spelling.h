// The words that definitions use for options, masks and system fields.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "fdt/definition/fdt.h"

namespace adamini::fdt {

struct OptionWord {
  std::string_view word;
  bool FieldOptions::*flag;
};

// An option's place here is its bit in a stored definition: add only at the end.
inline constexpr std::array<OptionWord, 16> kOptionWords = {{
    {"DE", &FieldOptions::descriptor},
    {"UQ", &FieldOptions::unique},
    {"XI", &FieldOptions::exclude_occurrence},
    {"MU", &FieldOptions::multiple},
    {"NU", &FieldOptions::null_suppressed},
    {"FI", &FieldOptions::fixed},
    {"NC", &FieldOptions::nullable},
    {"NN", &FieldOptions::not_null},
    {"NV", &FieldOptions::no_conversion},
    {"NB", &FieldOptions::keep_blanks},
    {"LA", &FieldOptions::long_alpha},
    {"LB", &FieldOptions::large_object},
    {"HF", &FieldOptions::high_order_first},
    {"TR", &FieldOptions::truncate_key},
    {"TZ", &FieldOptions::time_zone},
    {"CR", &FieldOptions::on_create},
}};

// Each is indexed by the value of its enum.
inline constexpr std::array<std::string_view, 9> kMaskWords = {
    "", "DATE", "TIME", "DATETIME", "TIMESTAMP", "NATDATE", "NATTIME", "UNIXTIME", "XTIMESTAMP"};
inline constexpr std::array<std::string_view, 6> kSystemWords = {
    "", "TIME", "SESSIONID", "OPUSER", "SESSIONUSER", "JOBNAME"};
inline constexpr std::array<std::string_view, 3> kDeleteActionWords = {"DX", "DC", "DN"};
inline constexpr std::array<std::string_view, 3> kUpdateActionWords = {"UX", "UC", "UN"};

inline constexpr std::string_view kFormatLetters = "ABFGPUW";

// The enum value that an upper-case word stands for.
template <typename Enum>
constexpr std::optional<Enum> FromWord(std::span<const std::string_view> words,
                                       std::string_view word) {
  for (size_t i = 0; i < words.size(); ++i) {
    if (!word.empty() && words[i] == word) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

constexpr bool IsFormatLetter(char letter) {
  return kFormatLetters.find(letter) != std::string_view::npos;
}

}  // namespace adamini::fdt
