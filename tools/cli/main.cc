#include <CLI/CLI.hpp>
#include <algorithm>
#include <exception>
#include <numeric>
#include <optional>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "api/records/text_input.h"
#include "tools/cli/subcommand.h"

namespace adamini::tools {
namespace {

void Describe(const Subcommand& subcommand, CLI::App& app) {
  CLI::App* command = app.add_subcommand(subcommand.name, subcommand.summary);
  command->group(subcommand.group)->footer("Example:\n  " + subcommand.example);
  for (const Option& option : subcommand.options) {
    if (option.kind == Option::Kind::kFlag) {
      command->add_flag(option.name)->description(option.help);
      continue;
    }
    CLI::Option* added = command->add_option(option.name)->description(option.help);
    added->required(option.required);
    if (option.kind == Option::Kind::kValue) continue;
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (!option.name.starts_with("-")) added->expected(1, -1)->allow_extra_args();
  }
}

int Run(const CLI::App& command) {
  const Subcommand& subcommand = Subcommands().at(command.get_name());
  Arguments arguments;
  for (const Option& option : subcommand.options) {
    const CLI::Option* given = command.get_option(option.name);
    if (given->count() > 0) arguments.Set(option.name, given->results());
  }
  return subcommand.run(arguments);
}

size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = row[i];
      row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

int RefuseUnknown(const std::string& word) {
  // Utilities differ in their last three letters, so two wrong ones make another utility.
  const size_t slips = word.starts_with("ada") || word.size() < 5 ? 1 : 2;
  std::string all;
  std::string near;
  for (const auto& [name, subcommand] : Subcommands()) {
    absl::StrAppend(&all, all.empty() ? "" : ", ", name);
    if (EditDistance(word, name) > slips) continue;
    absl::StrAppend(&near, near.empty() ? "" : " or ", name);
  }
  return Fail(absl::StrCat("there is no subcommand ", api::Quoted(word), "; ",
                           near.empty() ? "expected one of " + all : "did you mean " + near + "?",
                           "\n`adamini --help` says what each does."),
              kExitUsage);
}

// The parser would take another program's options for ours.
std::optional<Arguments> AsCommandLine(const Subcommand& subcommand,
                                       std::span<const std::string> words) {
  if (words.empty() || subcommand.options.empty() ||
      subcommand.options[0].kind != Option::Kind::kCommandLine) {
    return std::nullopt;
  }
  if (words[0] == "--" && words.size() > 1) {
    words = words.subspan(1);
  } else if (words[0].starts_with('-')) {
    return std::nullopt;
  }
  Arguments arguments;
  arguments.Set(subcommand.options[0].name, {words.begin(), words.end()});
  return arguments;
}

int ParseAndRun(std::vector<std::string> words) {
  CLI::App app("adamini: an Adabas nucleus inside the calling process", "adamini");
  app.set_version_flag("--version", "adamini " ADAMINI_VERSION);
  app.require_subcommand(0, 1);
  for (const auto& [name, subcommand] : Subcommands()) Describe(subcommand, app);
  app.footer("Example:\n  adamini export fixtures --file 11");
  try {
    std::ranges::reverse(words);  // as the parser wants them
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kExitSuccess : kExitUsage;
  }
  if (app.get_subcommands().empty()) return Fail("name a subcommand\n\n" + app.help(), kExitUsage);
  return Run(*app.get_subcommands().front());
}

int Main(std::vector<std::string> words) {
  if (!words.empty() && absl::AsciiStrToLower(words[0]) == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  if (words.empty() || words[0].starts_with('-')) return ParseAndRun(std::move(words));
  absl::AsciiStrToLower(&words[0]);
  const auto found = Subcommands().find(words[0]);
  if (found == Subcommands().end()) return RefuseUnknown(words[0]);
  const std::optional<Arguments> arguments =
      AsCommandLine(found->second, std::span(words).subspan(1));
  return arguments ? found->second.run(*arguments) : ParseAndRun(std::move(words));
}

}  // namespace
}  // namespace adamini::tools

int main(int argc, char** argv) {
  try {
    return adamini::tools::Main({argv + std::min(argc, 1), argv + argc});
  } catch (const std::exception& error) {
    return adamini::tools::Fail(error.what());
  }
}
