#include "tools/utilities/frame/card_items.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "fdt/notation/text.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

constexpr size_t kProgramNameLength = 6;

bool EndsItem(char letter) { return letter == ',' || letter == ' ' || letter == '\t'; }

absl::Status TakeValue(std::string_view& text, CardItem& item) {
  const bool hex = text.starts_with("X'") || text.starts_with("x'");
  if (hex) text.remove_prefix(1);
  item.quoted = text.starts_with('\'');
  if (!item.quoted) {
    item.value = text.substr(0, std::ranges::find_if(text, EndsItem) - text.begin());
    text.remove_prefix(item.value.size());
    if (item.value.find_first_of("'=") == std::string::npos) return {};
    return Failure("a value with an apostrophe or = must stand in apostrophes");
  }
  ASSIGN_OR_FAIL(item.value, TakeQuoted(text));
  if (!text.empty() && !EndsItem(text.front())) {
    return Failure("a comma or a blank must follow the closing apostrophe");
  }
  if (!hex) return {};
  if (item.value.size() % 2 != 0 || !std::ranges::all_of(item.value, absl::ascii_isxdigit)) {
    return Failure("X'..' must hold pairs of hexadecimal digits");
  }
  item.value = absl::HexStringToBytes(item.value);
  return {};
}

absl::Status TakeItem(std::string_view& text, CardItem& item) {
  const auto in_word = [](char letter) { return absl::ascii_isalnum(letter) || letter == '_'; };
  const size_t word = std::ranges::find_if_not(text, in_word) - text.begin();
  if (word > 0 && text.substr(word).starts_with('=')) {
    item.keyword = fdt::text::Upper(text.substr(0, word));
    text.remove_prefix(word + 1);
  }
  RETURN_IF_FAILED(TakeValue(text, item));
  if (item.quoted || !item.value.empty()) return {};
  return Failure(item.keyword.empty() ? "nothing stands before a comma"
                                      : "the value is missing; no blank may follow =");
}

}  // namespace

absl::StatusOr<std::string> TakeQuoted(std::string_view& text) {
  std::string value;
  for (size_t at = 1; at < text.size(); ++at) {
    if (text[at] == '\'' && !text.substr(++at).starts_with('\'')) {
      text.remove_prefix(at);
      return value;
    }
    value += text[at];
  }
  return Failure("the closing apostrophe is missing");
}

std::string ProgramOf(const Card& card) {
  const std::string word = fdt::text::Upper(card.text.substr(0, card.text.find_first_of(" \t")));
  const bool program = word.size() == kProgramNameLength && word.starts_with("ADA") &&
                       std::ranges::all_of(word, absl::ascii_isalpha);
  return program ? word : "";
}

absl::StatusOr<CardItems> SplitItems(std::string_view text, int card) {
  CardItems split;
  while (!text.empty() && text.front() != ' ' && text.front() != '\t') {
    CardItem item{.card = card};
    if (const absl::Status status = TakeItem(text, item); !status.ok()) {
      return Within(Text("card ", card, item.keyword.empty() ? "" : ", ", item.keyword), status);
    }
    split.items.push_back(std::move(item));
    if (text.starts_with(',')) text.remove_prefix(1);
  }
  split.comment = fdt::text::Trim(text);
  if (split.comment.starts_with('=') && !split.items.empty() &&
      split.items.back().keyword.empty()) {
    return Failure("card ", card, ": no blank may stand before =");
  }
  return split;
}

}  // namespace adamini::tools
