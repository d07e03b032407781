#include "api/control/fault_rule.h"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "api/records/text_input.h"
#include "nucleus/commands/dispatch.h"
#include "nucleus/users/sessions.h"

namespace adamini::api {
namespace {

struct NumberSetting {
  std::string_view name;
  uint32_t FaultRule::*value;
  uint32_t lowest;
  uint32_t highest;
};

constexpr NumberSetting kNumbers[] = {
    {"response", &FaultRule::response, 1, UINT16_MAX},
    {"subcode", &FaultRule::subcode, 0, UINT16_MAX},
    {"dbid", &FaultRule::dbid, 1, UINT16_MAX},
    {"file", &FaultRule::file, 1, UINT16_MAX},
    {"isn", &FaultRule::isn, 1, UINT32_MAX},
    {"nth", &FaultRule::nth, 1, UINT32_MAX},
    {"times", &FaultRule::times, 1, UINT32_MAX},
};

bool NamesFile(nucleus::CommandCode code) {
  const nucleus::Command* command = nucleus::FindCommand(code);
  return command != nullptr && command->has(nucleus::Command::kNamesFile);
}

// The commands that are given the ISN they work on, and those that may have to find it.
constexpr std::string_view kNameRecord[] = {"A1", "A4", "E1", "E4", "HI", "N2", "RI"};
constexpr std::string_view kReachRecord[] = {"L1", "L2", "L3", "L4", "L5", "L6",
                                             "S1", "S2", "S4", "S8", "S9"};

bool IsAmong(std::span<const std::string_view> codes, nucleus::CommandCode code) {
  return std::ranges::count(codes, std::string_view(code.data(), code.size())) != 0;
}

absl::Status Set(FaultRule& rule, const std::string& name, const std::string& value) {
  if (name == "command") {
    const absl::StatusOr<nucleus::CommandCode> code = ParseCommandCode(value);
    rule.command = code.value_or(rule.command);
    return code.status();
  }
  if (name == "times" && value == "all") {
    rule.times = FaultRule::kAlways;
    return absl::OkStatus();
  }
  const NumberSetting* setting = std::ranges::find(kNumbers, name, &NumberSetting::name);
  if (setting == std::end(kNumbers)) {
    return absl::InvalidArgumentError(
        absl::StrCat("found ", Quoted(name),
                     "; expected response, subcode, command, dbid, file, isn, nth or times"));
  }
  uint32_t& number = rule.*setting->value;
  if (absl::SimpleAtoi(value, &number) && number >= setting->lowest && number <= setting->highest) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(name, " is ", Quoted(value),
                                                 "; expected a number from ", setting->lowest,
                                                 " to ", setting->highest));
}

absl::Status Fill(FaultRule& rule) {
  std::set<std::string> seen;
  const std::string lower = absl::AsciiStrToLower(rule.text);
  for (const absl::string_view setting : absl::StrSplit(lower, ',', absl::SkipWhitespace())) {
    const std::pair<std::string, std::string> parts =
        absl::StrSplit(setting, absl::MaxSplits('=', 1));
    const std::string name(Trimmed(parts.first));
    RETURN_IF_FAILED(Set(rule, name, std::string(Trimmed(parts.second))));
    if (!seen.insert(name).second) return absl::InvalidArgumentError(name + " is given twice");
  }
  if (rule.response == 0)
    return absl::InvalidArgumentError("it needs a response, as in response=9");
  if (!seen.contains("command")) return absl::OkStatus();
  if (rule.file != 0 && !NamesFile(rule.command)) {
    return absl::InvalidArgumentError("it could never fire: the command is given no file");
  }
  if (rule.isn != 0 && !IsAmong(kNameRecord, rule.command) &&
      !IsAmong(kReachRecord, rule.command)) {
    return absl::InvalidArgumentError(
        "it could never fire: the command neither is given an ISN nor comes to a stored record");
  }
  return absl::OkStatus();
}

}  // namespace

bool FaultRule::Matches(const nucleus::Call& call, nucleus::Isn reached) const {
  const bool record_fits = reached != 0
                               ? isn == reached && IsAmong(kReachRecord, call.code)
                               : isn == 0 || (isn == call.isn && IsAmong(kNameRecord, call.code));
  return record_fits && (command[0] == 0 || command == call.code) &&
         (dbid == 0 || dbid == call.database_id) &&
         (file == 0 || (file == call.file && NamesFile(call.code)));
}

fdt::Response FaultRule::Inject(const nucleus::Call& call) const {
  fdt::Response injected{static_cast<fdt::Rsp>(response), static_cast<uint16_t>(subcode)};
  if (injected.code == fdt::Rsp::kBackedOut && subcode == 0)
    injected = nucleus::kTransactionTimedOut;
  return call.Fail(injected, "injected by the fault rule " + text);
}

absl::StatusOr<nucleus::CommandCode> ParseCommandCode(std::string_view text) {
  if (text.size() == 2) {
    const nucleus::CommandCode code{absl::ascii_toupper(text[0]), absl::ascii_toupper(text[1])};
    if (nucleus::FindCommand(code) != nullptr) return code;
  }
  return absl::InvalidArgumentError(Quoted(text) + " is not a command code such as L4");
}

absl::StatusOr<std::vector<FaultRule>> ParseFaultRules(std::string_view text) {
  std::vector<FaultRule> rules;
  const std::vector<std::string> pieces =
      absl::StrSplit(std::string(text), absl::ByAnyChar(";\n"), absl::SkipWhitespace());
  for (const std::string& piece : pieces) {
    FaultRule& rule = rules.emplace_back(FaultRule{std::string(Trimmed(piece))});
    if (const absl::Status status = Fill(rule); !status.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat("fault rule ", Quoted(rule.text), ": ", status.message()));
    }
  }
  return rules;
}

absl::StatusOr<std::vector<FaultRule>> FaultRulesOfEnvironment() {
  const char* text = std::getenv("ADAMINI_FAULTS");
  absl::StatusOr<std::vector<FaultRule>> rules = ParseFaultRules(text != nullptr ? text : "");
  if (!rules.ok()) return InFile("ADAMINI_FAULTS", rules.status());
  return rules;
}

}  // namespace adamini::api
