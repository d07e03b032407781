#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "tools/utilities/frame/card.h"

namespace adamini::tools {

struct Token {
  enum class Kind : uint8_t { kWord, kQuoted, kHex, kEnd };

  Kind kind = Kind::kEnd;
  std::string text;  // without apostrophes; an operator or a parenthesis is a word
  int card = 0;
};

// ADASEL's free-form cards as one run of tokens. Blanks and commas separate them.
class Tokens {
 public:
  static absl::StatusOr<Tokens> Read(const std::vector<Card>& cards);

  const Token& Peek(size_t ahead = 0) const;
  Token Take();
  // Whether the token is this word, in any letter case.
  bool Is(std::string_view word, size_t ahead = 0) const;
  // Takes the next token if it is.
  bool Accept(std::string_view word);
  absl::Status Expect(std::string_view word);
  absl::StatusOr<uint32_t> TakeNumber(uint32_t lowest, uint32_t highest, std::string_view what);

  // A syntax error at the next token.
  absl::Status Unexpected(std::string_view expected) const;
  // The same, in other words.
  absl::Status Refuse(const absl::Status& reason) const;

 private:
  std::vector<Token> tokens_;  // the last is kEnd
  size_t next_ = 0;
};

}  // namespace adamini::tools
