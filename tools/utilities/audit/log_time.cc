#include "tools/utilities/audit/log_time.h"

#include <charconv>
#include <ctime>
#include <optional>

#include "nucleus/clock.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

using nucleus::kSecond;

constexpr int64_t kSecondsPerDay = 86'400;
// The clock counts from 1900, and its bit 51 is a microsecond.
constexpr int64_t kClockAt1970 = 2'208'988'800 * kSecond;
constexpr int kClockFractionBits = 12;
constexpr size_t kClockDigits = 16;

// strptime takes 31 February, so the time must also read the same when written again.
std::optional<TimeSpan> Read(const std::string& text, const char* format, int64_t seconds) {
  std::tm parts{};
  if (strptime(text.c_str(), format, &parts) == nullptr) return std::nullopt;
  const int64_t first = timegm(&parts) * kSecond;
  char again[32] = "";
  std::strftime(again, sizeof again, format, &parts);
  if (text != again) return std::nullopt;
  return TimeSpan{first, first + seconds * kSecond - 1};
}

std::optional<TimeSpan> ReadClock(std::string digits) {
  if (digits.empty() || digits.size() > kClockDigits) return std::nullopt;
  digits.resize(kClockDigits, '0');
  uint64_t clock = 0;
  const char* end = digits.data() + digits.size();
  if (std::from_chars(digits.data(), end, clock, 16).ptr != end) return std::nullopt;
  const int64_t time = static_cast<int64_t>(clock >> kClockFractionBits) - kClockAt1970;
  return TimeSpan{time, time};
}

}  // namespace

absl::StatusOr<TimeSpan> ParseLogTime(Tokens& tokens) {
  const std::string& text = tokens.Peek().text;
  const bool julian = tokens.Is("J") && tokens.Is("(", 1) && tokens.Is(")", 4);
  std::optional<TimeSpan> span;
  if (julian) {
    span = Read(Text(tokens.Peek(2).text, " ", tokens.Peek(3).text), "%Y%j %H%M%S", 1);
  } else if (tokens.Peek().kind == Token::Kind::kHex) {
    span = ReadClock(text);
  } else {
    span = text.find('/') == text.npos ? Read(text, "%Y%m%d", kSecondsPerDay)
                                       : Read(text, "%Y%m%d/%H%M%S", 1);
  }
  if (!span)
    return tokens.Unexpected("yyyymmdd, yyyymmdd/hhmmss, J(yyyyddd hhmmss) or a clock value X'..'");
  for (int taken = 0; taken < (julian ? 5 : 1); ++taken) tokens.Take();
  return *span;
}

}  // namespace adamini::tools
