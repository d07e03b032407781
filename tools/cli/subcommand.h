// How a subcommand of the `adamini` program describes itself. Only main.cc sees the parser.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace adamini::tools {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitFailure = 1;
inline constexpr int kExitUsage = 2;

struct Option {
  enum class Kind {
    kFlag,
    kValue,
    kValues,
    kCommandLine,  // a subcommand's only option: all its arguments, as they were given
  };

  std::string name;  // "--file", or "LOCATION" for a positional argument
  std::string help;
  Kind kind = Kind::kValue;
  bool required = false;
};

// What the command line gave, by option name.
class Arguments {
 public:
  void Set(const std::string& name, std::vector<std::string> values);

  bool Has(std::string_view name) const { return values_.contains(name); }
  std::string Value(std::string_view name, std::string_view otherwise = "") const;
  std::vector<std::string> Values(std::string_view name) const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

struct Subcommand {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  int (*run)(const Arguments& arguments) = nullptr;  // returns the exit status
  std::string group = "Subcommands";                 // its heading in `adamini --help`
};

// A constant of this type, at namespace scope, adds a subcommand to the program.
struct Registration {
  explicit Registration(Subcommand subcommand);
};

const std::map<std::string, Subcommand>& Subcommands();

// Prints "adamini: <message>" on standard error and returns `status`.
int Fail(std::string_view message, int status = kExitFailure);

}  // namespace adamini::tools
