#include "tools/shell/shell.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "api/script/step_parser.h"
#include "fdt/notation/fdt_text.h"
#include "tools/explain/explain.h"
#include "tools/shell/file_views.h"
#include "tools/shell/queue_views.h"
#include "tools/shell/table.h"

namespace adamini::tools {
namespace {

using Text = absl::StatusOr<std::string>;

// The arguments of a view: FILE, DESCRIPTOR, and the other numbers, which are 0 if left out.
struct Request {
  const nucleus::SharedState& shared;
  const nucleus::LoadedFile* file = nullptr;
  std::string_view descriptor;
  uint32_t numbers[2] = {};
};

struct CommandInfo {
  std::string_view name;
  std::string_view parameters;
  std::string_view help;
  Text (*view)(const Request&) = nullptr;  // null if it is none
  bool shows_data = false;
};

constexpr CommandInfo kCommands[] = {
    {"files", "", "the loaded files",
     [](const Request& r) -> Text { return ShowFiles(r.shared.files); }},
    {"fdt", "FILE", "its field definitions",
     [](const Request& r) -> Text { return fdt::PrintFdt(r.file->schema->fdt()); }},
    {"record", "FILE ISN", "all fields of a record",
     [](const Request& r) { return ShowFields(*r.file, r.numbers[0]); }, true},
    {"index", "FILE DESCRIPTOR [FIRST]", "an inverted list, from its FIRST value on",
     [](const Request& r) { return ShowInvertedList(*r.file, r.descriptor, r.numbers[0]); }, true},
    {"block", "FILE RABN [ISN]", "a data block or one of its records, byte by byte",
     [](const Request& r) { return ShowBlock(*r.file, r.numbers[0], r.numbers[1]); }, true},
    {"users", "", "the user queue", [](const Request& r) -> Text { return ShowUsers(r.shared); }},
    {"holds", "", "the hold queue", [](const Request& r) -> Text { return ShowHolds(r.shared); }},
    {"cids", "", "each user's command IDs",
     [](const Request& r) -> Text { return ShowCommandIds(r.shared); }},
    {"checkpoints", "", "the checkpoint file",
     [](const Request& r) -> Text { return ShowCheckpoints(r.shared); }},
    {"user", "[NAME]", "make the next calls as this user"},
    {"explain", "[RESPONSE]", "what a response such as 145 or 9/3 means"},
    {"help", "", "this text"},
    {"quit", "", "leave; open transactions are backed out"},
};

constexpr std::string_view kStatements =
    "A1 BT C1 C3 C5 CL E1 ET HI L1 L2 L3 L4 L5 L6 L9 LF MC N1 N2 OP RC RE RI S1 S2 S4 S5 S8 S9 "
    "again call clock id resume";

const CommandInfo* FindCommand(std::string_view name) {
  const CommandInfo* found = std::ranges::find(kCommands, name, &CommandInfo::name);
  return found == std::end(kCommands) ? nullptr : found;
}

std::string Usage(const CommandInfo& command) {
  return absl::StrFormat("%s%s%s", command.name, command.parameters.empty() ? "" : " ",
                         command.parameters);
}

std::string Help() {
  std::vector<Row> rows = {
      {"L1 file=11 isn=1 fb=AA,AE.", "a call, as in a call script; Tab completes its fields"},
      {"bob: L4 file=11 isn=1 op1=R fb=AA.", "a call by another user"},
      {"again", "the last call, with the control block that it returned"}};
  for (const CommandInfo& command : kCommands)
    rows.push_back({Usage(command), std::string(command.help)});
  return Tabulate(rows);
}

absl::Status CheckCount(const CommandInfo& command, size_t given) {
  const size_t most = script::SplitWords(command.parameters).size();
  const size_t least = most - std::ranges::count(command.parameters, '[');
  if (least <= given && given <= most) return {};
  return absl::InvalidArgumentError("usage: " + Usage(command));
}

Text RunView(const CommandInfo& command, std::span<const std::string_view> arguments,
             nucleus::Administration& administration) {
  Request request{administration.shared()};
  const std::vector<std::string_view> parameters = script::SplitWords(command.parameters);
  uint32_t* next = request.numbers;
  for (size_t i = 0; i < arguments.size(); ++i) {
    uint32_t number = 0;
    if (parameters[i] == "DESCRIPTOR") {
      request.descriptor = arguments[i];
    } else if (!absl::SimpleAtoi(std::string(arguments[i]), &number)) {
      return absl::InvalidArgumentError(absl::StrFormat(
          "%s is no number; usage: %s", script::Cite(arguments[i]), Usage(command)));
    } else if (parameters[i] != "FILE") {
      *next++ = number;
    } else if (request.file = administration.files().Find(number); request.file == nullptr) {
      return absl::NotFoundError(
          absl::StrFormat("there is no file %d; 'files' lists them", number));
    }
  }
  if (command.shows_data && (request.file->schema->lock.has_value() ||
                             request.file->schema->options().access_level > 0)) {
    return absl::PermissionDeniedError(
        "the file is protected; read it by a call, with add3=PASSWORD or add4=CIPHER");
  }
  return command.view(request);
}

}  // namespace

absl::Status Shell::Execute(std::string_view line, std::string& out) {
  const std::vector<std::string_view> words = script::SplitWords(line);
  if (words.empty()) return {};
  if (FindCommand(words[0]) != nullptr) {
    const Text text = Command(words);
    out += text.value_or("");
    return text.status();
  }
  absl::StatusOr<script::Step> step = script::ParseStep(line);
  if (!step.ok()) {
    return absl::InvalidArgumentError(std::string(step.status().message()) + "; try 'help'");
  }
  if (step->user.empty()) step->user = user_;
  return calls_.Perform(*step, out);
}

Text Shell::Command(const std::vector<std::string_view>& words) {
  const CommandInfo& command = *FindCommand(words[0]);
  const auto arguments = std::span(words).subspan(1);
  RETURN_IF_FAILED(CheckCount(command, arguments.size()));
  if (command.view != nullptr) {
    return database_.Look([&](nucleus::Administration& administration) {
      return RunView(command, arguments, administration);
    });
  }
  const std::string argument(arguments.empty() ? "" : arguments[0]);
  if (command.name == "explain") return Explain(argument);
  if (command.name == "help") return Help();
  if (command.name == "quit") {
    done_ = true;
    return "";
  }
  // The script syntax decides what a user may be called.
  if (!argument.empty()) RETURN_IF_FAILED(script::ParseStep(argument + ": ET").status());
  user_ = argument;
  return "";
}

std::vector<std::string> Shell::Complete(std::string_view before, std::string_view start) {
  const std::vector<std::string_view> words = script::SplitWords(before);
  std::vector<std::string> found;
  const auto offer = [&](std::string_view word, const char* ending) {
    if (word.starts_with(start)) found.push_back(std::string(word) + ending);
  };
  if (words.empty()) {
    for (const CommandInfo& command : kCommands) offer(command.name, "");
  }
  if (words.empty() || (words.size() == 1 && words[0].ends_with(':'))) {
    for (const std::string_view statement : script::SplitWords(kStatements)) offer(statement, "");
  } else if (FindCommand(words[0]) == nullptr) {
    const bool expecting = std::ranges::count(words, "->") > 0;
    const int use = expecting ? script::FieldInfo::kOut : script::FieldInfo::kIn;
    for (const script::FieldInfo& field : script::AllFields()) {
      if ((field.use & use) != 0) offer(field.name, "=");
    }
  }
  return found;
}

}  // namespace adamini::tools
