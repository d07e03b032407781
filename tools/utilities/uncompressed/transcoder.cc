#include "tools/utilities/uncompressed/transcoder.h"

#include "fdt/value/charset.h"
#include "tools/utilities/frame/failure.h"

namespace adamini::tools {
namespace {

absl::StatusOr<const fdt::Charset*> AlphaCodePage(uint32_t number) {
  const fdt::Charset* charset = fdt::FindCodePage(number);
  if (charset != nullptr && fdt::BlankOf(charset).size() == 1) return charset;
  return Failure(number, " is not a code page for alphanumeric fields; usual ones are 37, 273, ",
                 "500, 1047 and 1141 (EBCDIC), 819 and 1252 (ASCII), and 4091 (UTF-8)");
}

}  // namespace

absl::StatusOr<Transcoder> Transcoder::Open(uint32_t from, uint32_t to) {
  Transcoder transcoder;
  ASSIGN_OR_FAIL(transcoder.from_, AlphaCodePage(from));
  ASSIGN_OR_FAIL(transcoder.to_, AlphaCodePage(to));
  std::string converted;
  for (size_t byte = 0; byte < transcoder.table_.size(); ++byte) {
    const bool single = fdt::Transcode(transcoder.from_, transcoder.to_,
                                       Text(static_cast<char>(byte)), &converted) &&
                        converted.size() == 1;
    transcoder.table_[byte] = single ? static_cast<uint8_t>(converted[0]) : kNotSingle;
  }
  return transcoder;
}

bool Transcoder::Convert(std::string_view text, std::string& converted) const {
  converted = text;
  for (char& byte : converted) {
    const int16_t mapped = table_[static_cast<uint8_t>(byte)];
    if (mapped == kNotSingle) return fdt::Transcode(from_, to_, text, &converted);
    byte = static_cast<char>(mapped);
  }
  return true;
}

}  // namespace adamini::tools
