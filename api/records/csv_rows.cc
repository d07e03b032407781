#include "api/records/csv_rows.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

constexpr std::string_view kSeparators = ",;\t|";
// How many lines of titles and notes may stand above the header.
constexpr int kMostTitleLines = 40;

bool IsLineEnd(char c) { return c == '\n' || c == '\r'; }

// In stretches, so that a file with only one kind of line end is not searched whole for the other.
size_t LineEndFrom(std::string_view text, size_t at) {
  constexpr size_t kStretch = 256;
  for (; at < text.size(); at += kStretch) {
    const std::string_view stretch = text.substr(at, kStretch);
    const size_t feed = stretch.find('\n');
    const size_t end = std::min(feed, stretch.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) return at + end;
  }
  return text.size();
}

size_t SkipBlanks(std::string_view text, size_t at) {
  while (at < text.size() && text[at] == ' ') ++at;
  return at;
}

}  // namespace

CsvRows::Split CsvRows::SplitQuoted(std::string_view text, size_t& at) {
  std::string* joined = nullptr;
  size_t start = at + 1;
  size_t quote = text.find('"', start);
  while (quote != std::string_view::npos && text.substr(quote + 1).starts_with('"')) {
    if (joined == nullptr) joined = &unquoted_.emplace_back();
    joined->append(text.substr(start, quote + 1 - start));
    start = quote + 2;
    quote = text.find('"', start);
  }
  if (quote == std::string_view::npos) {
    return input_.at_end() ? Split::kUnclosedQuote : Split::kNeedsMore;
  }
  const std::string_view rest = text.substr(start, quote - start);
  cells_.push_back({joined == nullptr ? rest : joined->append(rest), true});
  at = SkipBlanks(text, quote + 1);
  const bool ends = at == text.size() || text[at] == separator_ || IsLineEnd(text[at]);
  return ends ? Split::kDone : Split::kTextAfterQuote;
}

CsvRows::Split CsvRows::SplitRow(std::string_view text, size_t& at) {
  cells_.clear();
  if (!unquoted_.empty()) unquoted_.clear();
  const char separator = separator_;
  size_t line_end = LineEndFrom(text, at);
  for (size_t end = at;; ++end) {
    const size_t first = SkipBlanks(text, end);
    if (first < text.size() && text[first] == '"') {
      end = first;
      if (const Split split = SplitQuoted(text, end); split != Split::kDone) return split;
    } else {
      const size_t start = padded_ ? first : end;
      if (line_end < end) line_end = LineEndFrom(text, end);  // that one was within quotes
      end = std::min(text.substr(0, line_end).find(separator, end), line_end);
      cells_.emplace_back().text = {text.data() + start, end - start};
    }
    if (end == text.size() && !input_.at_end()) return Split::kNeedsMore;
    if (end == text.size() || text[end] != separator) {
      const size_t ending = text.substr(end).starts_with("\r\n") ? 2 : 1;
      at = std::min(end + ending, text.size());
      return Split::kDone;
    }
  }
}

absl::StatusOr<bool> CsvRows::ReadRow() {
  line_ = input_.LineAt();
  while (!input_.window().empty() || !input_.at_end()) {
    size_t size = 0;
    switch (SplitRow(input_.window(), size)) {
      case Split::kDone:
        input_.Consume(size);
        return true;
      case Split::kNeedsMore:
        RETURN_IF_FAILED(input_.Extend());
        break;
      case Split::kUnclosedQuote:
        return input_.Error(line_, absl::StrFormat("the quote that opens column %d is never closed",
                                                   cells_.size() + 1));
      case Split::kTextAfterQuote:
        return input_.Error(line_, absl::StrFormat("column %d goes on after its closing quote; "
                                                   "write a quote inside a cell as \"\"",
                                                   cells_.size()));
    }
  }
  return false;
}

size_t CsvRows::FilledCells() const {
  return std::ranges::count_if(cells_, [](CsvCell cell) { return !Trimmed(cell.text).empty(); });
}

CsvRows::Candidate CsvRows::FindHeader(const IsName& is_name) {
  const std::string_view text = input_.window();
  Candidate best;
  size_t offset = 0;
  for (int lines = 0; lines <= kMostTitleLines && offset < text.size(); ++lines) {
    for (const char separator : kSeparators) {
      separator_ = separator;
      if (size_t end = offset; SplitRow(text, end) != Split::kDone) continue;
      const size_t names =
          std::ranges::count_if(cells_, [&](CsvCell cell) { return is_name(Trimmed(cell.text)); });
      if (names > best.names) best = {offset, separator, names};
    }
    offset = text.find_first_not_of("\r\n", text.find_first_of("\r\n", offset));
  }
  return best;
}

absl::StatusOr<bool> CsvRows::ReadHeader(const IsName& is_name) {
  const Candidate found = FindHeader(is_name);
  separator_ = found.separator;
  const std::string_view text = input_.window();
  size_t widest_title = 0;
  for (size_t at = 0; at < found.offset && SplitRow(text, at) == Split::kDone;) {
    widest_title = std::max(widest_title, FilledCells());
  }
  input_.Consume(found.offset);
  do {
    absl::StatusOr<bool> row = ReadRow();
    if (!row.ok() || !*row) return row;
  } while (FilledCells() == 0);

  // A title may hold a comma or two; a line as wide as a wider header is a record.
  if (widest_title > 3 && widest_title >= FilledCells()) {
    return input_.Error(line_, "records stand above this header; move it to the top");
  }
  for (const CsvCell& cell : cells_) {
    header_.emplace_back(Trimmed(cell.text));
    padded_ |= !cell.quoted && cell.text.starts_with(' ');
  }
  while (header_.back().empty()) header_.pop_back();
  return true;
}

// As in files that were joined end to end.
bool CsvRows::RepeatsHeader() const {
  return header_.size() > 1 && cells_[0].text == header_[0] &&
         std::ranges::equal(cells_, header_, {}, [](CsvCell cell) { return Trimmed(cell.text); });
}

absl::StatusOr<bool> CsvRows::Next() {
  const auto is_blank = [](CsvCell cell) { return Trimmed(cell.text).empty(); };
  while (true) {
    absl::StatusOr<bool> row = ReadRow();
    if (!row.ok() || !*row) return row;
    const bool one_empty_value = header_.size() == 1 && cells_[0].quoted;
    if (!one_empty_value && std::ranges::all_of(cells_, is_blank)) continue;
    while (cells_.size() > header_.size() && is_blank(cells_.back())) cells_.pop_back();
    if (cells_.size() != header_.size()) {
      return input_.Error(
          line_, absl::StrFormat("the row has %d cells but the header has %d%s", cells_.size(),
                                 header_.size(),
                                 cells_.size() > header_.size()
                                     ? "; put a value that holds the separator in double quotes"
                                     : ""));
    }
    if (!RepeatsHeader()) return true;
  }
}

}  // namespace adamini::api
