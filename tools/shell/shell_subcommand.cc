#include <editline/readline.h>
#include <unistd.h>

#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <optional>

#include "tools/cli/subcommand.h"
#include "tools/shell/shell.h"

namespace adamini::tools {
namespace {

constexpr unsigned kDatabaseId = 1;

char** CompleteWord(const char* word, int start, int /*end*/) {
  static std::vector<std::string> left;  // libedit's callback has no argument for it
  left = Shell::Complete({rl_line_buffer, static_cast<size_t>(start)}, word);
  rl_attempted_completion_over = 1;
  rl_completion_append_character = !left.empty() && left[0].ends_with('=') ? '\0' : ' ';
  return rl_completion_matches(word, [](const char*, int) -> char* {
    if (left.empty()) return nullptr;
    char* match = strdup(left.back().c_str());
    left.pop_back();
    return match;
  });
}

// The history is never written to a file: a line may hold a password.
std::optional<std::string> ReadFromTerminal(const std::string& prompt) {
  const std::unique_ptr<char, decltype(&std::free)> line(readline(prompt.c_str()), std::free);
  if (line == nullptr) {
    std::puts("");
    return std::nullopt;
  }
  if (*line != '\0') add_history(line.get());
  return line.get();
}

// A line ends with LF, CR or both. Nothing is read ahead: the writer may be waiting for the answer.
class PipedLines {
 public:
  std::optional<std::string> Next() {
    int byte = std::getchar();
    if (after_return_ && byte == '\n') byte = std::getchar();
    if (byte == EOF) return std::nullopt;
    std::string line;
    for (; byte != EOF && byte != '\n' && byte != '\r'; byte = std::getchar()) {
      line.push_back(static_cast<char>(byte));
    }
    after_return_ = byte == '\r';
    return line.starts_with(kByteOrderMark) ? line.substr(kByteOrderMark.size()) : line;
  }

 private:
  static constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

  bool after_return_ = false;
};

int Run(const Arguments& arguments) {
  Shell shell(arguments.Value("LOCATION"), kDatabaseId);
  if (const absl::Status status = shell.Open(); !status.ok())
    return Fail(std::string(status.message()));
  const bool interactive = isatty(STDIN_FILENO) != 0;
  if (interactive) {
    std::setlocale(LC_CTYPE, "");
    rl_attempted_completion_function = CompleteWord;
    std::puts("Type a call such as 'L1 file=11 isn=1 fb=AA.', or 'help'.");
  } else {
    shell.ExpectSuccess();
  }
  PipedLines piped;
  for (int number = 1; !shell.done(); ++number) {
    const std::optional<std::string> line =
        interactive ? ReadFromTerminal(shell.Prompt()) : piped.Next();
    if (!line) break;
    if (!interactive && (line->starts_with("\xFF\xFE") || line->starts_with("\xFE\xFF"))) {
      return Fail("the input is UTF-16; expected UTF-8");
    }
    std::string out;
    const absl::Status status = shell.Execute(*line, out);
    std::cout << out << std::flush;
    if (status.ok()) continue;
    // What follows a failed line of piped input may be the ET that would commit half the work.
    if (!interactive)
      return Fail("line " + std::to_string(number) + ": " + std::string(status.message()));
    std::cout << "error: " << status.message() << std::endl;
  }
  const absl::Status status = shell.Close();
  return status.ok() ? kExitSuccess : Fail(std::string(status.message()));
}

const Registration kShell({
    .name = "shell",
    .summary = "Type calls, and look at files, queues and blocks",
    .example = "adamini shell fixtures",
    .options = {{.name = "LOCATION", .help = "The database", .required = true}},
    .run = Run,
});

}  // namespace
}  // namespace adamini::tools
