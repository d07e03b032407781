#include "fdt/notation/comment_names.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "fdt/notation/text.h"

namespace adamini::fdt {

bool IsLongName(std::string_view word) {
  const auto is_letter_or = [](char c, std::string_view others) {
    return absl::ascii_isalpha(c) || !absl::ascii_isascii(c) ||
           others.find(c) != std::string_view::npos;
  };
  return !word.empty() && is_letter_or(word[0], "#@$") &&
         std::all_of(word.begin(), word.end(),
                     [&](char c) { return is_letter_or(c, "0123456789-_#@$&/."); });
}

void NameFromComment(std::string_view comment, int line, Draft& draft) {
  const std::vector<std::string_view> words = text::Words(comment);
  if (words.empty() || !IsLongName(words[0]) || (words.size() > 1 && words[1] != "-")) return;
  if (!draft.lines.fields.empty() && draft.lines.fields.back() == line) {
    draft.fdt.fields.back().long_names = {std::string(words[0])};
  } else if (!draft.lines.derived.empty() && draft.lines.derived.back() == line) {
    draft.fdt.derived.back().long_names = {std::string(words[0])};
  }
}

void DropAmbiguousNames(Fdt& fdt) {
  std::map<std::string, int> uses;
  const auto count = [&](const auto& entry) {
    ++uses[text::Upper(entry.name.text())];
    for (const std::string& name : entry.long_names) ++uses[text::Upper(name)];
  };
  const auto drop = [&](auto& entry) {
    std::erase_if(entry.long_names, [&](const auto& name) { return uses[text::Upper(name)] > 1; });
  };
  std::for_each(fdt.fields.begin(), fdt.fields.end(), count);
  std::for_each(fdt.derived.begin(), fdt.derived.end(), count);
  std::for_each(fdt.fields.begin(), fdt.fields.end(), drop);
  std::for_each(fdt.derived.begin(), fdt.derived.end(), drop);
}

}  // namespace adamini::fdt
