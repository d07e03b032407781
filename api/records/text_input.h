// A window that slides over a user's text file, as UTF-8, and knows its line.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "api/records/decoder.h"

namespace adamini::api {

class TextInput {
 public:
  // This many bytes after the window can be read, as the JSON parser needs.
  static constexpr size_t kPadding = 64;

  // "-" is standard input. The window starts with the first stretch of the file.
  static absl::StatusOr<TextInput> Open(
      const std::string& path, Decoder::Strictness strictness = Decoder::Strictness::kData);

  // `text` must outlive the input. Messages call it `name`.
  static absl::StatusOr<TextInput> FromText(const std::string& name, std::string_view text);
  // A second reading from the start. Only if file_size() is not 0.
  absl::StatusOr<TextInput> Reopen() const {
    return source_.empty() ? Open(name_) : FromText(name_, source_);
  }

  std::string_view window() const { return std::string_view(text_).substr(start_); }
  // Whether the window reaches the end of the file.
  bool at_end() const { return at_end_ && failure_.ok(); }

  // Drops the window's first bytes. Views of them stay valid until Extend.
  void Consume(size_t size);
  // Lengthens the window, at least doubling it, so that rescanning a long record stays linear.
  absl::Status Extend();
  // Makes Extend refuse a longer window: an unclosed quote must not swallow the memory.
  void set_longest_record(size_t size) { longest_record_ = size; }

  // The line, from 1, of an offset in the window.
  uint64_t LineAt(size_t offset = 0) const;
  // "path:line: message"
  absl::Status Error(uint64_t line, std::string_view message) const;

  const std::string& name() const { return name_; }
  bool assumed_windows_1252() const { return decoder_.assumed_windows_1252(); }
  uint64_t bytes_read() const { return bytes_read_; }
  // 0 for a pipe, which cannot be read twice.
  uint64_t file_size() const { return file_size_; }

 private:
  struct Close {
    void operator()(std::FILE* file) const;
  };

  explicit TextInput(Decoder::Strictness strictness) : decoder_(strictness) {}

  absl::Status ReadStart();

  std::string name_;
  std::string_view source_;  // of FromText
  std::unique_ptr<std::FILE, Close> file_;
  Decoder decoder_;
  absl::Status failure_;  // of decoding; reported when the text before it is used up
  std::string bytes_;
  std::string text_;
  size_t start_ = 0;
  size_t longest_record_ = SIZE_MAX;
  uint64_t line_ = 1;
  char line_end_ = '\n';
  uint64_t bytes_read_ = 0;
  uint64_t file_size_ = 0;
  bool at_end_ = false;
};

// The whole of a definition or script file.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

// Turns a failure's "line 3, field AA: ..." into "path:3: field AA: ...".
absl::Status InFile(const std::string& path, const absl::Status& status);

// Without blanks, tabs, line ends and no-break spaces at either end.
std::string_view Trimmed(std::string_view text);

// A user's text for a message: in quotes, shortened, with control characters escaped.
std::string Quoted(std::string_view text);

}  // namespace adamini::api
