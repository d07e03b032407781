#include "tools/explain/explain.h"

#include <cstdio>
#include <optional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "api/explain/response_text.h"
#include "tools/cli/subcommand.h"

namespace adamini::tools {
namespace {

std::optional<int> Number(std::string_view text) {
  int number = 0;
  if (!absl::SimpleAtoi(std::string(text), &number) || number < 0) return std::nullopt;
  return number;
}

std::string ListResponses() {
  std::string out;
  for (const api::ResponseMeaning& meaning : api::ResponseMeanings()) {
    absl::StrAppendFormat(&out, "%3d  %s\n", meaning.code, meaning.text);
  }
  return out;
}

std::string ListSubcodes(int code) {
  std::string out;
  for (const api::SubcodeMeaning& meaning : api::SubcodeMeanings(code)) {
    std::string numbers = absl::StrCat(meaning.first);
    if (meaning.last != meaning.first) absl::StrAppend(&numbers, "-", meaning.last);
    absl::StrAppendFormat(&out, "%9s  %s\n", numbers, meaning.text);
  }
  return out.empty() ? out : "Subcodes:\n" + out;
}

int Run(const Arguments& arguments) {
  const absl::StatusOr<std::string> text = Explain(arguments.Value("RESPONSE"));
  if (!text.ok()) {
    return Fail(std::string(text.status().message()),
                absl::IsInvalidArgument(text.status()) ? kExitUsage : kExitFailure);
  }
  std::fputs(text->c_str(), stdout);
  return kExitSuccess;
}

const Registration kExplain({
    .name = "explain",
    .summary = "Say what a response code means",
    .example = "adamini explain 9/3",
    .options = {{"RESPONSE", "A response code, or code/subcode; without it, all are listed"}},
    .run = Run,
});

}  // namespace

absl::StatusOr<std::string> Explain(std::string_view response) {
  if (response.empty()) return ListResponses();
  const size_t slash = response.find('/');
  const bool has_subcode = slash != std::string_view::npos;
  const std::optional<int> code = Number(response.substr(0, slash));
  const std::optional<int> subcode = has_subcode ? Number(response.substr(slash + 1)) : 0;
  if (!code || !subcode) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "'%s' is no response; expected a code such as 145, or code/subcode such as 9/3", response));
  }
  const api::ResponseMeaning* meaning = api::FindResponse(*code);
  if (meaning == nullptr) {
    return absl::NotFoundError(
        absl::StrFormat("response %d is not known; 'adamini explain' lists those that are", *code));
  }
  std::string out = absl::StrFormat("Response %d: %s.\n", *code, meaning->text);
  const std::string_view detail = has_subcode ? api::SubcodeText(*code, *subcode) : "";
  if (has_subcode) {
    absl::StrAppendFormat(&out, "Subcode %d: %s.\n", *subcode,
                          detail.empty() ? "no further meaning is known" : detail);
  }
  if (!meaning->advice.empty()) absl::StrAppendFormat(&out, "%s\n", meaning->advice);
  return detail.empty() ? out + ListSubcodes(*code) : out;
}

}  // namespace adamini::tools
