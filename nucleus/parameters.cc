#include "nucleus/parameters.h"

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "fdt/response.h"

namespace adamini::nucleus {
namespace {

// Times this many seconds, and sizes twice this, still fit their types.
constexpr uint64_t kLargestNumber = uint64_t{1} << 40;

struct Setting {
  const char* name;
  std::variant<uint64_t*, bool*, std::optional<bool>*> target;
};

std::vector<Setting> SettingsOf(Parameters& p) {
  return {{"TT", &p.transaction_limit},
          {"TNAA", &p.idle_limit_access},
          {"TNAE", &p.idle_limit_et},
          {"TNAX", &p.idle_limit_exclusive},
          {"NISNHQ", &p.user_holds},
          {"NH", &p.all_holds},
          {"NU", &p.users},
          {"NQCID", &p.command_ids},
          {"INFOBUFFERSIZE", &p.event_log_bytes},
          {"OPEN_REQUIRED", &p.open_required},
          {"OPENRQ", &p.open_required},
          {"TRUNCATION", &p.truncation},
          {"WARNINGS", &p.warnings},
          {"STRICT", &p.strict},
          {"LBP", &p.store.pool_bytes},
          {"LP", &p.store.log_bytes},
          {"MAPSIZE", &p.store.map_bytes},
          {"SYNC", &p.store.sync},
          {"PLOG", &p.store.keep_logs}};
}

std::optional<uint64_t> ParseNumber(std::string text) {
  const size_t unit = text.empty() ? std::string::npos : std::string("KMG").find(text.back());
  const int shift = unit == std::string::npos ? 0 : 10 * static_cast<int>(unit + 1);
  if (shift != 0) text.pop_back();
  uint64_t number = 0;
  if (!absl::SimpleAtoi(text, &number) || number > kLargestNumber >> shift) return std::nullopt;
  return number << shift;
}

absl::Status Refuse(const std::string& name, const std::string& value, const char* expected) {
  return absl::InvalidArgumentError(
      absl::StrCat("parameter ", name, "=", value, ": expected ", expected));
}

absl::Status Assign(const Setting& setting, const std::string& value) {
  if (uint64_t* const* target = std::get_if<uint64_t*>(&setting.target)) {
    const std::optional<uint64_t> number = ParseNumber(value);
    if (!number) return Refuse(setting.name, value, "a whole number up to 1024G");
    **target = *number;
    return absl::OkStatus();
  }
  const bool on = value.empty() || value == "YES" || value == "ON";
  if (!on && value != "NO" && value != "OFF") {
    return Refuse(setting.name, value, "YES, NO, ON or OFF");
  }
  if (bool* const* target = std::get_if<bool*>(&setting.target)) {
    **target = on;
  } else {
    *std::get<std::optional<bool>*>(setting.target) = on;
  }
  return absl::OkStatus();
}

absl::Status ApplyOne(const std::string& name, const std::string& value, Parameters& parameters) {
  if (name == "OPTIONS" && !value.empty()) return ApplyOne(value, "", parameters);
  if (name == "DIALECT") {
    if (value != "MAINFRAME" && value != "LINUX") return Refuse(name, value, "LINUX or MAINFRAME");
    parameters.mainframe = value == "MAINFRAME";
    return absl::OkStatus();
  }
  std::string known = "DIALECT";
  for (const Setting& setting : SettingsOf(parameters)) {
    if (name == setting.name) return Assign(setting, value);
    absl::StrAppend(&known, ", ", setting.name);
  }
  return absl::InvalidArgumentError(
      absl::StrCat("unknown parameter ", name, "; the parameters are ", known));
}

}  // namespace

absl::Status Parameters::Apply(std::string_view text) {
  const std::vector<std::string> items =
      absl::StrSplit(absl::AsciiStrToUpper(std::string(text)), ',', absl::SkipWhitespace());
  for (const std::string& item : items) {
    std::pair<std::string, std::string> pair = absl::StrSplit(item, absl::MaxSplits('=', 1));
    absl::StripAsciiWhitespace(&pair.first);
    absl::StripAsciiWhitespace(&pair.second);
    RETURN_IF_FAILED(ApplyOne(pair.first, pair.second, *this));
  }
  return absl::OkStatus();
}

}  // namespace adamini::nucleus
