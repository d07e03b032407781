#include <nlohmann/json.hpp>

#include "tests/serve/server_process.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tests/support/variable.h"
#include "tools/bench/latencies.h"

namespace adamini::testing {
namespace {

TEST_CASE("Percentiles are those of the durations, within a 64th") {
  tools::bench::Latencies odd;
  tools::bench::Latencies all;
  for (uint64_t i = 1; i <= 1000; ++i) (i % 2 == 1 ? odd : all).Add(i * i);
  all.Merge(odd);
  CHECK(all.count() == 1000);
  CHECK(all.Percentile(0.01) == 100);
  CHECK(all.Percentile(0.5) >= 250'000);
  CHECK(all.Percentile(0.5) <= 250'000 + 250'000 / 64);
  CHECK(all.Percentile(1) == 1'000'000);
}

ProgramResult Bench(const std::string& location, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"bench", location, "--seconds", "0.2"});
  return RunAdamini(arguments);
}

// Runs all kinds of work on a file, checks that none fails, and returns how many records it added.
int RunMix(const std::string& location, const char* file, bool write) {
  std::vector<std::string> arguments = {
      "--file", file, "--json", "--users", "2", "--mix", "L1,L2,L3,S1,A1,N1=2"};
  if (write) arguments.emplace_back("--write");
  const ProgramResult result = Bench(location, arguments);
  CAPTURE(result.output);
  REQUIRE(result.status == 0);
  const nlohmann::json work = nlohmann::json::parse(result.output).at("work");
  int operations = 0;
  for (const char* name : {"L1", "L2", "L3", "S1", "A1", "N1"}) {
    operations += work.at(name).at("operations").get<int>();
  }
  CHECK(work.at("all").at("operations") == operations);
  CHECK(work.at("all").at("failures").empty());
  return work.at("N1").at("operations").get<int>();
}

ptrdiff_t Lines(const std::string& text) { return std::count(text.begin(), text.end(), '\n'); }

class Directory {
 public:
  Directory() {
    folder_.Write("fixture/7.fdt",
                  "1,AA,8,A,DE,UQ\n1,AB,6,P,DE,UQ\n1,NC,4,F,NC\n1,MF,3,A,MU,DE\n1,GB,PE\n2,BM,2,U,"
                  "MU\n1,LB,0,A,LB\n");
    folder_.Write("fixture/7.jsonl",
                  R"({"ISN": 5, "AA": "A", "AB": 1, "MF": ["X"], "GB": [{"BM": [1, 2]}]}
{"ISN": 90, "AA": "B", "AB": 2, "NC": 3})");
    folder_.Write("fixture/8.fdt", "1,AA,8,A\n");
    folder_.Write("fixture/10.fdt", "1,AA,8,A,DE\n");
    folder_.Write("fixture/10.fdu", "access_level=1\nupdate_level=1\n");
    folder_.Write("fixture/10.csv", "AA\nX\n");
    folder_.Write("fixture/passwords.csv", "password,file,access,update\nSESAME,10,1,1\n");
    REQUIRE(RunAdamini({"create", folder_ / "db", "--from", folder_ / "fixture"}).status == 0);
  }

  std::string path() const { return folder_ / "db"; }
  std::string Export() const {
    return RunAdamini({"export", folder_ / "db", "--file", "7"}).output;
  }

 private:
  TempDir folder_;
};

TEST_CASE("adamini bench changes a database only when asked") {
  const Directory db;
  const std::string before = db.Export();
  for (const bool write : {false, true}) {
    const int added = RunMix(db.path(), "7", write);
    const std::string after = db.Export();
    CHECK(after.starts_with(before));
    CHECK(Lines(after) == 2 + (write ? added : 0));
  }
}

TEST_CASE("adamini bench counts what a server has done") {
  const Directory db;
  const std::string before = db.Export();
  ServerProcess server(db.path());
  const ProgramResult refused = Bench(server.address(), {"--file", "7", "--mix", "L1,N1"});
  CHECK(refused.status == 1);
  CHECK(refused.output.find("--write") != std::string::npos);
  CHECK(Bench(server.address(), {"--file", "7", "--mix", "L1,L2,L3,S1"}).status == 0);
  const int added = RunMix(server.address(), "7", true);
  REQUIRE(server.End(SIGTERM) == 0);
  const std::string after = db.Export();
  CHECK(after.starts_with(before));
  CHECK(Lines(after) == 2 + added);
}

TEST_CASE("adamini bench opens a protected file with ADAMINI_PASSWORD") {
  const Directory db;
  const ServerProcess server(db.path());
  CHECK(Bench(server.address(), {"--file", "10"}).status == 1);
  const Variable password("ADAMINI_PASSWORD", "SESAME");
  RunMix(server.address(), "10", true);
}

TEST_CASE("adamini bench says what is wrong") {
  const Directory db;
  const std::pair<std::vector<std::string>, const char*> rows[] = {
      {{"--file", "7", "--mix", "L1,E1"}, "--mix: found 'E1'"},
      {{"--file", "7", "--users", "1.5"}, "--users: found '1.5'"},
      {{"--file", "9"}, "file 9: cannot read its definition"},
      {{"--file", "8"}, "file 8 has no records"},
      {{"--file", "7", "--fields", "ZZ."}, "cannot read ZZ."},
      {{"--file", "7", "--fields", "NC."}, "operations failed"},
      {{"--file", "7", "--mix", "S1", "--descriptor", "NC"}, "no field NC that is a descriptor"}};
  for (const auto& [arguments, message] : rows) {
    const ProgramResult result = Bench(db.path(), arguments);
    CAPTURE(result.output, message);
    CHECK(result.status != 0);
    CHECK(result.output.find(message) != std::string::npos);
  }
}

}  // namespace
}  // namespace adamini::testing
