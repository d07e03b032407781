// What response codes and their subcodes mean, in words.
#pragma once

#include <span>
#include <string_view>

namespace adamini::api {

struct ResponseMeaning {
  int code;
  std::string_view text;    // a phrase, to stand after "response 41: "
  std::string_view advice;  // whole sentences, or empty
};

// One meaning for the subcodes from `first` to `last`.
struct SubcodeMeaning {
  int code;
  int first;
  int last;
  std::string_view text;
};

// Both in ascending order.
std::span<const ResponseMeaning> ResponseMeanings();
std::span<const SubcodeMeaning> SubcodeMeanings(int code);

// Null if the code is unknown.
const ResponseMeaning* FindResponse(int code);

// A phrase in lower case without a period; empty if the code or subcode is unknown.
std::string_view ResponseText(int code);
std::string_view SubcodeText(int code, int subcode);

}  // namespace adamini::api
