#include "api/records/json_objects.h"

#include <array>
#include <utility>

#include "absl/strings/str_cat.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

constexpr std::array<bool, 256> kMatters = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view("\"\\{}\n")) table[c] = true;
  return table;
}();

struct Extent {
  size_t size = 0;           // 0 if the text ends first
  bool open_string = false;  // a line ends inside a string, at `size`
};

Extent FindClosingBrace(std::string_view text) {
  // The usual line of JSON Lines: a brace that ends a line is in no string.
  const size_t first = text.find('}');
  if (first < text.size() - 1 && (text[first + 1] == '\n' || text[first + 1] == '\r') &&
      text.substr(1, first).find('{') == std::string_view::npos) {
    return {first + 1};
  }
  int depth = 0;
  bool in_string = false;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (!kMatters[static_cast<uint8_t>(c)]) continue;
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\n') return {at, true};
      if (c == '\\') ++at;
    } else if (c == '{') {
      ++depth;
    } else if (c == '}' && --depth == 0) {
      return {at + 1};
    }
  }
  return {};
}

}  // namespace

absl::Status JsonObjects::Measure() {
  while (true) {
    const Extent extent = FindClosingBrace(input_.window());
    if (extent.open_string) {
      return input_.Error(input_.LineAt(extent.size), "a string is not closed on its line");
    }
    size_ = extent.size;
    if (size_ != 0) return absl::OkStatus();
    if (input_.at_end()) {
      return input_.Error(input_.LineAt(), "the record that starts here has no closing brace");
    }
    RETURN_IF_FAILED(input_.Extend());
  }
}

absl::Status JsonObjects::TakePunctuation(char found) {
  if (found == (in_array_ ? ']' : '[')) {
    in_array_ = !in_array_;
  } else if (found != ',' || !after_object_) {
    const std::string_view rest = input_.window();
    return input_.Error(input_.LineAt(),
                        absl::StrCat("found ", Quoted(rest.substr(0, rest.find_first_of("\r\n"))),
                                     "; expected a record such as {\"AA\": \"text\"}"));
  }
  after_object_ = false;
  input_.Consume(1);
  if (in_array_ || !std::exchange(in_wrapper_, false)) return absl::OkStatus();
  return LeaveWrapper(input_, is_record_key_);
}

absl::StatusOr<bool> JsonObjects::TakeBrace() {
  if (may_be_wrapper_ && !in_array_) {
    const absl::StatusOr<bool> entered = EnterWrapper(input_, is_record_key_);
    RETURN_IF_FAILED(entered.status());
    in_wrapper_ = in_array_ = *entered;
    if (in_wrapper_) return false;
  }
  if (had_wrapper_ && !in_wrapper_) {
    return input_.Error(input_.LineAt(),
                        "a record follows the object that holds the records; "
                        "is the name of the array before it mistyped?");
  }
  may_be_wrapper_ = had_wrapper_ = in_wrapper_;
  RETURN_IF_FAILED(Measure());
  after_object_ = true;
  return true;
}

absl::StatusOr<bool> JsonObjects::Next() {
  input_.Consume(size_);
  size_ = 0;
  while (true) {
    const std::string_view text = input_.window();
    size_t at = 0;
    while (at < text.size() && static_cast<uint8_t>(text[at]) <= ' ' && text[at] != 0) ++at;
    input_.Consume(at);
    if (at < text.size() && text[at] == '{') {
      absl::StatusOr<bool> is_record = TakeBrace();
      if (!is_record.ok() || *is_record) return is_record;
    } else if (at < text.size()) {
      RETURN_IF_FAILED(TakePunctuation(text[at]));
    } else if (!input_.at_end()) {
      RETURN_IF_FAILED(input_.Extend());
    } else if (in_array_) {
      return input_.Error(input_.LineAt(), "the file ends before its array does; is it cut short?");
    } else {
      return false;
    }
  }
}

}  // namespace adamini::api
