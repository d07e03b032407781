// What a utility's cards may say.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace adamini::tools {

struct Keyword {
  enum class Kind : uint8_t {
    kFlag,     // no value
    kNumber,   // from `lowest` to `highest`
    kNumbers,  // a list of those and of ranges, 2-9,14; repeating the keyword extends it
    kText,     // one value
    kTexts,    // the keyword may be repeated, and a value ending in - continues on the next card
    kChoice,   // one of `choices`, in any letter case
    kSecret,   // a text that is never shown
    kIgnored,  // it only places or sizes space: any values, or none, as often as the job likes
  };

  std::string_view name;
  Kind kind = Kind::kFlag;
  bool required = false;
  uint64_t lowest = 0;
  uint64_t highest = UINT32_MAX;
  std::string_view choices;  // "YES|NO"
  std::string_view alias;    // another spelling

  constexpr Keyword Required() const {
    Keyword keyword = *this;
    keyword.required = true;
    return keyword;
  }
  constexpr Keyword Or(std::string_view spelling) const {
    Keyword keyword = *this;
    keyword.alias = spelling;
    return keyword;
  }
};

namespace keyword {

inline constexpr uint64_t kHighestFile = 65535;

constexpr Keyword Flag(std::string_view name) { return {name, Keyword::Kind::kFlag}; }
constexpr Keyword Number(std::string_view name, uint64_t lowest = 0,
                         uint64_t highest = UINT32_MAX) {
  return {name, Keyword::Kind::kNumber, false, lowest, highest};
}
constexpr Keyword Numbers(std::string_view name, uint64_t lowest = 0,
                          uint64_t highest = UINT32_MAX) {
  return {name, Keyword::Kind::kNumbers, false, lowest, highest};
}
constexpr Keyword String(std::string_view name) { return {name, Keyword::Kind::kText}; }
constexpr Keyword Strings(std::string_view name) { return {name, Keyword::Kind::kTexts}; }
constexpr Keyword Secret(std::string_view name) { return {name, Keyword::Kind::kSecret}; }
constexpr Keyword Ignored(std::string_view name) { return {name, Keyword::Kind::kIgnored}; }
constexpr Keyword Choice(std::string_view name, std::string_view choices) {
  return {.name = name, .kind = Keyword::Kind::kChoice, .choices = choices};
}
constexpr Keyword YesNo(std::string_view name) { return Choice(name, "YES|NO"); }
constexpr Keyword File(std::string_view name = "FILE") { return Number(name, 1, kHighestFile); }
constexpr Keyword Files() { return Numbers("FILE", 1, kHighestFile).Or("FILES"); }

}  // namespace keyword

// Besides its own keywords every function takes NOUSERABEND, ABEND34, TEST, and those that only
// place space, such as DSSIZE, NIRABN and SORTDEV.
struct FunctionSyntax {
  std::string_view name;
  std::vector<Keyword> keywords;
  std::string_view alias;
  bool implied = false;  // it is meant when the cards name no function
  // If set, this keyword may be repeated, and each opens a group of the parameters that follow it.
  std::string_view group_by;
};

}  // namespace adamini::tools
