#include "api/records/decoder.h"

#include <unicode/ucnv.h>
#include <unicode/ustring.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstring>

#include "absl/strings/str_format.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

// UTF-32LE stands before UTF-16LE, whose mark it begins with.
constexpr Signature kWideMarks[] = {{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                    {"\xFF\xFE", "UTF-16LE"},
                                    {"\xFE\xFF", "UTF-16BE"}};
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr Signature kNotText[] = {{"PK\3\4", "a ZIP archive or a spreadsheet workbook"},
                                  {"\xD0\xCF\x11\xE0", "a spreadsheet workbook"},
                                  {"\x1F\x8B", "compressed with gzip"}};

// Windows-1252 text holds a valid UTF-8 sequence only by accident ("ß“"), far more rarely than
// once in this many accented letters.
constexpr size_t kAccidentRatio = 20;
// No Western word has this many accented letters in a row; Cyrillic, Greek and Asian words do.
constexpr int kForeignRun = 5;

// The length of the leading part of `bytes` that is UTF-8. Counts its non-ASCII characters.
size_t ValidPrefix(std::string_view bytes, size_t& sequences) {
  size_t at = 0;
  while (at < bytes.size()) {
    uint64_t word = 0;
    if (bytes.size() - at >= sizeof word) {
      std::memcpy(&word, bytes.data() + at, sizeof word);
      if ((word & 0x8080808080808080) == 0) {
        at += sizeof word;
        continue;
      }
    }
    const auto* start = reinterpret_cast<const uint8_t*>(bytes.data() + at);
    const auto available = static_cast<int>(std::min<size_t>(bytes.size() - at, U8_MAX_LENGTH));
    int length = 0;
    UChar32 character = 0;
    U8_NEXT(start, length, available, character);
    if (character < 0) break;
    sequences += length > 1 ? 1 : 0;
    at += length;
  }
  return at;
}

// How many bytes at the end may be the start of a character that the next read completes.
size_t OpenEnd(std::string_view bytes) {
  for (size_t back = 1; back < U8_MAX_LENGTH && back <= bytes.size(); ++back) {
    if (U8_IS_LEAD(bytes[bytes.size() - back])) return back;
  }
  return 0;
}

size_t FirstNotWestern(std::string_view bytes) {
  constexpr std::string_view kUnassigned = "\x81\x8D\x8F\x90\x9D";
  int run = 0;
  for (size_t at = 0; at < bytes.size(); ++at) {
    const bool repeats = at > 0 && bytes[at] == bytes[at - 1];
    run = U8_IS_SINGLE(bytes[at]) ? 0 : run + (repeats ? 0 : 1);
    if (run >= kForeignRun || (run > 0 && kUnassigned.find(bytes[at]) != std::string_view::npos)) {
      return at;
    }
  }
  return bytes.size();
}

// ASCII in UTF-16 has a zero in every other byte.
const char* UnmarkedUtf16(std::string_view bytes) {
  constexpr size_t kSample = 512;
  const size_t size = std::min(bytes.size(), kSample);
  size_t zeros[2] = {};
  for (size_t at = 0; at < size; ++at) zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
  if (zeros[1] > size / 4 && zeros[0] <= size / 16) return "UTF-16LE";
  if (zeros[0] > size / 4 && zeros[1] <= size / 16) return "UTF-16BE";
  return nullptr;
}

absl::Status BadByte(char byte, std::string_view why) {
  return absl::InvalidArgumentError(
      absl::StrFormat("byte 0x%02X %s; save the file as UTF-8", static_cast<uint8_t>(byte), why));
}

}  // namespace

void Decoder::Close::operator()(UConverter* converter) const { ucnv_close(converter); }

absl::Status Decoder::Decode(std::string& bytes, bool last, std::string& text) {
  if (encoding_ == Encoding::kUnseen) RETURN_IF_FAILED(Recognise(bytes));
  const bool wide = encoding_ == Encoding::kWide;
  const std::string_view whole(bytes.data(), bytes.size() - (wide || last ? 0 : OpenEnd(bytes)));
  RETURN_IF_FAILED(wide ? Convert(whole, last, text) : DecodeNarrow(whole, text));
  bytes.erase(0, whole.size());
  return absl::OkStatus();
}

