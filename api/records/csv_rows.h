// Splits separated text into rows and cells, and finds its header.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "api/records/text_input.h"

namespace adamini::api {

struct CsvCell {
  std::string_view text;
  bool quoted = false;
};

// Messages never show a cell's text, so a file of passwords can be read with it too.
class CsvRows {
 public:
  using IsName = std::function<bool(std::string_view)>;

  // `input` must outlive the rows.
  explicit CsvRows(TextInput& input) : input_(input) {}

  // Takes as the header the early line, and as the separator the character, that give the most
  // known names; if there are none, the first line. False if the file has no text.
  absl::StatusOr<bool> ReadHeader(const IsName& is_name);

  // Moves to the next row that is not empty. It has as many cells as the header.
  absl::StatusOr<bool> Next();

  const std::vector<std::string>& header() const { return header_; }
  // Valid until the next row is read.
  const std::vector<CsvCell>& cells() const { return cells_; }
  uint64_t line() const { return line_; }
  char separator() const { return separator_; }

 private:
  enum class Split { kDone, kNeedsMore, kUnclosedQuote, kTextAfterQuote };
  struct Candidate {
    size_t offset = 0;
    char separator = ',';
    size_t names = 0;
  };

  Candidate FindHeader(const IsName& is_name);
  // Splits the row that starts at `at` into cells_, and moves `at` past its line end.
  Split SplitRow(std::string_view text, size_t& at);
  Split SplitQuoted(std::string_view text, size_t& at);
  absl::StatusOr<bool> ReadRow();
  size_t FilledCells() const;
  bool RepeatsHeader() const;

  TextInput& input_;
  char separator_ = ',';
  bool padded_ = false;  // blanks follow the header's separators, so they are not data
  uint64_t line_ = 0;
  std::vector<std::string> header_;
  std::vector<CsvCell> cells_;
  std::deque<std::string> unquoted_;  // the text of cells that had doubled quotes
};

}  // namespace adamini::api
