#include "fdt/notation/cards.h"

#include <algorithm>
#include <utility>

#include "fdt/definition/spelling.h"
#include "fdt/notation/comment_names.h"
#include "fdt/notation/statement.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

// A card's last eight columns may number it, and so may a listing's first ones.
constexpr size_t kSequenceColumn = 72;

constexpr std::string_view kQuotedParameters[] = {"PASSWORD", "CIPHER", "FORMAT", "NAME", "TZ"};

// The card without its numbers and the names of the utility and its function.
std::string_view Content(std::string_view line) {
  if (line.size() > kSequenceColumn &&
      text::AsNumber(text::Trim(line.substr(kSequenceColumn)), UINT32_MAX)) {
    line = line.substr(0, kSequenceColumn);
  }
  line = text::Trim(line);
  line = text::Trim(line.substr(std::min(line.find_first_not_of("0123456789"), line.size())));
  for (const std::string_view word : {"ADACMP", "ADAWAN", "ADARUN", "COMPRESS"}) {
    if (text::Upper(line.substr(0, line.find_first_of(" \t"))) == word) {
      line = text::Trim(line.substr(word.size()));
    }
  }
  return line;
}

bool IsComment(std::string_view card) {
  return card.empty() || card.starts_with('*') || card.starts_with(';') || card.starts_with("/*");
}

class DeckReader {
 public:
  absl::StatusOr<Draft> Read(std::span<const text::Line> lines) {
    for (const text::Line& line : lines) {
      const std::string_view card = Content(line.text);
      if (IsComment(card) || card.starts_with("//")) continue;
      if (keyword_.empty()) line_ = line.number;
      RETURN_IF_FAILED(ReadCard(card, line.number));
    }
    if (!keyword_.empty()) return text::AtLine(line_, text::Unexpected("", "a continuation card"));
    DropAmbiguousNames(draft_.fdt);
    return std::move(draft_);
  }

 private:
  // Parameters are separated by commas; what follows a blank is a comment.
  absl::Status ReadCard(std::string_view rest, int line) {
    while (true) {
      if (!keyword_.empty() || TakeDefinitionKeyword(rest)) {
        RETURN_IF_FAILED(TakeQuoted(rest, line));
      } else {
        RETURN_IF_FAILED(text::AtLine(line, TakeParameter(rest)));
      }
      if (!rest.starts_with(',') || text::Trim(rest) == ",") return absl::OkStatus();
      rest = text::Trim(rest.substr(1));
    }
  }

  bool TakeDefinitionKeyword(std::string_view& rest) {
    const size_t equals = rest.find('=');
    if (equals == rest.npos || !IsCardKeyword(text::Trim(rest.substr(0, equals)))) return false;
    keyword_ = text::Trim(rest.substr(0, equals));
    rest = text::Trim(rest.substr(equals + 1));
    return true;
  }

  // Text that ends in a hyphen goes on in the next card.
  absl::Status TakeQuoted(std::string_view& rest, int line) {
    const size_t close = rest.find('\'', 1);
    if (!rest.starts_with('\'') || close == rest.npos) {
      return text::AtLine(line, text::Unexpected(rest, "a definition between apostrophes"));
    }
    definition_ += text::Trim(rest.substr(1, close - 1));
    rest.remove_prefix(close + 1);
    if (definition_.ends_with('-')) {
      definition_.pop_back();
      rest = {};
      return absl::OkStatus();
    }
    RETURN_IF_FAILED(
        AddCard(std::exchange(keyword_, {}), std::exchange(definition_, {}), line_, draft_));
    const std::string_view comment = text::Trim(rest);
    NameFromComment(comment.substr(std::min(comment.find_first_not_of("/*;"), comment.size())),
                    line_, draft_);
    return absl::OkStatus();
  }

  // Other parameters may hold a password or a cipher code, so no message shows their values.
  absl::Status TakeParameter(std::string_view& rest) {
    const size_t end =
        std::min({text::FindOutside(rest, ','), text::FindOutside(rest, ' '), rest.size()});
    const std::string parameter = text::Upper(rest.substr(0, end));
    const size_t equals = parameter.find('=');
    const std::string keyword = parameter.substr(0, equals);
    const std::string value = equals == parameter.npos ? "" : parameter.substr(equals + 1);
    rest = text::Trim(rest.substr(end));
    // Passing over a mistyped FNDEF would lose a field.
    const bool quotes_definition =
        (value.starts_with('\'') || rest.starts_with('\'') || rest.starts_with('=')) &&
        !FromWord<int>(kQuotedParameters, keyword);
    if (quotes_definition || !IsLongName(keyword) || IsCardKeyword(keyword)) {
      return absl::InvalidArgumentError(
          "expected FNDEF, SUBDE, SUPDE, SUBFN, SUPFN, PHONDE, COLDE or HYPDE, then =' and a "
          "definition");
    }
    if (keyword == "FILE") draft_.file = text::AsNumber(value, UINT16_MAX).value_or(0);
    return absl::OkStatus();
  }

  Draft draft_;
  // The definition that is being read, and where it started.
  std::string_view keyword_;
  std::string definition_;
  int line_ = 0;
};

}  // namespace

bool IsCardDeck(std::span<const text::Line> lines) {
  return std::any_of(lines.begin(), lines.end(), [](const text::Line& line) {
    const std::string_view card = Content(line.text);
    const size_t keyword = text::Upper(card).find("FNDEF");
    return !IsComment(card) &&
           (keyword < card.find(';') || text::Upper(text::Trim(line.text)).starts_with("ADACMP "));
  });
}

absl::StatusOr<Draft> ReadCardDeck(std::span<const text::Line> lines) {
  return DeckReader().Read(lines);
}

}  // namespace adamini::fdt
