#include "tools/utilities/frame/utility.h"

#include "absl/strings/ascii.h"
#include "tools/utilities/frame/statement_builder.h"

namespace adamini::tools {
namespace {

std::string Help(const Utility& utility) {
  std::string help = Text(utility.example, "\n\nFiles:\n  ", DescribeDdNames(utility.name));
  if (!utility.functions.empty()) help += "\n\nFunctions and parameters:";
  for (const FunctionSyntax& function : utility.functions) {
    help += Text("\n  ", function.name, ": ", DescribeKeywords(function));
  }
  return help;
}

}  // namespace

Subcommand SubcommandOf(const Utility& utility, int (*run)(const Arguments&)) {
  Subcommand subcommand{
      .name = absl::AsciiStrToLower(std::string(utility.name)),
      .summary = utility.summary,
      .example = Help(utility),
      .options = {{"CARD", "Control cards; without any they are read from standard input",
                   Option::Kind::kValues},
                  {"--db", "The database's location"},
                  {"--dd", "A sequential file: NAME=PATH[,RECFM=..,LRECL=..,BLKSIZE=..]",
                   Option::Kind::kValues}},
      .run = run,
      .group = "Utilities"};
  if (utility.json_report) {
    subcommand.options.push_back({"--json", "Write the report as JSON", Option::Kind::kFlag});
  }
  return subcommand;
}

}  // namespace adamini::tools
