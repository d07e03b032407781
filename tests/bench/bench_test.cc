#include <nlohmann/json.hpp>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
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
    REQUIRE(RunAdamini({"create", folder_ / "db", "--from", folder_ / "fixture"}).status == 0);
  }

  ProgramResult Bench(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), {"bench", folder_ / "db", "--seconds", "0.2"});
    return RunAdamini(arguments);
  }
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
    std::vector<std::string> arguments = {
        "--file", "7", "--json", "--users", "2", "--mix", "L1,L2,L3,S1,A1,N1=2"};
    if (write) arguments.push_back("--write");
    const ProgramResult result = db.Bench(arguments);
    CAPTURE(result.output);
    REQUIRE(result.status == 0);
    const nlohmann::json work = nlohmann::json::parse(result.output).at("work");
    int operations = 0;
    for (const char* name : {"L1", "L2", "L3", "S1", "A1", "N1"})
      operations += work.at(name).at("operations").get<int>();
    CHECK(work.at("all").at("operations") == operations);
    const std::string after = db.Export();
    CHECK(after.starts_with(before));
    const int added = write ? work.at("N1").at("operations").get<int>() : 0;
    CHECK(std::count(after.begin(), after.end(), '\n') == 2 + added);
  }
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
    const ProgramResult result = db.Bench(arguments);
    CAPTURE(result.output, message);
    CHECK(result.status != 0);
    CHECK(result.output.find(message) != std::string::npos);
  }
  // Refused before any connection is tried.
  const ProgramResult served =
      RunAdamini({"bench", "adatcp://127.0.0.1:0", "--file", "7", "--mix", "A1"});
  CHECK(served.output.find("--write") != std::string::npos);
}

}  // namespace
}  // namespace adamini::testing
