#include <cstdlib>
#include <string>
#include <vector>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace adamini::testing {
namespace {

const std::string kFixtures = SourcePath("tests/conformance/fixtures");

std::string LibraryPath(const std::string& name) {
  return ProgramPath().substr(0, ProgramPath().rfind('/')) + "/../lib/lib" + name + ".so";
}

struct Scripts {
  // The output names the script "s".
  ProgramResult Run(const std::string& lines, std::vector<std::string> options) const {
    const std::string path = temp.Write("s", "adamini-script 1\n" + lines);
    options.insert(options.begin(), {"run", path});
    ProgramResult result = RunAdamini(options);
    for (size_t at; (at = result.output.find(path)) != std::string::npos;)
      result.output.replace(at, path.size(), "s");
    return result;
  }
  ProgramResult Run(const std::string& lines) const {
    return Run(lines, {"--db", kFixtures, "--interface", "acbx"});
  }
  ProgramResult RunFaulty(const std::string& lines, std::vector<std::string> options = {}) const {
    options.insert(options.end(), {"--library", LibraryPath("faulty_link"), "--interface", "acbx"});
    return Run(lines, options);
  }

  TempDir temp;
};

bool Says(const ProgramResult& result, const std::string& text) {
  UNSCOPED_INFO(result.output);
  return result.output.find(text) != std::string::npos;
}

TEST_CASE_METHOD(Scripts, "a difference shows expected against actual and ends its case only") {
  const ProgramResult result =
      Run("case wrong\nL1 file=3 isn=1 fb=AA. -> isn=2 rb=R2\nL1\ncase right\nL1 file=3 isn=1 "
          "fb=AA.\n");
  CHECK(result.status == 1);
  CHECK(result.output ==
        "s:3: FAILED (acbx) wrong\n  isn: expected 2, actual 1\n"
        "  rb: differs at offset 1\n    expected R2\n    actual   R1\n"
        "1 passed, 1 failed, 0 skipped\n");
}

TEST_CASE_METHOD(Scripts, "every kind of expectation can fail") {
  const ProgramResult result = Run(R"(
case response
L1 file=3 isn=9 fb=AA.
case too much
L1 file=3 isn=1 fb=AA. -> rb=R
case too little
L1 file=3 isn=1 fb=AA. -> rb=R1 A1:?
case beside a wildcard
L1 file=3 isn=1 fb=AA. -> rb=A1:? "2" ...
case no wait
HI file=3 isn=1 -> waits
case no buffer
RC -> ib=B4:1
case secret
L1 file=3 isn=1 add3=hunter2 fb=AA. -> add3=hunter2
)");
  CHECK(Says(result, "rsp: expected 0, actual 113"));
  CHECK(Says(result, "expected 1 bytes, actual 2"));
  CHECK(Says(result, "expected the call to wait, actual response 0"));
  CHECK(Says(result, "0 passed, 7 failed"));
  CHECK_FALSE(Says(result, "hunter2"));
}

TEST_CASE_METHOD(Scripts, "each case runs through both interfaces on a fresh database") {
  const std::string add = "N1 file=3 fb=AA. rb=R6 -> isn=6\nET\n";
  const std::string script = "case one\n" + add + "case two\nonly acb\n" + add;
  CHECK(Run(script, {"--db", kFixtures}).output == "3 passed, 0 failed, 0 skipped\n");
  CHECK(
      Run(script, {"--db", "5=" + kFixtures, "--library", LibraryPath("adalnkx"), "--case", "one"})
          .output == "2 passed, 0 failed, 0 skipped\n");
  CHECK(Run(script, {"--db", kFixtures, "--case", "three"}).status == 1);
}

TEST_CASE_METHOD(Scripts, "a wait that nobody ends fails its case and the run goes on") {
  const ProgramResult result =
      Run("case stuck\nann: HI file=3 isn=1\nHI file=3 isn=1\ncase next\nHI file=3 isn=1\n",
          {"--db", kFixtures, "--interface", "acb", "--timeout", "2"});
  CHECK(Says(result,
             "s:4: FAILED (acb) stuck\n  the call did not return in time\n1 passed, 1 failed"));
}

TEST_CASE_METHOD(Scripts, "a database directory keeps its data and loses its holds between cases") {
  REQUIRE(RunAdamini({"create", temp / "db", "--from", kFixtures}).status == 0);
  const ProgramResult result =
      Run("case waits\nHI file=3 isn=1\nann: HI file=3 isn=1 -> waits\ncase delete\nE1 file=3 "
          "isn=1\nET\n",
          {"--db", temp / "db"});
  CHECK(Says(result, "skipped delete: it changes a database that cannot be reset"));
  CHECK(Says(result, "2 passed, 0 failed, 2 skipped"));
}

TEST_CASE_METHOD(Scripts, "a case leaves no global format behind in a database directory") {
  REQUIRE(RunAdamini({"create", temp / "db", "--from", kFixtures}).status == 0);
  CHECK(Run("case one\nL1 file=3 isn=1 add5=GLOBAL01 fb=AA.\ncase two\nL1 file=4 isn=1 "
            "add5=GLOBAL01 fb=AA.\n",
            {"--db", temp / "db"})
            .output == "4 passed, 0 failed, 0 skipped\n");
}

TEST_CASE_METHOD(Scripts, "a secret comes from the environment") {
  const std::string script = "L1 file=2 isn=1 add3=secret:1 fb=RA.\n";
  CHECK(Says(Run(script), "set ADAMINI_SECRET_1"));
  setenv("ADAMINI_SECRET_1", "READER", 1);
  CHECK(Run(script).status == 0);
  unsetenv("ADAMINI_SECRET_1");
}

TEST_CASE_METHOD(Scripts, "a library without the control API skips what needs it") {
  const std::string script =
      "case read\nL1 -> isq=12\ncase clock\nclock +1s\ncase limit\nparameters TT=1\nET\n"
      "case one\nE1\ncase two\nE1\n";
  CHECK(Says(RunFaulty(script, {"--dbid", "12"}), "1 passed, 0 failed, 4 skipped"));
  const ProgramResult restored = RunFaulty(script, {"--dbid", "12", "--reset", "echo restored"});
  CHECK(Says(restored, "restored\n"));
  CHECK(Says(restored, "3 passed, 0 failed, 2 skipped"));
  CHECK(Says(RunFaulty(script, {"--reset", "false"}), "the --reset command failed"));
  CHECK(RunFaulty(script, {"--db", kFixtures}).status == 2);
}

TEST_CASE_METHOD(Scripts, "what a library must not touch is checked on every call") {
  const char* const kDamage[] = {
      "bytes outside rb were changed", "the input in fb was changed",
      "the user area was changed",     "file was changed",
      "the ABD of rb was changed",     "bytes outside the control block"};
  for (int isn = 1; const char* damage : kDamage) {
    CHECK(Says(RunFaulty("L1 file=1 fb=AA. isn=" + std::to_string(isn++)), damage));
  }
}

TEST_CASE_METHOD(Scripts, "a call that never returns ends the run") {
  const ProgramResult result = RunFaulty("L1 isn=7 fb=AA.", {"--timeout", "1"});
  CHECK(result.status == 1);
  CHECK(Says(result, "a call never returned"));
}

TEST_CASE_METHOD(Scripts, "a bad script or option runs nothing") {
  CHECK(Run("ET\nL1 isn=x").status == 2);
  CHECK(Run("ET", {}).status == 2);
  CHECK(Run("ET", {"--db", kFixtures, "--interface", "tcp"}).status == 2);
  CHECK(Run("ET", {"--library", temp / "none.so"}).status == 2);
  CHECK(Run("ET", {"--db", temp / "none"}).status == 1);
}

}  // namespace
}  // namespace adamini::testing
