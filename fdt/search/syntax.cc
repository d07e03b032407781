#include "fdt/search/syntax.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "fdt/definition/spelling.h"
#include "fdt/search/search.h"

namespace adamini::fdt {
namespace {

// The subcodes of response 60.
enum class Fault : uint16_t {
  kEarlyEnd = 1,
  kBadName = 2,
  kNoSeparator = 5,
  kNoParenthesis = 6,
  kBadOperator = 8,
  kAfterName = 10,
  kBadNumber = 12,
  kBadMask = 16,
};

// Each is indexed by the value of its enum.
constexpr std::string_view kConnectorWords[] = {"", "Y", "R", "D", "O", "N", "S"};
constexpr std::string_view kComparatorWords[] = {"", "EQ", "NE", "GT", "GE", "LT", "LE"};
constexpr std::string_view kComparatorSigns[] = {"", "=", "", ">", "", "<", ""};

class Parser {
 public:
  Parser(std::string_view text, SearchSyntax& syntax) : text_(text), syntax_(syntax) {}

  Response Parse() {
    if (Peek() == '(' && IsCoupling()) RETURN_IF_FAILED(ReadLinks());
    Connector connector = Connector::kFirst;
    while (true) {
      if (syntax_.terms.size() == kMaxSearchTerms) return TooMany();
      SearchTerm& term = syntax_.terms.emplace_back();
      term.connector = connector;
      RETURN_IF_FAILED(ReadTerm(term));
      if (Take('.')) break;
      RETURN_IF_FAILED(Expect(',', Fault::kNoSeparator));
      const std::string_view word = PeekWord();
      const auto next = FromWord<Connector>(kConnectorWords, word);
      if (!next) return Failure(Fault::kBadOperator);
      connector = *next;
      at_ += word.size();
      RETURN_IF_FAILED(Expect(',', Fault::kNoSeparator));
    }
    syntax_.significant = at_;
    return {};
  }

 private:
  Response Failure(Fault fault) const {
    if (at_ >= text_.size()) fault = Fault::kEarlyEnd;
    return {.code = Rsp::kSearchSyntax,
            .subcode = static_cast<uint16_t>(fault),
            .field = name_,
            .buffer = BufferType::kSearch,
            .segment = 1,
            .offset = static_cast<uint32_t>(at_)};
  }
  Response TooMany() const {
    Response response = Failure(Fault::kEarlyEnd);
    response.code = Rsp::kSearchContent;
    response.subcode = 0;
    return response;
  }

