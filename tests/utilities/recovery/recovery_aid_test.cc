// ADARAI's jobs, run by the shell.
#include <filesystem>

#include "tests/serve/server_process.h"
#include "tests/support/catch.h"
#include "tests/support/variable.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

namespace fs = std::filesystem;

// With a `directory`, the job builds that one.
void RunJob(const Site& site, const std::string& name, int code = 0,
            const std::string& directory = "") {
  const Variable job("JOB", site / name);
  const Variable target("TARGET", directory.empty() ? "" : site / directory);
  const Variable program("BIN", fs::path(ProgramPath()).parent_path());
  const int status = std::system(R"(PATH="$BIN:$PATH" "$JOB" "$TARGET" >"$JOB.out" 2>&1)");
  INFO(ReadFile(site / name) << ReadFile(site / name + ".out"));
  REQUIRE(WEXITSTATUS(status) == code);
}

// Leaves commits that are only in protection.log.
void WorkAndCrash(Site& site) {
  ServerProcess server(site.db(), "SYNC=OFF,WARNINGS=OFF");
  const Attached db(1, server.address());
  Workload workload(1, site.random());
  workload.Run(60);
  workload.CommitAll();
  server.End(SIGKILL);
}

TEST_CASE("ADARAI's script rebuilds a deleted database, whatever its paths hold") {
  Site site("a 'b' \"c\" $(d) `e`;\n-f,g=\\h*");
  site.Run("adarai", "db", {"RLOGR1:rlog", "PREPARE"});
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Work();
  site.CopyLogs("first");
  site.Run("adauld", "db", {"OUT1:unload", "FILE=2"});
  site.Run("adalod", "db", {"EBAND:unload", "LOAD FILE=3,NAME='it''s $HOME'"});
  site.Run("adadbs", "db", {"REFRESH FILE=2"});
  site.Run("adalod", "db", {"EBAND:unload", "UPDATE FILE=2,USERISN=NO"});
  site.Work();
  site.Run("adaord", "db", {"REORFILE FILE=1"});
  site.Work();
  site.CopyLogs("second");
  const std::string live = StateOf(site.db());
  std::filesystem::remove_all(site.db());

  CHECK(Says(site.Run("adarai", "", {"RLOGR1:rlog", "LIST"}), "ADALOD LOAD FILE=3"));
  site.Run("adarai", "", {"RLOGR1:rlog", "OUT:job", "RECOVER"});
  RunJob(site, "job");
  CHECK(Has(site, "db", live));

  // The recording goes on.
  site.Run("adadbs", "db", {"REFRESH FILE=1"});
  site.Work();
  site.CopyLogs("third");
  const std::string later = StateOf(site.db());
  std::filesystem::remove_all(site.db());
  site.Run("adarai", "", {"RLOGR1:rlog", "OUT:job", "RECOVER"});
  RunJob(site, "job");
  CHECK(Has(site, "db", later));
}

TEST_CASE("A database that was recovered in place is recovered again without a new save") {
  Site site;
  site.Run("adarai", "db", {"RLOGR1:rlog", "PREPARE"});
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  for (const std::string round : {"first", "second", "third"}) {
    INFO(round);
    site.Work();
    site.Run("adaord", "db", {"REORFILE FILE=1"});
    WorkAndCrash(site);
    const std::string live = StateOf(site.db());
    site.Write("db/data.mdb", "damaged");
    site.Run("adarai", "", {"RLOGR1:rlog", "OUT:job", "RECOVER"});
    RunJob(site, "job");
    CHECK(Has(site, "db", live));
  }
}

TEST_CASE("A job that failed midway after a crash is simply run again") {
  Site site;
  site.Run("adarai", "db", {"RLOGR1:rlog", "PREPARE"});
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Run("adauld", "db", {"OUT1:unload", "FILE=2"});
  site.Run("adalod", "db", {"EBAND:unload", "LOAD FILE=3"});
  WorkAndCrash(site);
  const std::string live = StateOf(site.db());
  site.Run("adarai", "", {"RLOGR1:rlog", "OUT:job", "RECOVER"});
  RunJob(site, "job", 0, "rehearsal");
  CHECK(Has(site, "rehearsal", live));

  fs::rename(site / "unload", site / "mislaid");
  RunJob(site, "job", 35);
  fs::rename(site / "mislaid", site / "unload");
  CHECK(Says(site.Run("adarai", "", {"RLOGR1:rlog", "OUT:half", "RECOVER"}, 35), "RELGEN=1"));
  site.Run("adarai", "", {"RLOGR1:rlog", "OUT:anew", "RECOVER RELGEN=1"});
  for (const char* job : {"job", "anew"}) {
    RunJob(site, job);
    CHECK(Has(site, "db", live));
  }
  site.Run("adarai", "", {"RLOGR1:rlog", "OUT:next", "RECOVER"});
}

}  // namespace
}  // namespace adamini::testing
