#include "fdt/notation/fdu.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "fdt/notation/text.h"
#include "fdt/response.h"

namespace adamini::fdt {
namespace {

using text::Unexpected;

constexpr size_t kMaxCipherCode = 8;  // the size of Additions 4
constexpr size_t kMaxFileName = 64;   // Adabas allows 16; a fixture's file name may give more

template <typename Number>
struct NumberParameter {
  std::string_view keyword;
  Number FileOptions::*member;
  uint32_t lowest;
  uint32_t highest;
};

constexpr NumberParameter<uint32_t> kIsnParameters[] = {
    {"minisn", &FileOptions::min_isn, 1, kHighestIsn},
    {"maxisn", &FileOptions::max_isn, 0, kHighestIsn + 1},
};
constexpr NumberParameter<uint8_t> kSmallParameters[] = {
    {"datapfac", &FileOptions::data_padding, 0, 95},
    {"syfmax", &FileOptions::system_values, 1, 20},
    {"access_level", &FileOptions::access_level, 0, 15},
    {"update_level", &FileOptions::update_level, 0, 15},
};

// Each is switched on by its keyword and off by "no" and its keyword.
struct Switch {
  std::string_view keyword;
  bool FileOptions::*member;
};

constexpr Switch kSwitches[] = {
    {"pgm_refresh", &FileOptions::program_refresh},
    {"userisn", &FileOptions::user_isn},
    {"mupex", &FileOptions::extended_counts},
    {"spanned", &FileOptions::spanned},
};
constexpr Switch kReuseSwitches[] = {
    {"isn", &FileOptions::reuse_isn},
    {"ds", &FileOptions::reuse_space},
};

constexpr std::string_view kWithoutEffect =
    "dbid dssize nisize uisize acsize assopfac lobfile acblocksize dsblocksize niblocksize "
    "uiblocksize acrabn dsrabn nirabn uirabn contiguous cipher nocipher adam_parameter "
    "adam_overflow lower_case_field_names nolower_case_field_names formatting noformatting";

std::string Lower(std::string_view word) { return absl::AsciiStrToLower(std::string(word)); }

std::string Unquoted(std::string_view value) {
  if (value.size() < 2 || value.front() != '\'' || value.back() != '\'') return std::string(value);
  return absl::StrReplaceAll(std::string(value.substr(1, value.size() - 2)), {{"''", "'"}});
}

template <size_t N>
bool SetSwitch(const Switch (&switches)[N], std::string_view word, FileOptions& options) {
  const bool off = word.starts_with("no");
  const Switch* found = std::find_if(switches, switches + N, [&](const Switch& candidate) {
    return candidate.keyword == word.substr(off ? 2 : 0);
  });
  if (found != switches + N) options.*found->member = !off;
  return found != switches + N;
}

absl::Status ReadReuse(std::string_view value, FileOptions& options) {
  const auto list = text::AsApplication(value);
  for (std::string_view word :
       text::Entries(list && list->name.empty() ? list->arguments : value)) {
    if (!SetSwitch(kReuseSwitches, Lower(word), options)) {
      return Unexpected(word, "isn, noisn, ds or nods");
    }
  }
  return absl::OkStatus();
}

template <typename Number>
absl::Status ReadNumber(std::string_view value, uint32_t lowest, uint32_t highest, Number& out) {
  const std::optional<uint32_t> number = text::AsNumber(value, highest);
  if (!number || *number < lowest) {
    return Unexpected(value, std::to_string(lowest) + " to " + std::to_string(highest));
  }
  out = static_cast<Number>(*number);
  return absl::OkStatus();
}

absl::Status ReadWords(const std::string& keyword, std::string_view value, FduParameters& out) {
  const std::string words = Unquoted(value);
  if (keyword == "cipher") {
    if (words.empty() || words.size() > kMaxCipherCode) {
      return absl::InvalidArgumentError("a cipher code has 1 to 8 characters");
    }
    out.cipher_code = words;
  } else if (keyword == "name") {
    if (words.size() > kMaxFileName) return Unexpected(value, "at most 64 characters");
    out.options.name = words;
  } else if (text::Upper(words) != "ISN") {
    if (words.size() != 2) return Unexpected(value, "a field's name or ISN");
    out.options.adam_key = FieldName(words);
  }
  return absl::OkStatus();
}

absl::Status ReadParameter(const std::string& keyword, std::optional<std::string_view> given,
                           FduParameters& out) {
  const std::string_view value = given.value_or("");
  for (const auto& p : kIsnParameters) {
    if (p.keyword == keyword) return ReadNumber(value, p.lowest, p.highest, out.options.*p.member);
  }
  for (const auto& p : kSmallParameters) {
    if (p.keyword == keyword) return ReadNumber(value, p.lowest, p.highest, out.options.*p.member);
  }
  if (keyword == "file") return ReadNumber(value, 1, UINT16_MAX, out.file);
  if (keyword == "reuse") return ReadReuse(value, out.options);
  if (keyword == "name" || keyword == "adam_key" || (keyword == "cipher" && given)) {
    return ReadWords(keyword, value, out);
  }
  if (SetSwitch(kSwitches, keyword, out.options)) {
    return given ? Unexpected(value, "no value; to switch it off, write no before the keyword")
                 : absl::OkStatus();
  }
  if (keyword == "nobt") {
    return absl::UnimplementedError("files whose changes are never backed out are not supported");
  }
  const std::vector<std::string_view> known = text::Words(kWithoutEffect);
  if (std::find(known.begin(), known.end(), keyword) != known.end()) return absl::OkStatus();
  return absl::InvalidArgumentError(
      "unknown; expected name, file, minisn, maxisn, reuse, datapfac, syfmax, pgm_refresh, "
      "userisn, mupex, spanned, adam_key, access_level, update_level, cipher, or a size such as "
      "dssize");
}

// A mistyped line may hold a cipher code, so a message shows no more than its leading word.
absl::Status ReadEntry(std::string_view entry, bool may_be_secret, FduParameters& out) {
  const auto end = std::find_if_not(entry.begin(), entry.end(),
                                    [](char c) { return absl::ascii_isalpha(c) || c == '_'; });
  const std::string keyword = Lower({entry.begin(), end});
  const std::string_view rest = text::Trim({end, entry.end()});
  absl::Status status = absl::InvalidArgumentError("expected keyword = value");
  if (rest.empty()) status = ReadParameter(keyword, std::nullopt, out);
  if (rest.starts_with('=')) status = ReadParameter(keyword, text::Trim(rest.substr(1)), out);
  if (status.ok() || may_be_secret || keyword.empty()) return status;
  const std::string shown = keyword.starts_with("cipher") ? "cipher" : keyword;
  return {status.code(), "parameter " + text::Quoted(shown) + ": " + std::string(status.message())};
}

}  // namespace

absl::StatusOr<FduParameters> ParseFdu(std::string_view source, const FileOptions& defaults) {
  FduParameters parameters;
  parameters.options = defaults;
  bool after_cipher = false;
  for (const text::Line& line : text::Lines(source)) {
    const std::string_view content = line.text.substr(0, text::FindOutside(line.text, ';'));
    for (std::string_view entry : text::Entries(content)) {
      if (entry.empty()) continue;
      RETURN_IF_FAILED(text::AtLine(line.number, ReadEntry(entry, after_cipher, parameters)));
      after_cipher = Lower(entry).starts_with("cipher");
    }
  }
  return parameters;
}

}  // namespace adamini::fdt
