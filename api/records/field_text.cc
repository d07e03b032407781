#include "api/records/field_text.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "api/records/date_spelling.h"
#include "api/records/number_spelling.h"
#include "api/records/text_input.h"
#include "fdt/value/charset.h"
#include "fdt/value/number.h"

namespace adamini::api {
namespace {

using fdt::Format;
using Mask = fdt::DateTimeMask;

// A longer binary value is a string of bytes to most who read it.
constexpr size_t kLongestBinaryNumber = 8;
// Spreadsheets count days from 1900 and stay below this; as Natural days these end in year 273.
constexpr int kLeastNaturalDay = 100'000;

absl::Status Refuse(const std::string& why) { return absl::InvalidArgumentError(why); }

bool IsInteger(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

// What database tools write for a number that is not there.
bool MeansMissing(std::string_view text) {
  return text.empty() || text == "NULL" || text == "null" || text == "\\N";
}

// Whether `number` is the float nearest to it, written to as many digits as it has.
template <typename Float>
bool Survives(const std::string& text, const SpelledNumber& number) {
  Float nearest = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), nearest).ec != std::errc())
    return false;
  const int decimals = static_cast<int>(number.digits.size()) - 1;
  Habits habits;
  const absl::StatusOr<SpelledNumber> back =
      ParseNumber(absl::StrFormat("%.*e", decimals, nearest), habits);
  if (back.ok() && back->digits == number.digits) return true;
  char shortest[32];
  const char* end =
      std::to_chars(shortest, std::end(shortest), nearest, std::chars_format::scientific).ptr;
  const absl::StatusOr<SpelledNumber> alias = ParseNumber({shortest, end}, habits);
  return alias.ok() && alias->digits == number.digits;
}

bool IsFinite(std::string_view value, uint32_t length) {
  const unsigned high = (value.empty() ? 0 : static_cast<uint8_t>(value[0]) << 8) |
                        (value.size() < 2 ? 0 : static_cast<uint8_t>(value[1]));
  const unsigned exponent = length == sizeof(float) ? 0x7F80 : 0x7FF0;
  return (high & exponent) != exponent;
}

}  // namespace

FieldText::FieldText(const fdt::Field& field)
    : field_(&field),
      type_(field.is_group() ? fdt::ValueType{.format = Format::kNone} : fdt::TypeOf(field)),
      mask_(field.mask != Mask::kNone ? field.mask : field.natural_mask) {}

std::string FieldText::Label() const {
  std::string label = (field_->is_group() ? "group " : "field ") + std::string(field_->name.text());
  if (!field_->long_names.empty()) absl::StrAppend(&label, " (", field_->long_names[0], ")");
  return label;
}

bool FieldText::FitsStandardLength(std::string_view value) const {
  if (type_.length == 0 || value.empty() || type_.prefix_size > 1) return true;
  if (type_.format != Format::kUnpacked) return value.size() <= type_.length;
  return value.size() * 2 - ((value[0] & 0xF0) == 0 ? 2 : 1) <= type_.length;
}

bool FieldText::IsPlausibleDate(std::string_view value) const {
  fdt::Int128 number = 0;
  if (mask_ == Mask::kNone || value.empty()) return true;
  return fdt::ToInteger(type_.format, value, &number) && NumberToDate(number, mask_).has_value() &&
         (mask_ != Mask::kNatDate || number >= kLeastNaturalDay);
}

absl::Status FieldText::OutOfRange() const {
  return Refuse(absl::StrFormat(
      "does not fit format %c with length %d%s", static_cast<char>(type_.format), type_.length,
      field_->decimals == 0 ? "" : absl::StrCat(" and ", int{field_->decimals}, " decimals")));
}

