#include "fdt/format/syntax.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "fdt/definition/spelling.h"
#include "fdt/format/faults.h"
#include "fdt/value/edit_mask.h"

namespace adamini::fdt {
namespace {

using Fault = SyntaxFault;
using Kind = Entry::Kind;

constexpr size_t kMaxLiteralLength = 255;
constexpr uint64_t kMaxNumber = 0x7FFFFFFF;

constexpr std::array<std::pair<std::string_view, Comparison>, 9> kOperators = {{
    {"EQ", {.equal = true}},
    {"=", {.equal = true}},
    {"NE", {.less = true, .greater = true}},
    {"LT", {.less = true}},
    {"<", {.less = true}},
    {"GT", {.greater = true}},
    {">", {.greater = true}},
    {"LE", {.less = true, .equal = true}},
    {"GE", {.equal = true, .greater = true}},
}};

class Parser {
 public:
  Parser(std::string_view text, size_t segment) : text_(text), segment_(segment) {}

  Response ParseSegment(SegmentSyntax* syntax) {
    std::vector<EntryList>& lists = syntax->lists;
    lists.assign(1, {});
    if (Take("C.")) {
      lists.back().entries.push_back({.kind = Kind::kCompressed});
    } else if (!TakeSeparator('.')) {
      do {
        SkipBlanks();
        if (Peek() == '(') RETURN_IF_FAILED(BeginConditionalList(lists));
        RETURN_IF_FAILED(CountElement());
        RETURN_IF_FAILED(ParseEntry(&lists.back().entries.emplace_back()));
      } while (TakeSeparator(','));
      if (!Take(".")) return Fail(Fault::kSeparator);
    }
    syntax->significant = at_;
    return {};
  }

 private:
  Response BeginConditionalList(std::vector<EntryList>& lists) {
    if (!lists.back().entries.empty()) {
      if (lists.back().constants.empty()) return Fail(Fault::kName);
      lists.emplace_back();
    }
    EntryList& list = lists.back();
    ++at_;
    if (TakeSeparator(')')) return Fail(Fault::kEmptyCriterion, at_ - 1);
    list.offset = at_;
    RETURN_IF_FAILED(ParseName(&list.name));
    SkipBlanks();
    const auto* const found = std::find_if(kOperators.begin(), kOperators.end(),
                                           [this](const auto& row) { return Take(row.first); });
    if (found == kOperators.end()) return Fail(Fault::kFormatOrOperator);
    list.comparison = found->second;
    do {
      RETURN_IF_FAILED(CountElement());
      RETURN_IF_FAILED(ParseConstant(&list.constants.emplace_back()));
    } while (TakeSeparator(','));
    if (!Take(")")) return Fail(Fault::kParenthesis);
    TakeSeparator(',');
    SkipBlanks();
    return {};
  }

  Response ParseConstant(EntryList::Constant* constant) {
    SkipBlanks();
    constant->quoted = Peek() == '\'';
    if (constant->quoted) return ParseLiteral(&constant->text);
    const size_t start = at_;
    if (!Take("-")) Take("+");
    if (DigitsAhead(0) == 0) return Fail(Fault::kNumber);
    at_ += DigitsAhead(0);
    constant->text = text_.substr(start, at_ - start);
    return {};
  }

  Response ParseEntry(Entry* entry) {
    entry->offset = at_;
    name_ = {};
    if (Peek() == '\'') {
      entry->kind = Kind::kLiteral;
      return ParseLiteral(&entry->text);
    }
    if (absl::ascii_isdigit(Peek())) {
      entry->kind = Kind::kSpacer;
      RETURN_IF_FAILED(ParseNumber(&entry->length.emplace()));
      return Take("X") ? Response{} : Fail(Fault::kName, AtEnd() ? at_ : entry->offset);
    }
    RETURN_IF_FAILED(ParseName(&entry->name));
    RETURN_IF_FAILED(ParseSuffix(entry));
    if (Peek() != ',' && Peek() != '.' && Peek() != ' ') {
      if (entry->kind == Kind::kLength) return Fail(Fault::kLengthIndicator);
      return Fail(entry->kind == Kind::kDaylight ? Fault::kDaylightIndicator : Fault::kAfterName);
    }
    return ParseOverrides(entry);
  }

