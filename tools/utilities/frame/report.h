#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "tools/utilities/sequential/output_file.h"

namespace adamini::tools {

// `text` with control characters and bytes that are not UTF-8 written as \xNN.
std::string Printable(std::string_view text);

// "2026-01-31 12:00:00" in UTC, of microseconds since 1970.
std::string TimeText(int64_t microseconds);

// A utility's listing, on standard output or in the file DRUCK. All text is made Printable.
class Report {
 public:
  // From now on the listing goes to `file`, which must outlive the report's use.
  void Redirect(OutputFile* file) { file_ = file; }
  // From now on only Verbatim writes, as when the listing is JSON.
  void Silence() { silent_ = true; }
  bool silent() const { return silent_; }

  void Line(std::string_view text = "");
  // An empty line, then the text underlined.
  void Heading(std::string_view text);
  // "label = value", aligned.
  void Value(std::string_view label, std::string_view value);
  void Value(std::string_view label, uint64_t value) { Value(label, std::to_string(value)); }
  // One row of a table whose rows come one at a time. A negative width aligns to the right.
  void Row(const std::vector<int>& widths, const std::vector<std::string>& cells);
  // The first row is the heading. Columns of numbers are aligned to the right.
  void Table(const std::vector<std::vector<std::string>>& rows);
  void Verbatim(std::string_view bytes);

  // Flushes, and tells whether everything was written.
  absl::Status Finish();

 private:
  OutputFile* file_ = nullptr;
  bool silent_ = false;
  absl::Status status_;
};

}  // namespace adamini::tools
