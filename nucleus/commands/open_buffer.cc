#include "nucleus/commands/open_buffer.h"

#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "nucleus/files/file_table.h"

namespace adamini::nucleus {
namespace {

// The first four are the values of FileUse.
enum class Keyword {
  kAccess,
  kUpdate,
  kExclusiveUpdate,
  kExclusiveFile,
  kWideCharset,
  kWideCode,
  kAlphaCode,
  kArchitecture,
  kTimeZone,
  kPrivileged,
};

constexpr std::pair<std::string_view, Keyword> kKeywords[] = {
    {"ACC", Keyword::kAccess},          {"ACCESS", Keyword::kAccess},
    {"UPD", Keyword::kUpdate},          {"UPDATE", Keyword::kUpdate},
    {"EXU", Keyword::kExclusiveUpdate}, {"EXUPDATE", Keyword::kExclusiveUpdate},
    {"EXF", Keyword::kExclusiveFile},   {"WCHARSET", Keyword::kWideCharset},
    {"WCODE", Keyword::kWideCode},      {"ACODE", Keyword::kAlphaCode},
    {"ARC", Keyword::kArchitecture},    {"TZ", Keyword::kTimeZone},
    {"UTI", Keyword::kPrivileged},      {"ONL", Keyword::kPrivileged},
};

// Little-endian and ASCII, with or without the flag for IEEE floats.
constexpr bool IsNativeArchitecture(uint32_t sum) { return sum == 1 || sum == 9; }
// ISO 8859-1 and UTF-8: A values are stored as they come.
constexpr bool IsNativeCodePage(uint32_t number) { return number == 819 || number == 4091; }

class Parser {
 public:
  Parser(std::string_view text, OpenRequest& request) : text_(text), request_(request) {}

  Response Parse() {
    if (!Accept('.') && at_ < text_.size() && text_[at_] != 0) {
      do {
        RETURN_IF_FAILED(ParseItem());
      } while (Accept(','));
      if (!Accept('.')) return Failure(Rsp::kOpenSyntax, at_);
    }
    for (const auto& [file, use] : files_) request_.files.push_back({file, use});
    const bool exclusive = Saw(Keyword::kExclusiveUpdate) || Saw(Keyword::kExclusiveFile);
    if (exclusive) {
      request_.type =
          Saw(Keyword::kUpdate) ? UserType::kExclusiveWithEtLogic : UserType::kExclusive;
    } else if (Saw(Keyword::kAccess) && !Saw(Keyword::kUpdate)) {
      request_.type = UserType::kAccessOnly;
    }
    return {};
  }

 private:
  static Response Failure(Rsp code, size_t offset, uint16_t subcode = 0) {
    return {code, subcode, {}, BufferType::kRecord, 1, static_cast<uint32_t>(offset)};
  }
  bool Saw(Keyword keyword) const { return (seen_ >> static_cast<int>(keyword) & 1) != 0; }

  void SkipBlanks() { at_ = std::min(text_.find_first_not_of(' ', at_), text_.size()); }
  bool Accept(char wanted) {
    SkipBlanks();
    if (at_ == text_.size() || text_[at_] != wanted) return false;
    ++at_;
    return true;
  }
  std::string_view TakeWhile(bool (*belongs)(unsigned char)) {
    SkipBlanks();
    const size_t start = at_;
    while (at_ < text_.size() && belongs(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }
  bool TakeNumber(uint32_t* number) {
    const std::string_view digits = TakeWhile(absl::ascii_isdigit);
    *number = 0;
    for (const char digit : digits) *number = std::min(*number * 10 + (digit - '0'), 1'000'000U);
    return !digits.empty();
  }
  bool TakeQuoted(std::string_view* name) {
    const size_t end = Accept('\'') ? text_.find('\'', at_) : std::string_view::npos;
    if (end == std::string_view::npos) return false;
    *name = text_.substr(at_, end - at_);
    at_ = end + 1;
    return true;
  }

  Response ParseItem() {
    const std::string_view word = TakeWhile(absl::ascii_isupper);
    const size_t start = at_ - word.size();
    const auto* known = std::find_if(std::begin(kKeywords), std::end(kKeywords),
                                     [&](const auto& entry) { return entry.first == word; });
    if (known == std::end(kKeywords) || Saw(known->second)) return Failure(Rsp::kOpenSyntax, start);
    const Keyword keyword = known->second;
    seen_ |= 1U << static_cast<int>(keyword);
    if (keyword == Keyword::kPrivileged) return Failure(Rsp::kInvalidCommand, start, 4);
    if (!Accept('='))
      return keyword <= Keyword::kUpdate ? Response() : Failure(Rsp::kOpenSyntax, at_);
    if (keyword <= Keyword::kExclusiveFile) return ParseFiles(static_cast<FileUse>(keyword));
    return ParseSetting(keyword);
  }

  Response ParseFiles(FileUse use) {
    for (bool first = true;; first = false) {
      const size_t start = at_;
      uint32_t number = 0;
      if (!(first || Accept(',')) || !TakeNumber(&number)) {
        at_ = start;
        return first ? Failure(Rsp::kOpenSyntax, start) : Response();
      }
      if (number == 0 || number > kHighestFileNumber) {
        return Failure(Rsp::kOpenContent, start + (first ? 0 : 1));
      }
      FileUse& widest = files_[FileNumber{static_cast<uint16_t>(number)}];
      widest = std::max(widest, use);
    }
  }

  Response ParseSetting(Keyword keyword) {
    const size_t start = at_;
    const bool named = keyword == Keyword::kWideCharset || keyword == Keyword::kTimeZone;
    std::string_view name;
    uint32_t number = 0;
    if (named ? !TakeQuoted(&name) : !TakeNumber(&number)) return Failure(Rsp::kOpenSyntax, start);
    if (keyword == Keyword::kTimeZone) {
      request_.time_zone = fdt::FindTimeZone(name);
      return request_.time_zone != nullptr ? Response() : Failure(Rsp::kOpenSyntax, start, 31);
    }
    if (keyword == Keyword::kWideCharset || keyword == Keyword::kWideCode) {
      request_.wide_charset = named ? fdt::FindCharset(name) : fdt::FindCodePage(number);
      return request_.wide_charset != nullptr ? Response() : Failure(Rsp::kOpenSyntax, start);
    }
    const bool native =
        keyword == Keyword::kArchitecture ? IsNativeArchitecture(number) : IsNativeCodePage(number);
    return native ? Response() : Failure(Rsp::kNotImplemented, start);
  }

  std::string_view text_;
  OpenRequest& request_;
  size_t at_ = 0;
  uint32_t seen_ = 0;
  std::map<FileNumber, FileUse> files_;
};

}  // namespace

Response ParseOpenBuffer(std::string_view text, OpenRequest* request) {
  return Parser(text, *request).Parse();
}

}  // namespace adamini::nucleus
