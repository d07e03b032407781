#include "tools/utilities/frame/report.h"

#include <unicode/utf8.h>

#include <algorithm>
#include <cstdio>
#include <ctime>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

constexpr size_t kLabelWidth = 30;

bool IsControl(UChar32 code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

}  // namespace

std::string Printable(std::string_view text) {
  std::string printable;
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  for (size_t next = 0; next < text.size();) {
    const size_t start = next;
    UChar32 code = 0;
    U8_NEXT(bytes, next, text.size(), code);
    for (const char byte : text.substr(start, next - start)) {
      printable += IsControl(code) ? "\\x" + absl::BytesToHexString({&byte, 1}) : Text(byte);
    }
  }
  return printable;
}

std::string TimeText(int64_t microseconds) {
  const std::time_t seconds = microseconds / 1'000'000;
  std::tm parts{};
  char text[64] = "";
  if (gmtime_r(&seconds, &parts) != nullptr) std::strftime(text, sizeof text, "%F %T", &parts);
  return text;
}

void Report::Line(std::string_view text) {
  if (!silent_) Verbatim(Printable(text) + "\n");
}

void Report::Heading(std::string_view text) {
  Line();
  Line(text);
  Line(std::string(text.size(), '-'));
}

void Report::Value(std::string_view label, std::string_view value) {
  Line(Text(label, std::string(kLabelWidth - std::min(kLabelWidth, label.size()), ' '), " = ",
            value));
}

void Report::Row(const std::vector<int>& widths, const std::vector<std::string>& cells) {
  std::string line;
  for (size_t column = 0; column < cells.size(); ++column) {
    const int width = column < widths.size() ? widths[column] : 0;
    const std::string& cell = cells[column];
    const std::string fill(std::max(0, std::abs(width) - static_cast<int>(cell.size())), ' ');
    line += Text(width < 0 ? fill + cell : cell + fill, "  ");
  }
  Line(line.substr(0, line.find_last_not_of(' ') + 1));
}

void Report::Table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<int> widths(rows.empty() ? 0 : rows[0].size());
  for (size_t column = 0; column < widths.size(); ++column) {
    bool numbers = rows.size() > 1;
    for (const std::vector<std::string>& row : rows) {
      if (column >= row.size()) continue;
      widths[column] = std::max(widths[column], static_cast<int>(row[column].size()));
      numbers &= &row == &rows[0] || std::ranges::all_of(row[column], absl::ascii_isdigit);
    }
    if (numbers) widths[column] = -widths[column];
  }
  for (const std::vector<std::string>& row : rows) Row(widths, row);
}

void Report::Verbatim(std::string_view bytes) {
  if (file_ != nullptr) {
    status_.Update(file_->Append(bytes));
  } else {
    std::fwrite(bytes.data(), 1, bytes.size(), stdout);
  }
}

absl::Status Report::Finish() {
  if (file_ != nullptr) return status_.ok() ? file_->Publish() : status_;
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return {};
  return Failure("cannot write the report to standard output");
}

}  // namespace adamini::tools