absl::Status FieldText::FromHex(std::string_view text, std::string& value) const {
  if (!is_text() && type_.format != Format::kBinary && type_.format != Format::kFloat) {
    return Refuse("is in hex, which only formats A, W, B and G take");
  }
  if (text.size() % 2 != 0 || !std::ranges::all_of(text, absl::ascii_isxdigit)) {
    return Refuse("is not pairs of hex digits");
  }
  value = absl::HexStringToBytes({text.data(), text.size()});
  if (type_.format == Format::kWide && !fdt::IsValidUtf8(value)) return Refuse("is not UTF-8");
  if (type_.format == Format::kFloat && value.size() != type_.length) return OutOfRange();
  if (!type_.keep_blanks) value = std::string(fdt::Shorten(type_.format, value));
  if (type_.format == Format::kFloat && value == "\x80") value.clear();  // minus zero
  return absl::OkStatus();
}

absl::Status FieldText::FromFloat(std::string_view text, Habits& habits, std::string& value) const {
  const absl::StatusOr<SpelledNumber> number = ParseNumber(text, habits);
  RETURN_IF_FAILED(number.status());
  value.clear();
  if (number->digits.empty()) return absl::OkStatus();
  const std::string plain =
      absl::StrCat(number->negative ? "-" : "", number->digits, "e", number->exponent);
  if (!fdt::NumberFromText(type_, plain, &value).ok()) return OutOfRange();
  if (type_.length == sizeof(float) ? Survives<float>(plain, *number)
                                    : Survives<double>(plain, *number)) {
    return absl::OkStatus();
  }
  return Refuse(absl::StrCat("would be rounded to ", fdt::NumberToText(type_, value)));
}

absl::Status FieldText::FromNumber(SpelledValue spelled, Habits& habits, std::string& value) const {
  if (field_->decimals == 0 && IsInteger(spelled.text)) {
    return fdt::NumberFromText(type_, spelled.text, &value).ok() ? absl::OkStatus() : OutOfRange();
  }
  if (type_.format == Format::kBinary) {
    const std::string word = absl::AsciiStrToLower(std::string(spelled.text));
    if (word.starts_with("0x") && word.size() > 2) return FromHex(word.substr(2), value);
    if (type_.length == 1 && (word == "true" || word == "false")) {
      value = word == "true" ? "\1" : "";
      return absl::OkStatus();
    }
  }
  const absl::StatusOr<SpelledNumber> number = ParseNumber(spelled.text, habits);
  RETURN_IF_FAILED(number.status());
  value.clear();
  if (number->digits.empty()) return absl::OkStatus();
  if (number->precision > 0 && spelled.spelling == Spelling::kPlain) {
    return Refuse("may have lost digits to a spreadsheet's scientific notation; write them all");
  }
  const int zeros = number->exponent + field_->decimals;
  if (zeros < 0) {
    return Refuse(absl::StrFormat("would be rounded: the field has %d decimals", field_->decimals));
  }
  const std::string digits =
      absl::StrCat(number->negative ? "-" : "", number->digits, std::string(zeros, '0'));
  return fdt::NumberFromText(type_, digits, &value).ok() ? absl::OkStatus() : OutOfRange();
}

// Digits are the stored number if that is a date, and otherwise perhaps YYYYMMDD.
absl::Status FieldText::FromDate(std::string_view text, Habits& habits, std::string& value) const {
  if (text.ends_with(".0") && IsInteger(text.substr(0, text.size() - 2))) text.remove_suffix(2);
  if (IsInteger(text)) {
    if (fdt::NumberFromText(type_, text, &value).ok() && IsPlausibleDate(value)) {
      return absl::OkStatus();
    }
    if (text.size() != std::string_view("YYYYMMDD").size()) {
      return Refuse(
          "is not a likely date or time in this field; write it as 2024-03-31 or "
          "2024-03-31 23:59:00, or as {\"exact\": number} to store it unchecked");
    }
  }
  const absl::StatusOr<fdt::Int128> number = DateToNumber(text, mask_, type_.time_zone, habits);
  RETURN_IF_FAILED(number.status());
  return fdt::FromInteger(type_, *number, &value).ok() ? absl::OkStatus() : OutOfRange();
}

