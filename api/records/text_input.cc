#include "api/records/text_input.h"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "fdt/response.h"
#include "fdt/value/charset.h"

namespace adamini::api {
namespace {

// Large enough to show a file's encoding and header, small enough to stay in the cache.
constexpr size_t kReadSize = size_t{128} * 1024;
// Several times what the greatest number of fields takes in the wordiest notation.
constexpr size_t kLongestTextFile = size_t{16} << 20;
// What DOS editors and mainframe file transfers put at the end of a file.
constexpr char kEndOfFileMark = '\x1A';

}  // namespace

void TextInput::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

absl::StatusOr<TextInput> TextInput::Open(const std::string& path, Decoder::Strictness strictness) {
  TextInput input(strictness);
  input.name_ = path == "-" ? "standard input" : path;
  input.file_.reset(path == "-" ? stdin : std::fopen(path.c_str(), "rbe"));
  if (input.file_ == nullptr) return absl::ErrnoToStatus(errno, absl::StrCat("cannot open ", path));
  struct stat status {};
  if (path != "-" && fstat(fileno(input.file_.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    input.file_size_ = status.st_size;
  }
  RETURN_IF_FAILED(input.ReadStart());
  return input;
}

absl::StatusOr<TextInput> TextInput::FromText(const std::string& name, std::string_view text) {
  TextInput input(Decoder::Strictness::kData);
  input.name_ = name;
  input.source_ = text;
  input.file_size_ = text.size();
  input.file_.reset(fmemopen(const_cast<char*>(text.data()), text.size(), "rb"));
  if (input.file_ == nullptr) return absl::ErrnoToStatus(errno, absl::StrCat("cannot read ", name));
  RETURN_IF_FAILED(input.ReadStart());
  return input;
}

absl::Status TextInput::ReadStart() {
  RETURN_IF_FAILED(Extend());
  const std::string_view start = window();
  const size_t first = start.find_first_of("\r\n");
  if (first != std::string_view::npos && start[first] == '\r' &&
      start.substr(first, 3).find('\n') == std::string_view::npos) {
    line_end_ = '\r';
  }
  return absl::OkStatus();
}

void TextInput::Consume(size_t size) {
  line_ = LineAt(size);
  start_ += size;
}

absl::Status TextInput::Extend() {
  if (!failure_.ok()) return Error(LineAt(window().size()), std::string(failure_.message()));
  if (window().size() > longest_record_) {
    return Error(line_, absl::StrCat("what starts here is longer than ", longest_record_ >> 20,
                                     " MB; is a closing quote or bracket missing?"));
  }
  text_.erase(0, start_);
  start_ = 0;
  const size_t kept = bytes_.size();
  // One byte past the longest record is enough to refuse it.
  const size_t wanted =
      std::min(std::max(kReadSize, text_.size()) - 1, longest_record_ - text_.size()) + 1;
  bytes_.resize(kept + wanted);
  const size_t got = std::fread(bytes_.data() + kept, 1, wanted, file_.get());
  if (std::ferror(file_.get()) != 0) {
    return absl::ErrnoToStatus(errno, absl::StrCat("cannot read ", name_));
  }
  bytes_.resize(kept + got);
  bytes_read_ += got;
  at_end_ = got < wanted;
  failure_ = decoder_.Decode(bytes_, at_end_, text_);
  if (at_end() && text_.ends_with(kEndOfFileMark)) text_.pop_back();
  text_.reserve(text_.size() + kPadding);
  return text_.empty() && !failure_.ok() ? Extend() : absl::OkStatus();
}

uint64_t TextInput::LineAt(size_t offset) const {
  const std::string_view before = window().substr(0, offset);
  uint64_t line = line_;
  for (size_t at = 0; (at = before.find(line_end_, at)) != std::string_view::npos; ++at) ++line;
  return line;
}

absl::Status TextInput::Error(uint64_t line, std::string_view message) const {
  return absl::InvalidArgumentError(absl::StrCat(name_, ":", line, ": ", std::string(message)));
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  absl::StatusOr<TextInput> input = TextInput::Open(path, Decoder::Strictness::kLenient);
  RETURN_IF_FAILED(input.status());
  input->set_longest_record(kLongestTextFile);
  while (!input->at_end()) RETURN_IF_FAILED(input->Extend());
  return std::string(input->window());
}

absl::Status InFile(const std::string& path, const absl::Status& status) {
  std::string message(status.message());
  if (!message.starts_with("line ")) return absl::InvalidArgumentError(path + ": " + message);
  const size_t end = message.find_first_of(",:");
  if (end != std::string::npos) message[end] = ':';
  return absl::InvalidArgumentError(message.replace(0, 5, path + ":"));
}

std::string_view Trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; };
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::string Quoted(std::string_view text) {
  constexpr size_t kShown = 60;
  size_t size = std::min(text.size(), kShown);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80) --size;
  const std::string shown(text.substr(0, size));
  return absl::StrCat(
      "\"", fdt::IsValidUtf8(shown) ? absl::Utf8SafeCHexEscape(shown) : absl::CHexEscape(shown),
      size < text.size() ? "...\"" : "\"");
}

}  // namespace adamini::api
