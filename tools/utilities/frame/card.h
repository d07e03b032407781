// Control cards as lines, before anything is known of their parameters.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace adamini::tools {

struct Card {
  int number = 0;  // the line of a deck, or the position among the arguments, from 1
  std::string text;
  bool argument = false;  // typed on the command line, where nobody writes comments

  bool is_comment() const { return text.starts_with('*'); }
};

// The cards of a job, up to a line that starts with /*. Columns 73 to 80 and empty lines are
// dropped. Parameters that run past column 72 are refused, not cut. `with_comments` says
// that what follows a blank behind the parameters is a comment, which may be.
absl::StatusOr<std::vector<Card>> ReadDeck(std::string_view text, bool with_comments = true);

// One card per argument, or per line of an argument; they may have any length.
std::vector<Card> CardsOfArguments(const std::vector<std::string>& arguments);

// `text` with the values of PASSWORD, CODE and CIPHER replaced by asterisks.
std::string MaskSecrets(std::string_view text);

}  // namespace adamini::tools
