#include "tools/utilities/audit/tokens.h"

#include <algorithm>

#include "fdt/notation/text.h"
#include "tools/utilities/frame/card_items.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

constexpr std::string_view kSeparators = " \t,";
constexpr std::string_view kEndsWord = " \t,'=<>()";

absl::StatusOr<Token> TakeToken(std::string_view& text) {
  const bool hex = text.starts_with("X'") || text.starts_with("x'");
  if (hex) text.remove_prefix(1);
  if (text.starts_with('\'')) {
    ASSIGN_OR_FAIL(std::string value, TakeQuoted(text));
    return Token{hex ? Token::Kind::kHex : Token::Kind::kQuoted, std::move(value)};
  }
  const bool pair = text.starts_with("<=") || text.starts_with(">=") || text.starts_with("<>");
  const size_t size = std::max<size_t>(text.find_first_of(kEndsWord), pair ? 2 : 1);
  Token token{Token::Kind::kWord, std::string(text.substr(0, size))};
  text.remove_prefix(token.text.size());
  return token;
}

}  // namespace

absl::StatusOr<Tokens> Tokens::Read(const std::vector<Card>& cards) {
  Tokens tokens;
  for (const Card& card : cards) {
    if (card.is_comment()) continue;
    std::string_view text = card.text;
    if (const std::string program = ProgramOf(card); program == "ADASEL")
      text.remove_prefix(program.size());
    for (size_t start = 0; (start = text.find_first_not_of(kSeparators)) != text.npos;) {
      text.remove_prefix(start);
      const absl::StatusOr<Token> token = TakeToken(text);
      RETURN_IF_FAILED(Within(Text("SEL002 card ", card.number), token.status()));
      tokens.tokens_.push_back({token->kind, token->text, card.number});
    }
  }
  tokens.tokens_.emplace_back();
  return tokens;
}

const Token& Tokens::Peek(size_t ahead) const {
  return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

Token Tokens::Take() {
  Token token = Peek();
  ++next_;
  return token;
}

bool Tokens::Is(std::string_view word, size_t ahead) const {
  return Peek(ahead).kind == Token::Kind::kWord && fdt::text::Upper(Peek(ahead).text) == word;
}

bool Tokens::Accept(std::string_view word) {
  if (!Is(word)) return false;
  ++next_;
  return true;
}

absl::Status Tokens::Expect(std::string_view word) {
  return Accept(word) ? absl::OkStatus() : Unexpected(word);
}

absl::StatusOr<uint32_t> Tokens::TakeNumber(uint32_t lowest, uint32_t highest,
                                            std::string_view what) {
  const std::optional<uint32_t> number = fdt::text::AsNumber(Peek().text, highest);
  if (!number || *number < lowest) return Unexpected(Text(what, " from ", lowest, " to ", highest));
  ++next_;
  return *number;
}

absl::Status Tokens::Unexpected(std::string_view expected) const {
  if (Peek().kind == Token::Kind::kEnd)
    return Failure("SEL001 the cards end early; expected ", expected);
  return Refuse(fdt::text::Unexpected(Peek().text, expected));
}

absl::Status Tokens::Refuse(const absl::Status& reason) const {
  return Within(Peek().kind == Token::Kind::kEnd ? "SEL001 the cards end early"
                                                 : Text("SEL002 card ", Peek().card),
                reason);
}

}  // namespace adamini::tools