  Response ParseSuffix(Entry* entry) {
    if (Take("-")) {
      entry->kind = Kind::kSeries;
      return ParseName(&entry->last_name);
    }
    if (Take("S")) {
      entry->kind = Kind::kNullIndicator;
      return {};
    }
    if (Take("L")) {
      entry->kind = Kind::kLength;
    } else if (Take("D")) {
      entry->kind = Kind::kDaylight;
    }
    if (AtIndex()) RETURN_IF_FAILED(ParseRange(&entry->outer.emplace()));
    if (entry->kind == Kind::kValue && Take("C")) {
      entry->kind = Kind::kCount;
      return {};
    }
    if (entry->outer && !AtLobSegment() && Take("(")) {
      if (!AtIndex()) return Fail(Fault::kInnerIndex);
      RETURN_IF_FAILED(ParseRange(&entry->inner.emplace()));
      if (!Take(")")) return Fail(Fault::kParenthesis);
    }
    return Peek() == '(' ? ParseLobSegment(entry) : Response{};
  }

  Response ParseRange(IndexRange* range) {
    *range = {IndexRange::kLast, IndexRange::kLast};
    if (Take("N")) return {};
    RETURN_IF_FAILED(ParseNumber(&range->first));
    if (!Take("-")) {
      range->last = range->first;
      return {};
    }
    return Take("N") ? Response{} : ParseNumber(&range->last);
  }

  Response ParseLobSegment(Entry* entry) {
    for (const auto& range : {entry->outer, entry->inner}) {
      if (range && range->first != range->last) return Fail(Fault::kRangeOnSegment);
    }
    ++at_;
    Entry::LobSegment& segment = entry->segment.emplace(Entry::LobSegment{});
    if (!TakeSeparator('*')) RETURN_IF_FAILED(ParseNumber(&segment.start.emplace()));
    if (!TakeSeparator(',')) return Fail(Fault::kSegment);
    RETURN_IF_FAILED(ParseNumber(&segment.length));
    if (TakeSeparator(',')) RETURN_IF_FAILED(ParseNumber(&segment.second_length.emplace()));
    return TakeSeparator(')') ? Response{} : Fail(Fault::kParenthesis);
  }

  // Each is told from the next entry by its first two characters.
  Response ParseOverrides(Entry* entry) {
    if (const size_t next = NextEntry(); Peek(next) == '*') {
      at_ += next + 1;
      entry->star = true;
    } else if (DigitsAhead(next) > 0 && Peek(next + DigitsAhead(next)) != 'X') {
      at_ += next;
      RETURN_IF_FAILED(ParseNumber(&entry->length.emplace()));
    }
    if (const size_t next = NextEntry(); absl::ascii_isalpha(Peek(next)) &&
                                         !absl::ascii_isalnum(Peek(next + 1)) &&
                                         Peek(next + 1) != '(') {
      at_ += next;
      if (!IsFormatLetter(Peek())) return Fail(Fault::kFormatOrOperator);
      entry->form.format = static_cast<Format>(text_[at_++]);
    }
    const size_t next = NextEntry();
    if (Peek(next) == '#' && Peek(next + 1) == '\'') {
      at_ += next + 1;
      return ParseLiteral(&entry->text);
    }
    if (Peek(next) != 'E' || (Peek(next + 1) != '(' && DigitsAhead(next + 1) == 0)) return {};
    at_ += next + 1;
    return ParseMask(&entry->form);
  }

