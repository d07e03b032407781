#include "tools/utilities/uncompressed/architecture.h"

#include <algorithm>

#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/uncompressed/hex_float.h"

namespace adamini::tools {
namespace {

using fdt::Format;
using fdt::Response;
using fdt::Rsp;

// The bits of an architecture key. Without a floating-point bit it is the mainframe's format.
constexpr uint64_t kLowOrderFirst = 1;
constexpr uint64_t kEbcdic = 2;
constexpr uint64_t kVaxFloat = 4;
constexpr uint64_t kIeeeFloat = 8;
constexpr uint64_t kHighestKey = kIeeeFloat | kEbcdic | kLowOrderFirst;

constexpr uint32_t kUsEbcdic = 37;
constexpr uint32_t kLatin1 = 819;  // it has a character for each byte of the usual EBCDIC pages
constexpr uint32_t kUtf8 = 4091;
constexpr uint32_t kUtf16 = 4095;

absl::StatusOr<bool> IsEbcdic(uint32_t code_page) {
  ASSIGN_OR_FAIL(const Transcoder transcoder, Transcoder::Open(kLatin1, code_page));
  std::string blank;
  return transcoder.Convert(" ", blank) && blank == "\x40";
}

// EBCDIC digits have the zone F, and the last one the sign instead.
bool ZonedToAscii(std::string& digits) {
  for (char& digit : digits) {
    const int zone = static_cast<uint8_t>(digit) >> 4;
    if (zone < (&digit == &digits.back() ? 0xA : 0xF)) return false;
    digit = static_cast<char>((zone == 0xB || zone == 0xD ? 0x70 : 0x30) | (digit & 0x0F));
  }
  return true;
}

void ZonedToEbcdic(std::string& digits) {
  for (char& digit : digits) {
    digit = static_cast<char>(((digit & 0xF0) == 0x70 ? 0xD0 : 0xF0) | (digit & 0x0F));
  }
}

bool HasByteOrder(const fdt::ValueType& type, Format format) {
  return format == Format::kFixed || format == Format::kFloat ||
         (format == Format::kBinary && !type.high_order_first);
}

}  // namespace

std::vector<Keyword> Architecture::Keywords() {
  using namespace keyword;
  return {Number("UARC", 0, kHighestKey), Number("UACODE", 1, UINT16_MAX),
          Number("UWCODE", 1, UINT16_MAX), Number("FACODE", 1, UINT16_MAX), String("TZ")};
}

absl::StatusOr<Architecture> Architecture::Of(const Statement& statement) {
  bool ebcdic_page = false;
  if (statement.Has("UACODE")) {
    const absl::StatusOr<bool> ebcdic = IsEbcdic(statement.Number("UACODE"));
    RETURN_IF_FAILED(Within("UACODE", ebcdic.status()));
    ebcdic_page = *ebcdic;
  }
  const uint64_t key =
      statement.Number("UARC", ebcdic_page ? kEbcdic : kLowOrderFirst | kIeeeFloat);
  if ((key & kVaxFloat) != 0)
    return Failure("UARC=", key, ": VAX floating point is not implemented");
  Architecture architecture;
  architecture.high_order_first_ = (key & kLowOrderFirst) == 0;
  architecture.ebcdic_ = (key & kEbcdic) != 0;
  architecture.hex_float_ = (key & kIeeeFloat) == 0;
  if (statement.Has("UACODE") && architecture.ebcdic_ != ebcdic_page) {
    return Failure("UARC=", key, " and UACODE disagree on whether the data is EBCDIC");
  }
  RETURN_IF_FAILED(architecture.ChooseCodePages(statement));
  if (statement.Has("TZ")) {
    architecture.settings_.time_zone = fdt::FindTimeZone(statement.String("TZ"));
    if (architecture.settings_.time_zone == nullptr) {
      return Failure("TZ=", statement.String("TZ"), " is not a time zone such as Europe/Berlin");
    }
  }
  return architecture;
}

absl::Status Architecture::ChooseCodePages(const Statement& statement) {
  uint32_t stored = statement.Number("FACODE", kLatin1);
  const absl::StatusOr<bool> stored_in_ebcdic = IsEbcdic(stored);
  RETURN_IF_FAILED(Within("FACODE", stored_in_ebcdic.status()));
  if (*stored_in_ebcdic) {
    return Failure("FACODE=", stored, ": adamini stores ASCII. Name the EBCDIC code page of the ",
                   "uncompressed records with UACODE");
  }
  code_page_ = statement.Number("UACODE", ebcdic_ ? kUsEbcdic : stored);
  if (code_page_ != stored) {
    ASSIGN_OR_FAIL(inward_, Transcoder::Open(code_page_, stored));
    ASSIGN_OR_FAIL(outward_, Transcoder::Open(stored, code_page_));
  }
  const uint32_t wide = statement.Number("UWCODE", ebcdic_ ? kUtf16 : kUtf8);
  if (wide == kUtf8) return {};
  settings_.wide_charset =
      wide == kUtf16 && high_order_first_ ? fdt::FindCharset("UTF-16BE") : fdt::FindCodePage(wide);
  if (settings_.wide_charset != nullptr) return {};
  return Failure("UWCODE=", wide, " is not a code page; 4091 is UTF-8 and 4095 is UTF-16");
}

std::string Architecture::Describe() const {
  return Text(ebcdic_ ? "EBCDIC" : "ASCII", inward_ ? Text(" ", code_page_) : "", ", ",
              high_order_first_ ? "high" : "low", "-order byte first, ",
              hex_float_ ? "IBM" : "IEEE", " floating point");
}

uint64_t Architecture::Integer(std::string_view bytes) const {
  return high_order_first_ ? BigEndian(bytes)
                           : BigEndian(std::string(bytes.rbegin(), bytes.rend()));
}

void Architecture::AppendInteger(std::string& out, uint64_t value, size_t size) const {
  AppendBigEndian(out, value, size);
  if (!high_order_first_) std::reverse(out.end() - static_cast<ptrdiff_t>(size), out.end());
}

std::string Architecture::Spell(std::string_view text) const {
  std::string spelt;
  return outward_ && outward_->Convert(text, spelt) ? spelt : std::string(text);
}

fdt::BufferForm Architecture::FormOf(const fdt::ValueType& type, Format format) const {
  const bool local_time = type.time_zone && settings_.time_zone != nullptr;
  return {format, local_time ? type.mask : fdt::DateTimeMask::kNone};
}

bool Architecture::Transcode(const std::optional<Transcoder>& transcoder, std::string& bytes) {
  if (!transcoder) return true;
  if (!transcoder->Convert(bytes, converted_)) return false;
  bytes.swap(converted_);
  return true;
}

bool Architecture::ToNative(const fdt::ValueType& type, Format format, std::string& bytes) {
  if (format == Format::kAlpha) return type.no_conversion || Transcode(inward_, bytes);
  if (format == Format::kUnpacked) return !ebcdic_ || ZonedToAscii(bytes);
  if (!HasByteOrder(type, format)) return true;
  if (!high_order_first_) std::ranges::reverse(bytes);
  if (format == Format::kFloat && hex_float_ && !HexFloatToIeee(bytes)) return false;
  std::ranges::reverse(bytes);
  return true;
}

bool Architecture::FromNative(const fdt::ValueType& type, Format format, std::string& bytes) {
  if (format == Format::kAlpha) return type.no_conversion || Transcode(outward_, bytes);
  if (format == Format::kUnpacked && ebcdic_) ZonedToEbcdic(bytes);
  if (!HasByteOrder(type, format)) return true;
  std::ranges::reverse(bytes);
  if (format == Format::kFloat && hex_float_ && !IeeeToHexFloat(bytes)) return false;
  if (!high_order_first_) std::ranges::reverse(bytes);
  return true;
}

Response Architecture::Read(const fdt::ValueType& type, Format format, std::string_view bytes,
                            std::string& value) {
  native_ = bytes;
  if (!ToNative(type, format, native_)) {
    return {format == Format::kUnpacked ? Rsp::kInvalidValue : Rsp::kConversion};
  }
  return fdt::FromBuffer(type, FormOf(type, format), native_, settings_, &value);
}

Response Architecture::Write(const fdt::ValueType& type, Format format, uint32_t length,
                             std::string_view value, std::string& bytes) {
  // Text is padded after its conversion, which may change its length.
  const bool pad = length > 0 && format == Format::kAlpha && type.format == Format::kAlpha;
  if (length == 0 || pad) {
    RETURN_IF_FAILED(fdt::ToShortestBuffer(type, FormOf(type, format), value, settings_, &bytes));
  } else {
    bytes.resize(length);
    settings_.silent_truncation = truncate_;
    RETURN_IF_FAILED(fdt::ToBuffer(type, FormOf(type, format), value, settings_, bytes));
  }
  if (!FromNative(type, format, bytes)) return {Rsp::kConversion};
  if (length == 0) return {};
  if (bytes.size() > length && !(pad && truncate_)) return {Rsp::kConversion};
  bytes.resize(length, type.no_conversion ? ' ' : blank());
  return {};
}

}  // namespace adamini::tools
