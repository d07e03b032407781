// Cutting the text of a definition into lines and entries.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace adamini::fdt::text {

struct Line {
  int number;  // from 1
  std::string_view text;
};

// Lines end with LF, CRLF or CR. A byte order mark and an end-of-file character are dropped.
std::vector<Line> Lines(std::string_view text);

// Without blanks, tabs and no-break spaces at both ends.
std::string_view Trim(std::string_view text);
std::string Upper(std::string_view text);
std::vector<std::string_view> Words(std::string_view text);

// The first `wanted` outside quotes and parentheses, or npos.
size_t FindOutside(std::string_view text, char wanted);

// The trimmed pieces between separators that are outside quotes and parentheses.
std::vector<std::string_view> Entries(std::string_view text, char separator = ',');

// "NAME(arguments)"
struct Application {
  std::string_view name;
  std::string_view arguments;
};
std::optional<Application> AsApplication(std::string_view text);

// Decimal digits only, up to `highest`.
std::optional<uint32_t> AsNumber(std::string_view text, uint32_t highest);

// `text` for a message: in quotes, shortened, with control characters escaped.
std::string Quoted(std::string_view text);

// "found <text>; expected <expected>"
absl::Status Unexpected(std::string_view text, std::string_view expected);

// Puts "line N: " or "line N, field XX: " before the message of a failure.
absl::Status AtLine(int line, const absl::Status& status, std::string_view field = "");

}  // namespace adamini::fdt::text
