#include "fdt/value/charset.h"

#include <unicode/ucnv.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <map>
#include <mutex>

#include "fdt/value/native.h"

namespace adamini::fdt {

class Charset {
 public:
  std::string name;  // ICU's own
  std::string blank;
};

namespace {

constexpr std::string_view kUtf8 = "UTF-8";
constexpr unsigned kCodePageUtf8 = 4091;
constexpr unsigned kCodePageUtf16 = 4095;

// A converter has state, so each conversion opens its own; ICU caches the tables.
icu::LocalUConverterPointer Open(const char* name, UErrorCode* status) {
  icu::LocalUConverterPointer converter(ucnv_open(name, status));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      status);
  ucnv_setFromUCallBack(converter.getAlias(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        status);
  return converter;
}

icu::LocalUConverterPointer Open(const Charset* charset, UErrorCode* status) {
  return Open(charset == nullptr ? "UTF-8" : charset->name.c_str(), status);
}

// Empty if ICU knows no such name.
std::string CanonicalName(std::string_view name) {
  // An empty name would open the locale's converter; the other characters name options and files.
  if (name.empty() || name.find_first_of(std::string_view(",/\0", 3)) != std::string_view::npos) {
    return {};
  }
  UErrorCode status = U_ZERO_ERROR;
  const auto converter = Open(std::string(name).c_str(), &status);
  if (U_FAILURE(status)) return {};
  std::string canonical = ucnv_getName(converter.getAlias(), &status);
  // Buffers have the machine's byte order and no byte order mark.
  if (canonical == "UTF-16" || canonical == "UTF-32") canonical += kLittleEndian ? "LE" : "BE";
  return canonical;
}

}  // namespace

const Charset* FindCharset(std::string_view name) {
  static std::mutex mutex;
  static auto& known = *new std::map<std::string, Charset>;
  Charset charset{CanonicalName(name)};
  if (charset.name.empty() || !Transcode(nullptr, &charset, " ", &charset.blank)) return nullptr;
  const std::lock_guard lock(mutex);
  return &known.try_emplace(charset.name, charset).first->second;
}

const Charset* FindCodePage(unsigned number) {
  if (number == kCodePageUtf8) return FindCharset(kUtf8);
  if (number == kCodePageUtf16) return FindCharset("UTF-16");
  return FindCharset("ibm-" + std::to_string(number));
}

const Charset* Latin1() {
  static const Charset* const latin1 = FindCharset("ISO-8859-1");
  return latin1;
}

bool IsUtf8(const Charset* charset) { return charset == nullptr || charset->name == kUtf8; }

std::string_view BlankOf(const Charset* charset) {
  return charset == nullptr ? std::string_view(" ") : charset->blank;
}

bool IsValidUtf8(std::string_view text) {
  const auto* const bytes = reinterpret_cast<const uint8_t*>(text.data());
  const auto size = static_cast<int64_t>(text.size());
  for (int64_t at = 0; at < size;) {
    UChar32 character = 0;
    U8_NEXT(bytes, at, size, character);
    if (character < 0) return false;
  }
  return true;
}

bool Transcode(const Charset* from, const Charset* to, std::string_view text, std::string* out) {
  out->clear();
  if (text.empty()) return true;
  UErrorCode status = U_ZERO_ERROR;
  const auto decoder = Open(from, &status);
  const auto encoder = Open(to, &status);
  if (U_FAILURE(status)) return false;

  std::array<UChar, 256> pivot;
  std::array<char, 1024> chunk;
  UChar* pivot_source = pivot.data();
  UChar* pivot_target = pivot.data();
  const char* source = text.data();
  do {
    status = U_ZERO_ERROR;
    char* target = chunk.data();
    ucnv_convertEx(encoder.getAlias(), decoder.getAlias(), &target, chunk.data() + chunk.size(),
                   &source, text.data() + text.size(), pivot.data(), &pivot_source, &pivot_target,
                   pivot.data() + pivot.size(), /*reset=*/false, /*flush=*/true, &status);
    out->append(chunk.data(), target);
  } while (status == U_BUFFER_OVERFLOW_ERROR);
  return U_SUCCESS(status);
}

size_t CharacterBoundary(const Charset* charset, std::string_view text, size_t limit) {
  if (text.size() <= limit) return text.size();
  if (IsUtf8(charset)) {
    while (limit > 0 && U8_IS_TRAIL(text[limit])) --limit;
    return limit;
  }
  UErrorCode status = U_ZERO_ERROR;
  const auto decoder = Open(charset, &status);
  size_t boundary = 0;
  for (const char* at = text.data(); U_SUCCESS(status);) {
    boundary = at - text.data();
    ucnv_getNextUChar(decoder.getAlias(), &at, text.data() + limit, &status);
  }
  return boundary;
}

}  // namespace adamini::fdt