absl::Status FieldText::Convert(SpelledValue spelled, Habits& habits, std::string& scratch,
                                fdt::Value& value) const {
  if (spelled.spelling == Spelling::kHex) {
    RETURN_IF_FAILED(FromHex(spelled.text, scratch));
  } else if (is_text()) {
    value = fdt::Value(type_.keep_blanks ? spelled.text : fdt::Shorten(type_.format, spelled.text));
    return absl::OkStatus();
  } else if (spelled.text = Trimmed(spelled.text); MeansMissing(spelled.text)) {
    value = Missing();
    return absl::OkStatus();
  } else {
    Habits json{.decimal_mark = {.first = true}};
    Habits& used = spelled.spelling == Spelling::kPlain ? habits : json;
    if (type_.format == Format::kFloat) {
      RETURN_IF_FAILED(FromFloat(spelled.text, used, scratch));
    } else if (mask_ != Mask::kNone && spelled.spelling != Spelling::kExact) {
      RETURN_IF_FAILED(FromDate(spelled.text, used, scratch));
    } else {
      RETURN_IF_FAILED(FromNumber(spelled, used, scratch));
    }
  }
  value = fdt::Value(scratch);
  return absl::OkStatus();
}

absl::Status FieldText::Parse(SpelledValue spelled, Habits& habits, std::string& scratch,
                              fdt::Value& value) const {
  absl::Status status = spelled.text.size() / 2 > fdt::kMaxLargeObjectLength
                            ? OutOfRange()
                            : Convert(spelled, habits, scratch, value);
  if (status.ok()) {
    const bool may_exceed = spelled.spelling >= Spelling::kExact && !type_.fixed;
    const bool standard = may_exceed || FitsStandardLength(value.bytes());
    if (standard && value.size() <= type_.max_length) return status;
    status = !is_text()
                 ? OutOfRange()
                 : Refuse(absl::StrFormat("is %d bytes long, but the field holds %d", value.size(),
                                          standard ? type_.max_length : type_.length));
  }
  value = fdt::Value();
  if (habits.surveying) return absl::OkStatus();
  return Refuse(absl::StrCat(Quoted(spelled.text), " ", status.message()));
}

std::string FieldText::NumberText(std::string_view value) const {
  std::string text = fdt::NumberToText(type_, value);
  const size_t decimals = field_->decimals;
  if (decimals == 0 || type_.format == Format::kFloat) return text;
  const size_t sign = text.starts_with('-') ? 1 : 0;
  if (text.size() - sign <= decimals) text.insert(sign, decimals + 1 - (text.size() - sign), '0');
  return text.insert(text.size() - decimals, 1, '.');
}

SpelledValue FieldText::Spell(std::string_view value, std::string& scratch) const {
  const bool odd_float = type_.format == Format::kFloat && !IsFinite(value, type_.length);
  const bool long_binary = type_.format == Format::kBinary && value.size() > kLongestBinaryNumber;
  if (odd_float || long_binary || (is_text() && !fdt::IsValidUtf8(value))) {
    scratch = absl::BytesToHexString({value.data(), value.size()});
    if (odd_float) scratch.resize(size_t{2} * type_.length, '0');
    return {Spelling::kHex, scratch};
  }
  const bool ordinary = FitsStandardLength(value) && IsPlausibleDate(value);
  if (is_text()) return {ordinary ? Spelling::kPlain : Spelling::kExact, value};
  scratch = NumberText(value);
  return {ordinary ? Spelling::kNumber : Spelling::kExact, scratch};
}

std::string FieldText::Display(fdt::Value value) const {
  if (value.is_sql_null()) return "NULL";
  if (value.is_reference()) return absl::StrCat("(large object of ", value.size(), " bytes)");
  if (fdt::Int128 number = 0; mask_ != Mask::kNone && !value.empty() &&
                              fdt::ToInteger(type_.format, value.bytes(), &number)) {
    if (std::optional<std::string> date = NumberToDate(number, mask_)) return *std::move(date);
  }
  std::string scratch;
  const SpelledValue spelled = Spell(value.bytes(), scratch);
  const std::string text(spelled.text);
  if (spelled.spelling == Spelling::kHex) return absl::StrCat("0x", absl::AsciiStrToUpper(text));
  return is_text() ? absl::StrCat("\"", absl::Utf8SafeCHexEscape(text), "\"") : text;
}

}  // namespace adamini::api
