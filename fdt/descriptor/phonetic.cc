#include "fdt/descriptor/phonetic.h"

#include "absl/strings/ascii.h"
#include "fdt/definition/build.h"

namespace adamini::fdt {
namespace {

constexpr char kEdge = '^';  // before the first letter and after the last

// The first rule that fits decides. An empty context fits any neighbour.
struct Rule {
  std::string_view letters;
  std::string_view after;
  std::string_view before;
  std::string_view digits;
};

constexpr Rule kRules[] = {
    {"AEIJOUY", "", "", "0"}, {"H", "", "", ""},         {"P", "", "H", "3"},
    {"BP", "", "", "1"},      {"DT", "", "CSZ", "8"},    {"DT", "", "", "2"},
    {"FVW", "", "", "3"},     {"GKQ", "", "", "4"},      {"C", "^", "AHKLOQRUX", "4"},
    {"C", "^SZ", "", "8"},    {"C", "", "AHKOQUX", "4"}, {"X", "CKQ", "", "8"},
    {"X", "", "", "48"},      {"L", "", "", "5"},        {"MN", "", "", "6"},
    {"R", "", "", "7"},       {"CSZ", "", "", "8"},
};

bool Fits(std::string_view set, char letter) {
  return set.empty() || set.find(letter) != std::string_view::npos;
}

std::string_view Digits(char previous, char letter, char next) {
  for (const Rule& rule : kRules) {
    if (Fits(rule.letters, letter) && Fits(rule.after, previous) && Fits(rule.before, next)) {
      return rule.digits;
    }
  }
  return "";
}

}  // namespace

void PhoneticCode(std::string_view text, std::string* code) {
  char letters[kPhoneticLength + 2] = {kEdge};
  size_t end = 1;
  for (const char c : text.substr(0, kPhoneticLength)) {
    if (absl::ascii_isalpha(c)) letters[end++] = absl::ascii_toupper(c);
  }
  letters[end] = kEdge;
  code->clear();
  char last = 0;
  for (size_t i = 1; i < end; ++i) {
    for (const char digit : Digits(letters[i - 1], letters[i], letters[i + 1])) {
      if (digit != last && (digit != '0' || last == 0)) *code += digit;
      last = digit;
    }
  }
}

}  // namespace adamini::fdt
