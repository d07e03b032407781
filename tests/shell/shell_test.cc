#include "tools/shell/shell.h"

#include <fcntl.h>
#include <pty.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <map>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tools/explain/explain.h"

namespace adamini::tools {
namespace {

using testing::TempDir;
using Words = std::vector<std::string>;

struct Fixture {
  Fixture() {
    folder.Write("1.fdt",
                 "1,AA,4,A,DE ; CODE\n1,AB,2,P,DE\n1,AC,3,A,NU\n1,AD,3,A,NU\n1,AM,2,A,MU\n"
                 "1,AP,PE\n2,AQ,1,B,DE\n");
    folder.Write("1.jsonl",
                 R"({"AA": "OAK", "AB": -12, "AM": ["x", "yz"], "AP": [{"AQ": 7}, {"AQ": 9}]})"
                 "\n"
                 R"({"AA": "ELM", "AB": 5, "AC": "\u001b[2"})"
                 "\n"
                 R"({"AA": "OAK", "AB": 5})");
  }
  TempDir folder;
};

std::string Type(Shell& shell, std::string_view line) {
  std::string out;
  const absl::Status status = shell.Execute(line, out);
  return status.ok() ? out : out + "error: " + std::string(status.message());
}

bool Has(const std::string& text, std::string_view part) {
  UNSCOPED_INFO(text);
  return text.find(part) != std::string::npos;
}

std::map<std::string, std::string> Contents(const std::string& directory) {
  std::map<std::string, std::string> contents;
  for (const auto& entry : std::filesystem::directory_iterator(directory)) {
    contents[entry.path()] = testing::ReadFile(entry.path());
  }
  return contents;
}

TEST_CASE_METHOD(Fixture, "a read shows the fields that its format buffer names") {
  Shell shell(folder.path(), 1);
  const std::string out = Type(shell, "L1 file=1 isn=1 fb=AA,AM1-N,AQ1-N.");
  CHECK(out.starts_with("-> rsp=0 isn=1 rb="));
  CHECK(Has(out,
            "ISN 1, in block 1:\n  AA   CODE  \"OAK\"\n  AM         [\"x\", \"yz\"]\n"
            "  AQ1        7\n  AQ2        9\n"));
  const std::string batch = Type(shell, "L2 file=1 cid=A op1=M fb=AB. mbl=100");
  CHECK(Has(batch, "AB    -12\nISN 2, in block 1:\n  AB    5\nISN 3"));
  CHECK(Has(Type(shell, "L1 file=1 isn=1 fb=ZZ."), "-> rsp=41 sub=4 field="));
}

TEST_CASE_METHOD(Fixture, "stored control characters never reach the terminal") {
  Shell shell(folder.path(), 1);
  for (const char* line : {"L1 file=1 isn=2 fb=AC.", "record 1 2", "block 1 1"}) {
    CHECK_FALSE(Has(Type(shell, line), "\x1b"));
    CHECK(Has(Type(shell, line), "\\x1b[2"));
  }
}

TEST_CASE_METHOD(Fixture, "a user who waits is shown, and resumes", "[threads]") {
  Shell shell(folder.path(), 1);
  Type(shell, "user ann");
  CHECK(shell.Prompt() == "ann> ");
  Type(shell, "OP add1=ANN rb=UPD=1.");
  Type(shell, "A1 file=1 isn=2 op1=H fb=AA. rb=PINE");
  CHECK(Has(Type(shell, "bob: L4 file=1 isn=2 fb=AA."), "waits"));
  CHECK(Has(Type(shell, "bob: ET"), "error: this user waits"));
  CHECK(Type(shell, "holds") ==
        "FILE  ISN  USER  MODE       STATE\n"
        "1     2    ann   exclusive  held by A1, updated\n"
        "1     2    bob   exclusive  waits\n");
  CHECK(Type(shell, "users") ==
        "USER  ETID  TYPE  FILES  HOLDS  UPDATES  WAITS FOR\n"
        "ann   ANN   ET    UPD=1  1      open\n"
        "bob         ET    UPD=1  0      none     file 1 ISN 2\n");
  const std::string out = Type(shell, "ET");
  CHECK(Has(out, "bob: resumed -> rsp=0 isn=2"));
  CHECK(Has(out, "\"PINE\""));
  CHECK(Has(Type(shell, "L4 file=1 isn=2 fb=AA."), "waits"));
  CHECK(shell.Close().ok());
}

TEST_CASE_METHOD(Fixture, "views show command IDs, inverted lists and blocks") {
  Shell shell(folder.path(), 1);
  Type(shell, "L3 file=1 cid=READ add1=AA fb=AA.");
  Type(shell, "S1 file=1 cid=FIND op1=H sb=AA,3. vb=OAK ibl=4");
  const std::string ids = Type(shell, "cids");
  CHECK(Has(ids, "'READ'  1     logical read    by AA"));
  CHECK(Has(ids, "'FIND'  1     saved ISN list  1 of 2 delivered"));
  CHECK(Type(shell, "index 1 AB") == "VALUE  COUNT  ISNS\n-12    1      1\n5      2      2 3\n");
  CHECK(Type(shell, "index 1 AQ 2") == "VALUE  COUNT  ISNS\n9      1      1(2)\n");
  const std::string block = Type(shell, "block 1 1 1");
  CHECK(Has(block,
            "    32  04                       AA length: 3\n"
            "    33  4F 41 4B                 AA = \"OAK\"\n"
            "    36  03                       AB length: 2\n"
            "    37  01 2D                    AB = -12\n"
            "    39  C2                       empty fields from AC on: 2\n"
            "    40  02                       AM values: 2\n"));
  CHECK_FALSE(Has(block, "ELM"));
}

TEST_CASE_METHOD(Fixture, "looking changes no byte of a directory, and calls are durable") {
  const TempDir parent;
  const std::string directory = parent / "db";
  REQUIRE(testing::RunAdamini({"create", directory, "--from", folder.path()}).status == 0);
  const auto before = Contents(directory);
  {
    Shell shell(directory, 1);
    for (const char* view : {"files", "fdt 1", "record 1 1", "index 1 AA", "block 1 1", "users",
                             "holds", "cids", "checkpoints"}) {
      CHECK_FALSE(Has(Type(shell, view), "error"));
    }
    CHECK((Contents(directory) == before));
    Type(shell, "E1 file=1 isn=1");
    Type(shell, "ET");
    Type(shell, "E1 file=1 isn=2");
  }
  Shell shell(directory, 1);
  CHECK(Type(shell, "index 1 AA") == "VALUE  COUNT  ISNS\n\"ELM\"  1      2\n\"OAK\"  1      3\n");
}

TEST_CASE_METHOD(Fixture, "a wrong line says what is wrong") {
  Shell shell(folder.path(), 1);
  CHECK(Type(shell, "fdt") == "error: usage: fdt FILE");
  CHECK(Has(Type(shell, "fdt 70000"), "there is no file 70000"));
  CHECK(Has(Type(shell, "record 1 -1"), "is no number"));
  CHECK(Has(Type(shell, "record 1 4294967295"), "no record with ISN"));
  CHECK(Has(Type(shell, "index 1 AC"), "no descriptor"));
  CHECK(Has(Type(shell, "block 1 2"), "there is no block 2"));
  CHECK(Has(Type(shell, "select *"), "try 'help'"));
  CHECK(Has(Type(shell, "L1 file=1 isn=9 -> rsp=0"), "error: "));
  CHECK_FALSE(Has(Type(shell, "L1 file=1 isn=9 fb=. -> rsp=113"), "error: "));
}

TEST_CASE_METHOD(Fixture, "piped input stops at a response that it does not expect") {
  const TempDir work;
  const std::string directory = work / "db";
  REQUIRE(testing::RunAdamini({"create", directory, "--from", folder.path()}).status == 0);
  const auto pipe = [&](const std::string& lines) {
    const std::string input = work.Write("input", lines), program = testing::ProgramPath();
    const std::string output = work / "output";
    const pid_t child = fork();
    if (child == 0) {
      alarm(120);
      dup2(open(input.c_str(), O_RDONLY), STDIN_FILENO);
      dup2(open(output.c_str(), O_WRONLY | O_CREAT | O_TRUNC, S_IRWXU), STDOUT_FILENO);
      dup2(STDOUT_FILENO, STDERR_FILENO);
      execl(program.c_str(), "adamini", "shell", directory.c_str(), nullptr);
      _exit(127);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return testing::ReadFile(output) + "status " + std::to_string(WEXITSTATUS(status));
  };
  const std::string failed = pipe("\xEF\xBB\xBF# two\r\nE1 file=1 isn=1\rE1 file=1 isn=9\r\nET\n");
  CHECK(Has(failed, "line 3: rsp: expected 0, actual 113"));
  CHECK(failed.ends_with("status 1"));
  CHECK(Has(pipe("L1 file=1 isn=9 fb=AA. -> rsp=113\nL1 file=1 isn=1 fb=AA."), "status 0"));
  CHECK(Has(pipe(std::string("\xFF\xFE#\0", 4)), "the input is UTF-16"));

  const std::string race = "ann: HI file=1 isn=9\nbob: E1 file=1 isn=9\nann: ET\n";
  CHECK(Has(pipe(race + "bob: ET\n"), "line 4: rsp: expected 0, actual 113"));
  CHECK(Has(pipe(race + "bob: resume -> rsp=113\nbob: ET\n"), "status 0"));
}

TEST_CASE_METHOD(Fixture, "on a terminal, Tab completes and the up arrow recalls") {
  const std::string program = testing::ProgramPath();
  int terminal = -1;
  const pid_t child = forkpty(&terminal, nullptr, nullptr, nullptr);
  REQUIRE(child >= 0);
  if (child == 0) {
    alarm(120);
    setenv("TERM", "xterm", 1);
    execl(program.c_str(), "adamini", "shell", folder.path().c_str(), nullptr);
    _exit(127);
  }
  const auto shows = [&](std::string_view keys, std::string_view wanted) {
    std::string seen;
    if (write(terminal, keys.data(), keys.size()) != std::ssize(keys)) return false;
    for (char byte = 0; !seen.ends_with(wanted); seen += byte) {
      if (read(terminal, &byte, 1) != 1) return false;
    }
    return true;
  };
  REQUIRE(shows("", "adamini> "));
  for (const char* keys : {"L1 fil\t1 isn=2 fb=AA.\n", "\x1b[A\n"}) {
    REQUIRE(shows(keys, "CODE  \"ELM\""));
    REQUIRE(shows("", "adamini> "));
  }
  CHECK(shows("qu\t\n", "\n"));
  int status = -1;
  waitpid(child, &status, 0);
  close(terminal);
  CHECK(status == 0);
}

TEST_CASE_METHOD(Fixture, "views do not show the values of a protected file") {
  folder.Write("1.fdu", "ACCESS_LEVEL=3");
  Shell shell(folder.path(), 1);
  for (const char* line : {"record 1 1", "index 1 AA", "block 1 1"}) {
    CHECK(Has(Type(shell, line), "error: the file is protected"));
  }
  CHECK_FALSE(Has(Type(shell, "L1 file=1 isn=1 fb=AA."), "OAK"));
}

TEST_CASE("completion offers commands, then the fields of a call") {
  CHECK(Shell::Complete("", "c") == Words{"cids", "checkpoints", "call", "clock"});
  CHECK(Shell::Complete("bob: ", "N") == Words{"N1", "N2"});
  CHECK(Shell::Complete("L1 ", "r") == Words{"rb=", "rbl="});
  CHECK(Shell::Complete("L1 file=1 -> ", "r") == Words{"rsp=", "rb="});
  CHECK(Shell::Complete("fdt ", "").empty());
}

TEST_CASE("explain finds responses and subcodes") {
  CHECK(Has(*Explain("145"), "9  waiting would be a deadlock"));
  CHECK(Has(*Explain("9/2"), "Subcode 2: the transaction time limit"));
  CHECK(Has(*Explain("60/5"), "the period is missing"));
  CHECK(Has(*Explain("41/15"), "L, * or D"));
  CHECK(Has(*Explain("9/999"), "no further meaning"));
  CHECK(absl::IsNotFound(Explain("999").status()));
  for (const char* bad : {"x", "9/", "/3", "-1", "9/3/1", "99999999999"}) {
    CHECK(absl::IsInvalidArgument(Explain(bad).status()));
  }
}

}  // namespace
}  // namespace adamini::tools
