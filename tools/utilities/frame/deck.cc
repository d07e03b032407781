#include "tools/utilities/frame/deck.h"

#include <algorithm>

#include "fdt/notation/text.h"
#include "tools/utilities/frame/card_items.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/statement_builder.h"

namespace adamini::tools {
namespace {

struct Draft {
  const FunctionSyntax* function = nullptr;
  std::vector<CardItem> items;
};

class DeckParser {
 public:
  DeckParser(std::string_view utility, std::span<const FunctionSyntax> functions)
      : utility_(utility), functions_(functions) {}

  absl::Status Add(const Card& card) {
    const std::string program = ProgramOf(card);
    std::string_view text = card.text;
    if (program == utility_) {
      text = fdt::text::Trim(text.substr(program.size()));
    } else if (!program.empty()) {
      return Failure("card ", card.number, ": it is for ", program, ", not for ", utility_);
    }
    TakeFunction(text);
    ASSIGN_OR_FAIL(const CardItems split, SplitItems(text, card.number));
    std::vector<CardItem>& items = drafts_.back().items;
    items.insert(items.end(), split.items.begin(), split.items.end());
    return CheckComment(card, split.comment);
  }

  absl::StatusOr<Deck> Finish() {
    if (drafts_.front().function == nullptr) {
      ASSIGN_OR_FAIL(drafts_.front().function, ImpliedFunction());
    }
    for (const Draft& draft : drafts_) {
      ASSIGN_OR_FAIL(deck_.statements.emplace_back(), BuildStatement(*draft.function, draft.items));
    }
    return std::move(deck_);
  }

 private:
  void TakeFunction(std::string_view& text) {
    const std::string word = fdt::text::Upper(text.substr(0, text.find_first_of(" \t,")));
    for (const FunctionSyntax& function : functions_) {
      if (word.empty() || (word != function.name && word != function.alias)) continue;
      if (drafts_.back().function != nullptr) drafts_.emplace_back();
      drafts_.back().function = &function;
      text.remove_prefix(word.size());
      if (text.starts_with(',')) text.remove_prefix(1);
      text = fdt::text::Trim(text);
      return;
    }
  }

  // A stray blank turns the rest of a card into a comment, and nobody would notice.
  absl::Status CheckComment(const Card& card, std::string_view comment) {
    if (comment.starts_with(',')) comment = fdt::text::Trim(comment.substr(1));
    const std::string word = fdt::text::Upper(comment.substr(0, comment.find_first_of("=,")));
    const bool parameter = std::ranges::any_of(functions_, [&](const FunctionSyntax& function) {
      return FindKeyword(function, word) != nullptr;
    });
    if (!parameter || (drafts_.back().function == nullptr && IsUnknownWord())) return {};
    const std::string finding =
        Text("card ", card.number, ": ", word, " follows a blank, which makes it a comment");
    if (card.argument) return Failure(finding, "; separate parameters with a comma alone");
    deck_.notes.push_back(finding);
    return {};
  }

  // Whether the deck begins with a word that can only be meant as a function.
  bool IsUnknownWord() const {
    const std::vector<CardItem>& items = drafts_.front().items;
    if (items.empty() || !items[0].keyword.empty() || items[0].quoted) return false;
    return std::ranges::none_of(functions_, [&](const FunctionSyntax& function) {
      return FindKeyword(function, fdt::text::Upper(items[0].value)) != nullptr;
    });
  }

  absl::StatusOr<const FunctionSyntax*> ImpliedFunction() const {
    const auto implied = std::ranges::find(functions_, true, &FunctionSyntax::implied);
    if (implied != functions_.end()) return &*implied;
    if (!IsUnknownWord()) return Failure("the cards name no function; there are ", Names());
    const CardItem& item = drafts_.front().items[0];
    return Failure("card ", item.card, ": ", fdt::text::Upper(item.value),
                   " is not a function that adamini implements; there are ", Names());
  }

  std::string Names() const { return NamesOf(functions_); }

  std::string_view utility_;
  std::span<const FunctionSyntax> functions_;
  std::vector<Draft> drafts_ = std::vector<Draft>(1);
  Deck deck_;
};

}  // namespace

absl::StatusOr<Deck> ParseDeck(std::string_view utility, std::span<const FunctionSyntax> functions,
                               const std::vector<Card>& cards) {
  DeckParser parser(utility, functions);
  for (const Card& card : cards) {
    if (!card.is_comment()) RETURN_IF_FAILED(parser.Add(card));
  }
  return parser.Finish();
}

}  // namespace adamini::tools
