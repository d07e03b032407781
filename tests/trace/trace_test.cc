#include <spawn.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tests/support/variable.h"

namespace adamini::testing {
namespace {

const std::string kFixtures = SourcePath("tests/conformance/fixtures");

bool Has(const std::string& text, std::string_view part) { return text.find(part) != text.npos; }

struct Tracing {
  // These return the trace.
  std::string RunScriptFile(const std::string& script, const char* interface = "acb") const {
    const Variable on("ADAMINI_TRACE", path);
    const ProgramResult result =
        RunAdamini({"run", script, "--db", kFixtures, "--interface", interface});
    INFO(result.output);
    REQUIRE(result.status == 0);
    return ReadFile(path);
  }
  std::string RunScript(const std::string& lines) const {
    return RunScriptFile(temp.Write("script", "adamini-script 1\n" + lines));
  }
  std::string RunProgram(std::string action, int expected_status = 0) const {
    const Variable on("ADAMINI_TRACE", path), database("ADAMINI_DB", kFixtures);
    std::string program = ProgramPath().substr(0, ProgramPath().rfind('/')) + "/traced_program";
    char* arguments[] = {program.data(), action.data(), nullptr};
    pid_t child = 0;
    REQUIRE(posix_spawn(&child, arguments[0], nullptr, nullptr, arguments, environ) == 0);
    int status = 0;
    waitpid(child, &status, 0);
    REQUIRE(status == expected_status);
    return ReadFile(path);
  }

  void CheckReplay() const {
    const ProgramResult result = RunAdamini({"run", path, "--db", kFixtures});
    INFO(result.output);
    CHECK(result.status == 0);
  }