  Response ParseMask(BufferForm* form) {
    const size_t start = at_ - 1;
    if (Take("(")) {
      while (absl::ascii_isalpha(Peek())) ++at_;
      const std::string_view word = text_.substr(start + 2, at_ - start - 2);
      form->mask = FromWord<DateTimeMask>(kMaskWords, word).value_or(DateTimeMask::kNone);
      if (form->mask != DateTimeMask::kNone && Take(")")) return {};
      return Fail(Fault::kDateTimeMask, AtEnd() ? at_ : start);
    }
    uint32_t number = 0;
    RETURN_IF_FAILED(ParseNumber(&number));
    if (number == 0 || number > kHighestEditMask) return Fail(Fault::kEditMask, start);
    form->edit_mask = static_cast<uint8_t>(number);
    return {};
  }

  Response ParseName(FieldName* name) {
    if (!absl::ascii_isalpha(Peek())) return Fail(Fault::kName);
    ++at_;
    if (!absl::ascii_isalnum(Peek())) return Fail(Fault::kName, AtEnd() ? at_ : at_ - 1);
    name_ = *name = FieldName(text_.substr(at_++ - 1));
    return {};
  }

  Response ParseNumber(uint32_t* number) {
    SkipBlanks();
    const size_t digits = DigitsAhead(0);
    uint64_t sum = 0;
    for (size_t i = 0; i < digits && sum <= kMaxNumber; ++i) sum = sum * 10 + (Peek(i) - '0');
    if (digits == 0 || sum > kMaxNumber) return Fail(Fault::kNumber);
    *number = static_cast<uint32_t>(sum);
    at_ += digits;
    return {};
  }

  Response ParseLiteral(std::string_view* literal) {
    const std::string_view rest = text_.substr(at_ + 1, kMaxLiteralLength + 1);
    const size_t size = rest.find('\'');
    if (size == std::string_view::npos) return Fail(Fault::kLiteral);
    if (size == 0) return Fail(Fault::kEmptyLiteral);
    *literal = rest.substr(0, size);
    at_ += size + 2;
    return {};
  }

  Response CountElement() {
    if (++elements_ <= kMaxElements) return {};
    return Locate({Rsp::kFormatTooLarge}, BufferType::kFormat, segment_, at_, {});
  }

  bool AtEnd() const { return at_ >= text_.size(); }
  char Peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  bool AtIndex() const { return absl::ascii_isdigit(Peek()) || Peek() == 'N'; }

  // An index in parentheses has no comma.
  bool AtLobSegment() const {
    if (Peek() != '(') return false;
    const size_t first = PastBlanks(1);
    return Peek(first) == '*' || Peek(PastBlanks(first + DigitsAhead(first))) == ',';
  }

  size_t DigitsAhead(size_t ahead) const {
    size_t digits = 0;
    while (absl::ascii_isdigit(Peek(ahead + digits))) ++digits;
    return digits;
  }

  size_t PastBlanks(size_t ahead) const {
    while (Peek(ahead) == ' ') ++ahead;
    return ahead;
  }

  // How far ahead the text after the next comma starts; the end, if no comma is next.
  size_t NextEntry() const {
    const size_t comma = PastBlanks(0);
    return Peek(comma) == ',' ? PastBlanks(comma + 1) : text_.size() - at_;
  }

  void SkipBlanks() { at_ += PastBlanks(0); }

  bool Take(std::string_view word) {
    if (!text_.substr(at_).starts_with(word)) return false;
    at_ += word.size();
    return true;
  }

  bool TakeSeparator(char separator) {
    SkipBlanks();
    return Take({&separator, 1});
  }

  Response Fail(Fault fault) const { return Fail(fault, at_); }
  Response Fail(Fault fault, size_t offset) const {
    return Locate(Failure(offset >= text_.size() ? Fault::kEarlyEnd : fault), BufferType::kFormat,
                  segment_, offset, name_);
  }

  const std::string_view text_;
  const size_t segment_;
  size_t at_ = 0;
  size_t elements_ = 0;
  FieldName name_;  // of the entry being read
};

}  // namespace

Response ParseSegment(std::string_view text, size_t segment, SegmentSyntax* syntax) {
  return Parser(text, segment).ParseSegment(syntax);
}

}  // namespace adamini::fdt
