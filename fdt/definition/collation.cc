#include "fdt/definition/collation.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"

namespace adamini::fdt {
namespace {

// LF describes a collation descriptor in at most 252 bytes, 15 of which are taken.
constexpr size_t kMaxAttributeText = 237;

struct Attribute {
  std::string_view word;
  std::optional<int> Collation::*setting;
  int value;
};

constexpr Attribute kAttributes[] = {
    {"PRIMARY", &Collation::strength, 0},
    {"SECONDARY", &Collation::strength, 1},
    {"TERTIARY", &Collation::strength, 2},
    {"QUATERNARY", &Collation::strength, 3},
    {"IDENTICAL", &Collation::strength, 15},
    {"UPPERFIRST", &Collation::upper_first, 1},
    {"LOWERFIRST", &Collation::upper_first, 0},
    {"SHIFTED", &Collation::shifted, 1},
    {"NON_IGNORABLE", &Collation::shifted, 0},
    {"CASELEVEL", &Collation::case_level, 1},
    {"NOCASELEVEL", &Collation::case_level, 0},
    {"FRENCH", &Collation::french, 1},
    {"NOFRENCH", &Collation::french, 0},
    {"NORMALIZATION", &Collation::normalization, 1},
    {"NONORMALIZATION", &Collation::normalization, 0},
};

bool IsQuotedLocale(const std::string& word) {
  return word.size() >= 2 && word.front() == '\'' && word.back() == '\'' &&
         std::all_of(word.begin() + 1, word.end() - 1, [](char c) {
           return absl::ascii_isalnum(c) || std::string_view("_-@=;").find(c) != std::string::npos;
         });
}

absl::Status UnknownAttribute(const std::string& word) {
  std::string message = "collation attribute \"" + word + "\"; expected a quoted locale first, or";
  for (const Attribute& attribute : kAttributes) message.append(" ").append(attribute.word);
  return absl::InvalidArgumentError(message);
}

}  // namespace

absl::StatusOr<Collation> ParseCollation(std::string_view attributes) {
  if (attributes.size() > kMaxAttributeText) {
    return absl::InvalidArgumentError("the collation attributes are longer than 237 characters");
  }
  Collation collation;
  if (attributes.empty()) return collation;
  std::vector<std::string> words = absl::StrSplit(std::string(attributes), ',');
  for (std::string& word : words) {
    if (&word == &words.front() && IsQuotedLocale(word)) {
      collation.locale = word.substr(1, word.size() - 2);
      continue;
    }
    absl::AsciiStrToUpper(&word);
    const auto* attribute = std::find_if(std::begin(kAttributes), std::end(kAttributes),
                                         [&](const Attribute& a) { return a.word == word; });
    if (attribute == std::end(kAttributes)) return UnknownAttribute(word);
    std::optional<int>& setting = collation.*attribute->setting;
    if (setting) {
      return absl::InvalidArgumentError("collation attribute " + word +
                                        " repeats or contradicts an earlier one");
    }
    setting = attribute->value;
  }
  return collation;
}

}  // namespace adamini::fdt
