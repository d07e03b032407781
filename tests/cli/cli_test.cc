// The program's command line, `adamini strict`, and what the library prints in a program.
#include <csignal>
#include <string>
#include <vector>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace adamini::testing {
namespace {

void Check(const ProgramResult& result, int status, const std::string& words) {
  INFO(result.output << "expected: " << words);
  CHECK(result.status == status);
  CHECK((words.empty() ? result.output.empty() : result.output.find(words) != std::string::npos));
}

// Runs a shell script under `adamini strict`, with `job` as the subject on the fixture `dir`.
ProgramResult RunStrict(const TempDir& dir, const std::string& script) {
  return RunAdamini({"strict", "sh", "-c",
                     R"(export ADAMINI_DB="$1"; job() { "$0" "$@"; }; )" + script, ADAMINI_SUBJECT,
                     dir.path()});
}

TEST_CASE("subcommands may be in capitals, and unknown ones get a suggestion") {
  Check(RunAdamini({"ADAREP", "--help"}), 0, "Example:");
  Check(RunAdamini({"help", "Export"}), 0, "adamini export db");
  Check(RunAdamini({"exprot", "db"}), 2, "did you mean export?");
  Check(RunAdamini({"ADALOAD"}), 2, "did you mean adalod?");
  Check(RunAdamini({"frobnicate"}), 2, "expected one of ");
  Check(RunAdamini({}), 2, "name a subcommand");
}

TEST_CASE("strict fails a program that has a finding and ends with 0") {
  const auto [script, words] = GENERATE(table<std::string, std::string>({
      {"job add", "left a transaction open"},
      {"job add _exit", "left a transaction open"},
      {"job add detach", "left a transaction open"},
      {"job add; job commit", "left a transaction open"},
      {"job commit fork add _exit", "left a transaction open"},
      {"ADAMINI_PARAMS=STRICT=OFF,WARNINGS=OFF job add", "left a transaction open"},
      {"ADAMINI_FAULTS=response=9,command=L4 job commit _exit",
       "response=9,command=L4 never fired"},
      {"job add commit change-format reset", "SAME"},
  }));
  const TempDir dir;
  dir.Write("1.fdt", "1,AA,4,A");
  INFO(script);
  Check(RunStrict(dir, "{ " + script + "; } 2>/dev/null"), 1, words);
}

TEST_CASE("strict passes a program without findings, and prints nothing") {
  const std::string script = GENERATE(
      "job add commit", "job add commit _exit", "job add reset", "job add fork-idle commit",
      "ADAMINI_FAULTS=response=9,command=ET job add fork-idle commit");
  const TempDir dir;
  dir.Write("1.fdt", "1,AA,4,A");
  INFO(script);
  Check(RunStrict(dir, script), 0, "");
}

TEST_CASE("strict passes on arguments, status and signals") {
  Check(RunAdamini({"strict", "printf", "<%s>", "--help", "[a,b]", "", "--"}), 0,
        "<--help><[a,b]><><-->");
  Check(RunAdamini({"strict", "--", "true"}), 0, "nothing was checked");
  Check(RunAdamini({"strict", "/no/such/program"}), 127, "cannot run");
  Check(RunAdamini({"strict"}), 2, "PROGRAM");
  const TempDir dir;
  dir.Write("1.fdt", "1,AA,4,A");
  Check(RunStrict(dir, "job add; exit 7"), 7, "left a transaction open");
  Check(RunStrict(dir, "job commit; kill -KILL $$"), 128 + SIGKILL, "");
  Check(RunStrict(dir, "job commit; kill -TERM $PPID; exec sleep 60"), 128 + SIGTERM, "");
}

TEST_CASE("at exit an open transaction is a warning, or under STRICT a failure with its cure") {
  const TempDir dir;
  dir.Write("1.fdt", "1,AA,4,A");
  const std::string plain = "unset ADAMINI_STRICT_REPORT; ";
  Check(RunStrict(dir, plain + "job add"), 0, "adamini: warning: ");
  Check(RunStrict(dir, plain + "ADAMINI_PARAMS=STRICT job add"), 0,
        "adamini: failure under STRICT, which `adamini strict PROGRAM`");
}

TEST_CASE("a program is told once what its fixture leaves in doubt, until that is settled") {
  const TempDir dir;
  dir.Write("1.nsd",
            "DB: 000 FILE: 001  - PEOPLE\n"
            "  1 AA NAME                              A    4\n"
            "  1 S1 INITIAL                           A    1    S\n");
  dir.Write("1.csv", "NAME\nZo\xEB\n");
  const std::string script = "job commit detach commit";
  const ProgramResult result = RunStrict(dir, script);
  Check(result, 0, "1.nsd is loaded without descriptor S1; ");
  Check(result, 0, "1.csv is read as Windows-1252");
  CHECK(result.output.find('\n') == result.output.size() - 1);
  Check(RunStrict(dir, "ADAMINI_PARAMS=WARNINGS=OFF " + script), 0, "");
  dir.Write("1.csv", "NAME\nZoë\n");
  dir.Write("1.fdt", GENERATE("", "S1=AA(1,1)"));
  Check(RunStrict(dir, script), 0, "");
}

}  // namespace
}  // namespace adamini::testing