  TempDir temp;
  std::string path = temp / "trace.calls";
};

const std::string kWait =
    "ann: A1 file=3 isn=1 op1=H fb=AA. rb=XX\nbob: L4 file=3 isn=1 fb=AA. rbl=2 -> waits\n"
    "ann: ET\nbob: resume\nbob: BT\n";

TEST_CASE_METHOD(Tracing, "a trace has each user's calls, waits and results in order") {
  const std::string trace = RunScript(kWait);
  INFO(trace);
  CHECK(trace.starts_with("adamini-script 1\nu1: id "));
  CHECK(Has(trace, "\nu1: A1 dbid=1 file=3 isn=1 op1=H fb=AA. rb=XX via=acb\n  -> rsp=0\nu2: id "));
  CHECK(Has(trace,
            "\nu2: L4 dbid=1 file=3 isn=1 fb=AA. rbl=2 via=acb\n  -> waits  # for file 3 ISN 1\n"
            "u1: ET dbid=1 via=acb\n  -> cid=x:01000000\nu2: resume -> isn=1 rb=XX\n"));
  CheckReplay();
}

TEST_CASE_METHOD(Tracing, "a replay on other data reports the first difference") {
  RunScript("L1 file=3 isn=1 fb=AA.\nL1 file=3 isn=2 fb=AA.\nL1 file=3 isn=3 fb=AA.\n");
  temp.Write("other/3.fdt", "1,AA,2,A\n");
  temp.Write("other/3.csv", "AA\nR1\nXX\nYY\n");
  CHECK(RunAdamini({"run", path, "--db", temp / "other"}).output ==
        path +
            ":5: FAILED (acb)\n  rb: differs at offset 0\n    expected R2\n    actual   XX\n"
            "0 passed, 1 failed, 0 skipped\n");
}

TEST_CASE_METHOD(Tracing, "secrets are masked and come back from the environment") {
  const std::string trace = RunScript(
      "L1 file=2 isn=1 add3=READER fb=RA.\nL1 file=7 isn=1 add4=13572468 fb=AA.\n"
      "MC isq=1 rb=B2:0,0 x:3000 \"HI\" B4:0 B2:2,0 B4:1 32*x:00 A8:READER 24*x:00\n");
  INFO(trace);
  CHECK(Has(trace, "add4=secret:2"));
  CHECK(Has(trace, "HI dbid=1 file=2 isn=1 add3=secret:1"));
  CHECK_FALSE(Has(trace, "READER"));
  CHECK_FALSE(Has(trace, "13572468"));
  const Variable password("ADAMINI_SECRET_1", "READER"), code("ADAMINI_SECRET_2", "13572468");
  CheckReplay();
}

TEST_CASE_METHOD(Tracing,
                 "traces of conformance cases replay, with resets, parameters and clocks") {
  const auto [script, interface] =
      GENERATE(table<std::string, const char*>({{"holding/time-limits", "acb"},
                                                {"holding/exclusive", "acbx"},
                                                {"reading/multifetch", "both"},
                                                {"searching/isn-lists", "acb"},
                                                {"sessions/user-data", "acb"},
                                                {"buffers/length-indicator", "acbx"}}));
  INFO(script);
  RunScriptFile(SourcePath("tests/conformance/" + script + ".calls"), interface);
  CheckReplay();
}

TEST_CASE_METHOD(Tracing, "a trace of racing threads replays") {
  RunProgram("race");
  CheckReplay();
}

TEST_CASE_METHOD(Tracing, "after a crash the trace ends with the call that was running") {
  CHECK(RunProgram("crash", SIGKILL).ends_with("L1 dbid=0 file=3 isn=2 fb=AA. rbl=2 via=acb\n"));
  CheckReplay();
}

TEST_CASE_METHOD(Tracing, "buffers that the command does not use are not read") {
  CHECK(RunProgram("omit").ends_with("u1: ET dbid=0 via=acb\n  -> rsp=0\n"));
}

TEST_CASE_METHOD(Tracing, "a forked child has a trace of its own") {
  const std::string trace = RunProgram("fork");
  CHECK((Has(trace, "rb=R1") && !Has(trace, "rb=R2") && Has(trace, "rb=R3")));
  std::filesystem::remove(path);
  path = std::filesystem::directory_iterator(temp.path())->path();
  CHECK(Has(ReadFile(path), "rb=R2"));
  CheckReplay();
}

TEST_CASE_METHOD(Tracing, "a trace that cannot be written is a warning") {
  const Variable on("ADAMINI_TRACE", GENERATE(as<std::string>(), "/dev/full", "/no/such/folder"));
  const ProgramResult result =
      RunAdamini({"run", temp.Write("s", "adamini-script 1\nET\nET\n"), "--db", "memory:"});
  CHECK(result.status == 0);
  CHECK(Has(result.output, "ADAMINI_TRACE: cannot write"));
  CHECK(std::ranges::count(result.output, '\n') == 2);
}

TEST_CASE_METHOD(Tracing, "a replay does not overwrite its own trace") {
  const std::string trace = RunScript("RC\n");
  const Variable on("ADAMINI_TRACE", path);
  CHECK(RunAdamini({"run", path, "--db", kFixtures}).status == 2);
  CHECK(ReadFile(path) == trace);
}

TEST_CASE_METHOD(Tracing, "a timeline has a lane for each user, with transactions and waits") {
  path = temp / "trace.json";
  std::map<int, std::string> lanes;
  double latest = 0;
  for (const nlohmann::json& event :
       nlohmann::json::parse(RunScript(kWait + "call cmd=x:22FF -> rsp=22\n") + "]")) {
    CHECK(event["ts"] >= std::exchange(latest, event["ts"]));
    if (event["ph"] == "B") lanes[event["tid"]] += event["name"].get<std::string>() + "(";
    if (event["ph"] == "E") lanes[event["tid"]] += ")";
  }
  CHECK(lanes[1] == "A1()transaction(ET())");
  CHECK(lanes[2] == "L4(wait())transaction(BT())");
  CHECK(lanes[3] == "x:22FF()");
}

}  // namespace
}  // namespace adamini::testing