  char At(size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  // The next character after any blanks.
  char Peek() {
    while (At(at_) == ' ') ++at_;
    return At(at_);
  }
  bool Take(char wanted) { return Peek() == wanted && (++at_, true); }
  Response Expect(char wanted, Fault fault) { return Take(wanted) ? Response{} : Failure(fault); }

  std::string_view PeekWord() {
    const char first = Peek();
    size_t size = first == '=' || first == '<' || first == '>' ? 1 : 0;
    while (absl::ascii_isalnum(first) && absl::ascii_isalnum(At(at_ + size))) ++size;
    return text_.substr(at_, size);
  }

  Response ReadNumber(uint32_t& number) {
    if (!absl::ascii_isdigit(Peek())) return Failure(Fault::kBadNumber);
    uint64_t value = 0;
    for (; absl::ascii_isdigit(At(at_)); ++at_) {
      value = value * 10 + (At(at_) - '0');
      if (value > INT32_MAX) return Failure(Fault::kBadNumber);
    }
    number = static_cast<uint32_t>(value);
    return {};
  }

  Response ReadName(FieldName& name) {
    name_ = {};
    if (!absl::ascii_isalpha(Peek()) || !absl::ascii_isalnum(At(at_ + 1))) {
      return Failure(Fault::kBadName);
    }
    name = name_ = FieldName(text_.substr(at_));
    at_ += 2;
    return {};
  }

  // A command ID may be any four bytes, but no link has a parenthesis after its first four.
  bool IsCoupling() const {
    if (At(at_ + 5) == ')') return false;
    const size_t first = text_.find_first_not_of(' ', at_ + 1);
    const size_t after = text_.find_first_not_of("0123456789 ", first);
    return absl::ascii_isdigit(At(first)) && At(after) == ',';
  }

  Response ReadLinks() {
    ++at_;
    do {
      if (syntax_.links.size() == kMaxCouplings) return TooMany();
      SearchLink& link = syntax_.links.emplace_back();
      link.offset = static_cast<uint32_t>(at_);
      RETURN_IF_FAILED(ReadFileAndField(link.main_file, link.main_field));
      RETURN_IF_FAILED(Expect(',', Fault::kNoSeparator));
      RETURN_IF_FAILED(ReadFileAndField(link.search_file, link.search_field));
    } while (Take(';'));
    return Expect(')', Fault::kNoParenthesis);
  }

  Response ReadFileAndField(uint32_t& file, FieldName& field) {
    RETURN_IF_FAILED(ReadNumber(file));
    RETURN_IF_FAILED(Expect(',', Fault::kNoSeparator));
    return ReadName(field);
  }

  Response ReadTerm(SearchTerm& term) {
    if (Take('/')) {
      RETURN_IF_FAILED(ReadNumber(term.file.emplace()));
      RETURN_IF_FAILED(Expect('/', Fault::kBadName));
    }
    const bool is_list = Peek() == '(';
    term.offset = static_cast<uint32_t>(at_);
    if (is_list) return ReadCommandId(term);
    RETURN_IF_FAILED(ReadName(term.name));
    if (absl::ascii_isdigit(At(at_))) {
      RETURN_IF_FAILED(ReadNumber(term.index.emplace()));
    } else if (At(at_) == 'S') {
      term.kind = SearchTerm::Kind::kNullIndicator;
      ++at_;
    }
    if (At(at_) != ' ' && At(at_) != ',' && At(at_) != '.') return Failure(Fault::kAfterName);
    return ReadOverrides(term);
  }

  Response ReadCommandId(SearchTerm& term) {
    name_ = {};
    term.kind = SearchTerm::Kind::kSavedList;
    const std::string_view id = text_.substr(++at_, term.command_id.size());
    std::copy(id.begin(), id.end(), term.command_id.begin());
    at_ += id.size();
    if (At(at_) != ')') return Failure(Fault::kNoParenthesis);
    ++at_;
    return {};
  }

  // The word after the next comma, which is passed only if `accept` takes it.
  template <typename Accept>
  bool NextEntryIs(Accept accept) {
    const size_t before = at_;
    if (Take(',') && accept(PeekWord())) return true;
    at_ = before;
    return false;
  }

  Response ReadOverrides(SearchTerm& term) {
    using Word = std::string_view;
    if (NextEntryIs([](Word w) { return !w.empty() && absl::ascii_isdigit(w[0]); })) {
      RETURN_IF_FAILED(ReadNumber(term.length.emplace()));
    }
    if (NextEntryIs([](Word w) { return w.size() == 1 && IsFormatLetter(w[0]); })) {
      term.format = static_cast<Format>(text_[at_++]);
    }
    if (NextEntryIs([](Word w) { return w == "E"; })) {
      ++at_;
      RETURN_IF_FAILED(Expect('(', Fault::kBadMask));
      const auto mask = FromWord<DateTimeMask>(kMaskWords, PeekWord());
      if (!mask) return Failure(Fault::kBadMask);
      term.mask = *mask;
      at_ += PeekWord().size();
      RETURN_IF_FAILED(Expect(')', Fault::kBadMask));
    }
    const auto comparator = [](Word w) {
      return FromWord<Comparator>(w.size() == 1 ? kComparatorSigns : kComparatorWords, w);
    };
    if (NextEntryIs(comparator)) {
      term.comparator = *comparator(PeekWord());
      at_ += PeekWord().size();
    }
    return {};
  }

  std::string_view text_;
  SearchSyntax& syntax_;
  size_t at_ = 0;
  FieldName name_;  // the last one read, for error reports
};

}  // namespace

Response ParseSearchBuffer(std::string_view text, SearchSyntax* syntax) {
  return Parser(text, *syntax).Parse();
}

}  // namespace adamini::fdt
