// Turns a file's bytes into UTF-8, whichever encoding an editor or spreadsheet chose.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "absl/status/status.h"

struct UConverter;

namespace adamini::api {

// A byte-order mark decides the encoding, else the zero bytes of UTF-16. Other text is UTF-8 if
// its first stretch with non-ASCII bytes is, and Windows-1252 otherwise.
class Decoder {
 public:
  enum class Strictness {
    kData,     // text that fits no one encoding is an error
    kLenient,  // for files in which only comments can be anything but ASCII
  };

  explicit Decoder(Strictness strictness) : strictness_(strictness) {}

  // Appends the text of `bytes` to `text` and removes them, except for a character cut off at
  // the end when more is to come. On failure `text` ends just before the fault.
  absl::Status Decode(std::string& bytes, bool last, std::string& text);

  bool assumed_windows_1252() const { return encoding_ == Encoding::kWindows1252; }

 private:
  enum class Encoding { kUnseen, kAscii, kUtf8, kWindows1252, kWide };
  struct Close {
    void operator()(UConverter* converter) const;
  };

  absl::Status Recognise(std::string& bytes);
  absl::Status OpenConverter(const char* name);
  absl::Status DecodeNarrow(std::string_view bytes, std::string& text);
  absl::Status Convert(std::string_view bytes, bool last, std::string& text);

  Strictness strictness_;
  Encoding encoding_ = Encoding::kUnseen;
  std::unique_ptr<UConverter, Close> converter_;
  std::u16string lone_surrogate_;
};

}  // namespace adamini::api
