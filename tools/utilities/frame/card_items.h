// Cuts control cards into the items between their commas.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/card.h"

namespace adamini::tools {

// KEYWORD=value, a word, or a further value of a list.
struct CardItem {
  int card = 0;
  std::string keyword;  // in capitals; empty if there is no "="
  std::string value;    // without apostrophes; X'..' is decoded
  bool quoted = false;
};

struct CardItems {
  std::vector<CardItem> items;
  std::string comment;
};

// Removes a string in apostrophes from the front of `text`. An apostrophe in it is doubled.
absl::StatusOr<std::string> TakeQuoted(std::string_view& text);

// The card's first word in capitals if it is a program's name (ADAxxx), else "".
std::string ProgramOf(const Card& card);

// `text` is the card without the program's name and without a function that a blank follows.
// No message quotes the card, which may hold a password.
absl::StatusOr<CardItems> SplitItems(std::string_view text, int card);

}  // namespace adamini::tools
