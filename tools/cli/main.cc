#include <CLI/CLI.hpp>
#include <exception>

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
    if (option.kind != Option::Kind::kValues) continue;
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

int Main(int argc, char** argv) {
  CLI::App app("adamini: an Adabas nucleus inside the calling process", "adamini");
  app.set_version_flag("--version", "adamini " ADAMINI_VERSION);
  app.require_subcommand(0, 1);
  for (const auto& [name, subcommand] : Subcommands()) Describe(subcommand, app);
  app.footer("Example:\n  adamini export fixtures --file 11");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kExitSuccess : kExitUsage;
  }
  if (app.get_subcommands().empty()) return Fail(app.help(), kExitUsage);
  return Run(*app.get_subcommands().front());
}

}  // namespace
}  // namespace adamini::tools

int main(int argc, char** argv) {
  try {
    return adamini::tools::Main(argc, argv);
  } catch (const std::exception& error) {
    return adamini::tools::Fail(error.what());
  }
}