absl::Status Decoder::Recognise(std::string& bytes) {
  for (const Signature& signature : kNotText) {
    if (!bytes.starts_with(signature.bytes)) continue;
    return absl::InvalidArgumentError(
        absl::StrFormat("the file is %s; save it as plain text", signature.meaning));
  }
  encoding_ = Encoding::kWide;
  for (const Signature& mark : kWideMarks) {
    if (!bytes.starts_with(mark.bytes)) continue;
    bytes.erase(0, mark.bytes.size());
    return OpenConverter(mark.meaning);
  }
  if (const char* name = UnmarkedUtf16(bytes)) return OpenConverter(name);
  encoding_ = bytes.starts_with(kUtf8Mark) ? Encoding::kUtf8 : Encoding::kAscii;
  while (bytes.starts_with(kUtf8Mark)) bytes.erase(0, kUtf8Mark.size());
  return absl::OkStatus();
}

absl::Status Decoder::OpenConverter(const char* name) {
  UErrorCode error = U_ZERO_ERROR;
  converter_.reset(ucnv_open(name, &error));
  ucnv_setToUCallBack(converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &error);
  if (U_SUCCESS(error)) return absl::OkStatus();
  return absl::InternalError(absl::StrFormat("ICU cannot read %s: %s", name, u_errorName(error)));
}

absl::Status Decoder::DecodeNarrow(std::string_view bytes, std::string& text) {
  size_t sequences = 0;
  size_t faults = 0;
  const size_t valid = ValidPrefix(bytes, sequences);
  for (size_t at = valid; at < bytes.size(); ++faults) {
    at += 1 + ValidPrefix(bytes.substr(at + 1), sequences);
  }
  const bool lenient = strictness_ == Strictness::kLenient;
  const bool legacy = faults > sequences * kAccidentRatio || (lenient && faults > 0);
  if (legacy && (encoding_ == Encoding::kAscii || lenient)) {
    encoding_ = Encoding::kWindows1252;
    RETURN_IF_FAILED(OpenConverter("windows-1252"));
  } else if (encoding_ == Encoding::kAscii && sequences > 0) {
    encoding_ = Encoding::kUtf8;
  }

  if (encoding_ != Encoding::kWindows1252) {
    text.append(bytes.substr(0, valid));
    if (faults == 0) return absl::OkStatus();
    return BadByte(bytes[valid], "is not UTF-8, as other text in the file is");
  }
  if (!lenient && faults == 0 && sequences > 1) {
    const size_t first =
        std::ranges::find_if(bytes, [](char c) { return !U8_IS_SINGLE(c); }) - bytes.begin();
    text.append(bytes.substr(0, first));
    return BadByte(bytes[first], "starts UTF-8 text, but earlier text is in another encoding");
  }
  const size_t western = lenient ? bytes.size() : FirstNotWestern(bytes);
  RETURN_IF_FAILED(Convert(bytes.substr(0, western), true, text));
  if (western == bytes.size()) return absl::OkStatus();
  return BadByte(bytes[western], "is in an encoding that is neither UTF-8 nor Windows-1252");
}

absl::Status Decoder::Convert(std::string_view bytes, bool last, std::string& text) {
  constexpr size_t kUnitsAtOnce = 4096;
  const char* source = bytes.data();
  UErrorCode error = U_BUFFER_OVERFLOW_ERROR;
  while (error == U_BUFFER_OVERFLOW_ERROR) {
    UChar units[kUnitsAtOnce];
    UChar* end = std::ranges::copy(lone_surrogate_, units).out;
    error = U_ZERO_ERROR;
    ucnv_toUnicode(converter_.get(), &end, units + kUnitsAtOnce, &source,
                   bytes.data() + bytes.size(), nullptr, static_cast<UBool>(last), &error);
    lone_surrogate_.clear();
    if (end > units && U16_IS_LEAD(end[-1])) lone_surrogate_ = *--end;

    char utf8[kUnitsAtOnce * 3];
    int length = 0;
    UErrorCode copy_error = U_ZERO_ERROR;
    u_strToUTF8(utf8, sizeof utf8, &length, units, static_cast<int>(end - units), &copy_error);
    if (U_FAILURE(copy_error)) error = copy_error;
    text.append(utf8, U_FAILURE(copy_error) ? 0 : length);
  }
  if (U_SUCCESS(error)) return absl::OkStatus();
  UErrorCode ignored = U_ZERO_ERROR;
  return absl::InvalidArgumentError(absl::StrFormat("the %s text is damaged or cut short",
                                                    ucnv_getName(converter_.get(), &ignored)));
}

}  // namespace adamini::api
