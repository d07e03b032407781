#include "api/records/json_wrapper.h"

#include "absl/strings/match.h"
#include "fdt/response.h"

namespace adamini::api {
namespace {

// Looks ahead in the input without consuming it. The end, and a failure, read as a zero byte.
class Lookahead {
 public:
  explicit Lookahead(TextInput& input) : input_(input) {}

  size_t offset() const { return at_; }
  const absl::Status& status() const { return status_; }

  bool Take(char wanted) {
    if (PeekToken() != wanted) return false;
    ++at_;
    return true;
  }

  // `"key":`, with escapes as they are written.
  bool TakeKey(std::string& key) {
    if (PeekToken() != '"') return false;
    const size_t start = at_;
    if (!SkipString()) return false;
    key = input_.window().substr(start + 1, at_ - start - 2);
    return Take(':');
  }

  // Takes the bracket of an array that starts with an object, or of any array named "records".
  bool TakeRecordsBracket(const std::string& key) {
    const size_t start = at_;
    if (Take('[') && (PeekToken() == '{' || absl::EqualsIgnoreCase(key, "records"))) return true;
    at_ = start;
    return false;
  }

  // Up to the comma or brace that follows it.
  bool SkipValue() {
    for (int depth = 0;;) {
      const char next = PeekToken();
      if (next == 0 || (next == '"' && !SkipString())) return false;
      if (next == '"') continue;
      if (depth == 0 && (next == ',' || next == '}')) return true;
      if (next == '{' || next == '[') ++depth;
      if ((next == '}' || next == ']') && --depth < 0) return false;
      if (depth == 0 && next == ':') return false;
      ++at_;
    }
  }

 private:
  char Peek() {
    while (at_ >= input_.window().size()) {
      if (input_.at_end() || !status_.ok()) return 0;
      status_ = input_.Extend();
    }
    return input_.window()[at_];
  }

  char PeekToken() {
    while (Peek() != 0 && static_cast<uint8_t>(Peek()) <= ' ') ++at_;
    return Peek();
  }

  bool SkipString() {
    for (++at_; Peek() != '"'; at_ += Peek() == '\\' ? 2 : 1) {
      if (Peek() == 0 || Peek() == '\n') return false;
    }
    ++at_;
    return true;
  }

  TextInput& input_;
  size_t at_ = 0;
  absl::Status status_;
};

}  // namespace

absl::StatusOr<bool> EnterWrapper(TextInput& input, const IsRecordKey& is_record_key) {
  Lookahead ahead(input);
  std::string key;
  for (char before = '{'; ahead.Take(before) && ahead.TakeKey(key); before = ',') {
    if (is_record_key(key)) break;
    if (ahead.TakeRecordsBracket(key)) {
      input.Consume(ahead.offset());
      return true;
    }
    if (!ahead.SkipValue()) break;
  }
  RETURN_IF_FAILED(ahead.status());
  return false;
}

absl::Status LeaveWrapper(TextInput& input, const IsRecordKey& is_record_key) {
  Lookahead ahead(input);
  const auto refuse = [&](const std::string& why) {
    return ahead.status().ok() ? input.Error(input.LineAt(ahead.offset()), why) : ahead.status();
  };
  std::string key;
  while (!ahead.Take('}')) {
    const bool has_comma = ahead.Take(',');
    if (has_comma && ahead.Take('}')) break;
    const bool has_key = has_comma && ahead.TakeKey(key);
    if (has_key && is_record_key(key)) {
      return refuse(Quoted(key) + " is a field, but the array before it has no field's name");
    }
    if (has_key && ahead.TakeRecordsBracket(key)) {
      return refuse(Quoted(key) + " is a second array of objects; expected only the records");
    }
    if (!has_key || !ahead.SkipValue()) {
      return refuse("the object around the records is not closed; is the file cut short?");
    }
  }
  input.Consume(ahead.offset());
  return absl::OkStatus();
}

}  // namespace adamini::api
