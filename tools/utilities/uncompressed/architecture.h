#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "fdt/response.h"
#include "fdt/value/conversion.h"
#include "tools/utilities/frame/statement.h"
#include "tools/utilities/frame/syntax.h"
#include "tools/utilities/uncompressed/transcoder.h"

namespace adamini::tools {

// How the machine that wrote or will read uncompressed records spells their values. The default
// is this machine: ASCII, UTF-8, low-order byte first, IEEE.
class Architecture {
 public:
  // UARC, UACODE, UWCODE, FACODE and TZ.
  static std::vector<Keyword> Keywords();
  static absl::StatusOr<Architecture> Of(const Statement& statement);

  bool ebcdic() const { return ebcdic_; }
  char blank() const { return ebcdic_ ? '\x40' : ' '; }
  std::string Describe() const;

  // Lengths, counts and ISNs.
  uint64_t Integer(std::string_view bytes) const;
  void AppendInteger(std::string& out, uint64_t value, size_t size) const;
  // Names and the like, which are ASCII.
  std::string Spell(std::string_view text) const;

  // The bytes of a value in `format` to its canonical form.
  fdt::Response Read(const fdt::ValueType& type, fdt::Format format, std::string_view bytes,
                     std::string& value);
  // A canonical value to `length` bytes in `format`, or with length 0 to as few as it needs.
  fdt::Response Write(const fdt::ValueType& type, fdt::Format format, uint32_t length,
                      std::string_view value, std::string& bytes);

  // Makes Write cut alphanumeric values that are too long.
  void set_truncate(bool truncate) { truncate_ = truncate; }

 private:
  absl::Status ChooseCodePages(const Statement& statement);
  bool ToNative(const fdt::ValueType& type, fdt::Format format, std::string& bytes);
  bool FromNative(const fdt::ValueType& type, fdt::Format format, std::string& bytes);
  bool Transcode(const std::optional<Transcoder>& transcoder, std::string& bytes);
  fdt::BufferForm FormOf(const fdt::ValueType& type, fdt::Format format) const;

  bool high_order_first_ = false;
  bool ebcdic_ = false;
  bool hex_float_ = false;
  bool truncate_ = false;
  uint32_t code_page_ = 0;
  std::optional<Transcoder> inward_;
  std::optional<Transcoder> outward_;
  fdt::BufferSettings settings_;
  std::string native_;
  std::string converted_;
};

}  // namespace adamini::tools
