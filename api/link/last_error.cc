#include "api/link/last_error.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "api/explain/response_text.h"
#include "nucleus/commands/dispatch.h"

namespace adamini::api {
namespace {

using fdt::BufferType;
using nucleus::Words;

// How much of a buffer is shown before the fault, and in all.
constexpr size_t kLead = 60;
constexpr size_t kExcerpt = 100;

std::string_view NameOf(BufferType type) {
  constexpr std::pair<BufferType, std::string_view> kNames[] = {
      {BufferType::kFormat, "format"}, {BufferType::kRecord, "record"},
      {BufferType::kSearch, "search"}, {BufferType::kValue, "value"},
      {BufferType::kIsn, "ISN"},       {BufferType::kMultifetch, "multifetch"}};
  for (const auto& [known, name] : kNames) {
    if (known == type) return name;
  }
  return "";
}

// The buffers that hold syntax. Users' data is never shown.
std::string_view TextAtFault(const nucleus::Call& call, fdt::Response response) {
  const size_t segment = std::max<size_t>(response.segment, 1) - 1;
  if (response.buffer == BufferType::kFormat && segment < call.formats.size()) {
    return call.formats[segment];
  }
  if (response.buffer == BufferType::kSearch) return call.search;
  const bool opens = call.code == nucleus::CommandCode{'O', 'P'};
  return opens && response.buffer == BufferType::kRecord ? call.FirstRecordSent() : "";
}

}  // namespace

void LastError::Note(const nucleus::Call& call, fdt::Response response) {
  state_ = State::kNoted;
  code_ = call.code;
  file_ = call.file;
  response_ = response;
  excerpt_.clear();
  needed_ = 0;
  if (response.buffer == BufferType::kNone) return;
  if (response.code == fdt::Rsp::kBufferTooShort) {
    const size_t segment = std::max<size_t>(response.segment, 1) - 1;
    if (response.buffer != BufferType::kRecord || segment >= call.records.size()) return;
    needed_ = call.records[segment].used;
    available_ = call.records[segment].size;
    return;
  }
  if (response.code == fdt::Rsp::kInvalidCall || response.code == fdt::Rsp::kInvalidBufferLength) {
    return;
  }
  const std::string_view text = TextAtFault(call, response);
  const size_t fault = std::min<size_t>(response.offset, text.size());
  column_ = std::min(fault, kLead);
  excerpt_ = text.substr(fault - column_, kExcerpt);
  excerpt_.resize(std::min(excerpt_.size(), excerpt_.find('\0', column_)));
  if (const size_t period = excerpt_.find('.', column_); period != std::string::npos) {
    excerpt_.resize(period + 1);
  }
  std::replace_if(excerpt_.begin(), excerpt_.end(), std::not_fn(absl::ascii_isprint), '?');
}

void LastError::Set(std::string_view text) {
  state_ = State::kWorded;
  text_ = text;
}

std::string LastError::Location() const {
  std::string text;
  if (!response_.field.empty() && response_.code != fdt::Rsp::kBackedOut &&
      response_.code != fdt::Rsp::kUnavailable && absl::ascii_isalpha(response_.field.text()[0])) {
    text += Words("; field ", response_.field);
  }
  if (response_.buffer == BufferType::kNone) return text;
  const std::string buffer = Words(NameOf(response_.buffer), " buffer",
                                   response_.segment > 1 ? Words(" ", response_.segment) : Words());
  if (needed_ > available_) {
    return text += Words("; the ", buffer, " has ", available_, " bytes and needs ", needed_);
  }
  return text += Words("; offset ", response_.offset, " of the ", buffer);
}

const std::string& LastError::Text() {
  if (state_ == State::kNone) text_.clear();
  if (state_ != State::kNoted) return text_;
  const int code = static_cast<int>(response_.code);
  const nucleus::Command* command = nucleus::FindCommand(code_);
  text_ = command != nullptr ? Words(code_) : nucleus::Quoted(code_);
  if (command != nullptr && command->has(nucleus::Command::kNamesFile)) {
    text_ += file_ == nucleus::kEventFile ? Words(" on file -4") : Words(" on file ", file_);
  }
  text_ += Words(": response ", code);
  if (response_.subcode != 0) text_ += Words("/", response_.subcode);
  if (!ResponseText(code).empty()) text_ += Words(", ", ResponseText(code));
  // The nucleus's own words say more than the general meaning of a subcode.
  const std::string_view detail = !explanation_.empty() || response_.subcode == 0
                                      ? std::string_view(explanation_)
                                      : SubcodeText(code, response_.subcode);
  if (!detail.empty()) text_ += Words(": ", detail);
  text_ += Location();
  if (!excerpt_.empty()) text_ += Words("\n  ", excerpt_, "\n  ", std::string(column_, ' '), "^");
  state_ = State::kWorded;
  return text_;
}

}  // namespace adamini::api
