// Each way to a state must give the state that the live database had.
#include <sys/stat.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "tests/serve/server_process.h"
#include "tests/support/catch.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

// States are long, so a failure does not print them.
bool Has(const Site& site, const std::string& database, const std::string& state,
         bool et_data = true) {
  const ProgramResult verified = RunAdamini({"verify", site / database});
  UNSCOPED_INFO(verified.output);
  return verified.status == 0 && StateOf(site / database, et_data) == state;
}

TEST_CASE("Restore and regenerate give the live database, ET data included") {
  Site site;
  const std::string saved = StateOf(site.db());
  REQUIRE(saved.size() > 5000);
  site.Run("adasav", "db", {"SAVE1:a", "SAVE2:b", "DUAL1:c", "DUAL2:d", "SAVE DRIVES=2,TWOCOPIES"});
  site.Work("NOON");
  const std::string noon = StateOf(site.db());
  site.CopyLogs("first");
  site.Work();
  {
    const Attached db(1, site.db());
    REQUIRE(User(1)({.command = "E1", .file = 2, .cid = Cid("    ")}).response == 0);
  }
  site.Work();
  site.CopyLogs("second");
  const std::string live = StateOf(site.db());

  site.Run("adasav", "new", {"REST1:a", "REST2:d", "RESTORE"});
  CHECK(Has(site, "new", saved));
  site.Run("adares", "new", {"SIIN:first", "SIIN01:second", "REGENERATE TOCP=NOON"});
  CHECK(Has(site, "new", noon));
  site.Run("adares", "new", {"SIIN:second", "REGENERATE"});
  CHECK(Has(site, "new", live));
  CHECK(Says(site.Run("adares", "new", {"SIIN:second", "REGENERATE"}), "already has"));

  // In place, and then once more through the logs that the recovered database has written.
  for (const char* round : {"first recovery", "second recovery"}) {
    INFO(round);
    const std::string before = StateOf(site.db());
    site.Run("adasav", "db", {"REST1:c", "REST1:b", "RESTORE OVERWRITE"});
    site.Run("adares", "db", {"SIIN:first", "SIIN:second", "REGENERATE"});
    if (before != live) site.Run("adares", "db", {"SIIN:db", "REGENERATE"});
    CHECK(Has(site, "db", before));
    site.Work();
  }
}

TEST_CASE("A reorder can be run again on records that were regenerated in another order") {
  const Site site;
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  uint32_t isn = 0;
  {
    const Attached db(1, site.db());
    User ann(1), bob(1);
    isn = ann({.command = "N1", .file = 1, .fb = "KY,LO,300.", .rb = std::string(304, 'A')}).isn;
    bob({.command = "N1", .file = 1, .fb = "KY,LO,300.", .rb = std::string(304, 'B')});
    bob({.command = "CL"});
    ann({.command = "CL"});
  }
  site.Run("adaord", "db", {"REORFILE FILE=1"});
  {
    const Attached db(1, site.db());
    User ann(1);
    REQUIRE(ann({.command = "E1", .file = 1, .isn = isn}).response == 0);
    ann({.command = "CL"});
  }
  site.Run("adasav", "new", {"REST1:save", "RESTORE"});
  site.Run("adares", "new", {"SIIN:db", "REGENERATE"}, 4);
  site.Run("adaord", "new", {"REORFILE FILE=1"});
  site.Run("adares", "new", {"SIIN:db", "REGENERATE FROMCP=SYNP"});
  CHECK(Has(site, "new", StateOf(site.db())));
}

TEST_CASE("One file is restored into the live database and brought up to date") {
  Site site;
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Work();
  const std::string live = StateOf(site.db());
  CHECK(Says(site.Run("adasav", "db", {"REST1:save", "RESTORE FILES=1"}, 35), "OVERWRITE"));
  site.Run("adasav", "db", {"REST1:save", "RESTORE FILES=1,OVERWRITE"});
  CHECK_FALSE(Has(site, "db", live));
  site.Run("adares", "db", {"SIIN:db", "REGENERATE FILE=1"});
  CHECK(Has(site, "db", live));

  site.Run("adasav", "db", {"SAVE1:one", "SAVE FILES=1"});
  site.Run("adasav", "db", {"REST1:one", "RESTORE FMOVE=1,NEWFILES=3"});
  CHECK((RunAdamini({"export", site.db(), "--file", "3"}).output ==
         RunAdamini({"export", site.db(), "--file", "1"}).output));
}

TEST_CASE("A backout gives the database at its checkpoint, and is itself regenerated") {
  Site site;
  const std::string base = StateOf(site.db());
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Work("NOON");
  const std::string noon = StateOf(site.db());
  site.CopyLogs("first");
  site.Work();
  site.CopyLogs("second");
  site.Run("adares", "db", {"BACK:second", "BACK01:first", "BACKOUT TOCP=NOON"});
  CHECK(Has(site, "db", noon));

  site.Work();
  site.CopyLogs("third");
  site.Run("adasav", "new", {"REST1:save", "RESTORE"});
  site.Run("adares", "new", {"SIIN:first", "SIIN:second", "SIIN:third", "REGENERATE"});
  CHECK(Has(site, "new", StateOf(site.db())));

  const auto exported = [&](const char* file) {
    return RunAdamini({"export", site.db(), "--file", file}).output;
  };
  const std::string second_file = exported("2");
  site.Run("adares", "db", {"BACK:third", "BACK:second", "BACK:first", "BACKOUT FILE=1,TOCP=BASE"});
  CHECK((exported("2") == second_file));
  site.CopyLogs("fourth");
  site.Run("adares", "db",
           {"BACK:fourth", "BACK:third", "BACK:second", "BACK:first", "BACKOUT TOCP=BASE"});
  CHECK(Has(site, "db", base));
}

TEST_CASE("A full save and its deltas equal a later full save") {
  Site site;
  site.Run("adasav", "db", {"SAVE1:full", "SAVE"});
  for (const std::string delta : {"d1", "d2", "d3"}) {
    if (delta == "d2") site.Run("adadbs", "db", {"REFRESH FILE=2"});
    site.Work();
    site.Run("adasav", "db", {"SAVE1:" + delta, "SAVE DELTA"});
  }
  site.Run("adasav", "db", {"SAVE1:d4", "SAVE DELTA"});
  CHECK(ReadFile(site / "d4").size() < 4096);
  site.Run("adasav", "db", {"SAVE1:later", "SAVE"});
  site.Run("adasav", "later.db", {"REST1:later", "RESTORE"});
  const std::string later = StateOf(site / "later.db");
  CHECK(Has(site, "db", later));

  site.Run("adasav", "a",
           {"REST1:full", "DEL1:d1", "DEL2:d2", "DEL3:d3", "RESTORE DELTA,PATTERN=FDDD"});
  CHECK(Has(site, "a", later));
  site.Run("adasav", "", {"DEL1:d1", "DEL2:d2", "DEL3:d3", "SAVE1:d123", "MERGE"});
  site.Run("adasav", "", {"FULL:full", "DEL1:d1", "DEL2:d123", "SAVE1:merged", "MERGE"});
  site.Run("adasav", "b", {"REST1:merged", "RESTORE"});
  CHECK(Has(site, "b", later));

  site.Refuses("adasav", "db", {"REST1:full", "DEL1:d2", "RESTORE DELTA,OVERWRITE"},
               "delta 1 must");
  site.Refuses("adasav", "db", {"REST1:later", "DEL1:d1", "RESTORE DELTA,OVERWRITE"},
               "another full");
  site.Refuses("adasav", "db", {"REST1:d1", "RESTORE OVERWRITE"}, "without its full save");
}

TEST_CASE("An online save with its log recovers a database whose users never paused") {
  Site site;
  ServerProcess server(site.db(), "PLOG=YES,SYNC=OFF,WARNINGS=OFF");
  {
    const Attached db(1, server.address());
    Workload workload(1, site.random());
    workload.Run(50);
    // The save goes into a pipe that is opened only after more work, so that work is in its midst.
    REQUIRE(mkfifo((site / "pipe").c_str(), 0600) == 0);
    ProgramResult saving;
    std::jthread saver([&] { saving = site.Try("adasav", "db", {"SAVE1:pipe", "SAVE"}); });
    absl::Cleanup drain = [&] { site.Write("save", ReadFile(site / "pipe")); };
    const auto begun = [&] {
      return ReadFile(site / "db/plog.0003").find("online save begins") != std::string::npos;
    };
    for (int tries = 0; tries < 6000 && !begun(); ++tries) usleep(10'000);
    workload.Run(200);
    workload.CommitAll();
    std::move(drain).Invoke();
    saver.join();
    REQUIRE(Says(saving, "terminated normally"));
    site.Run("adares", "db", {"SIAUS1:during", "PLCOPY ALL"});
    workload.Run(100);
  }
  server.End(SIGKILL);

  CHECK(Says(site.Run("adasav", "new", {"REST1:save", "RESTORE"}, 35), "needs RESTONL"));
  CHECK(Says(site.Run("adasav", "new", {"REST1:save", "RESTONL"}, 35), "users worked"));
  site.Run("adasav", "new", {"REST1:save", "PLOG:during", "RESTONL"});
  site.Run("adares", "new", {"SIIN:during", "SIIN:db/protection.log", "REGENERATE"});
  CHECK(Has(site, "new", StateOf(site.db())));
}

using Records = std::map<std::pair<int, int>, nlohmann::json>;

void ForEachLine(const std::string& text, const std::function<void(nlohmann::json)>& visit) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) visit(nlohmann::json::parse(line));
}

Records Exported(const Site& site) {
  Records records;
  for (const int file : {1, 2}) {
    ForEachLine(RunAdamini({"export", site.db(), "--file", std::to_string(file)}).output,
                [&](const nlohmann::json& record) {
                  records[{file, record["ISN"]}] = record;
                });
  }
  return records;
}

void ApplyChanges(const std::string& path, Records& records) {
  ForEachLine(ReadFile(path), [&](const nlohmann::json& change) {
    if (change["change"] == "refreshed") {
      std::erase_if(records, [&](const auto& each) { return each.first.first == change["file"]; });
      return;
    }
    const std::pair<int, int> key(change["file"], change["record"]["ISN"]);
    CHECK(records.contains(key) == (change["change"] != "added"));
    records[key] = change["record"];
    if (change["change"] == "deleted") records.erase(key);
  });
}

TEST_CASE("An earlier export and ADACDC's output give a later export") {
  Site site;
  site.CopyLogs("before");
  Records copy = Exported(site);
  site.Work();
  site.CopyLogs("first");
  site.Run("adacdc", "db", {"SIIN:first", "CDCJSON:1.jsonl", "CDCTXO:tx1", "RESETTXF,ISN"});
  ApplyChanges(site / "1.jsonl", copy);
  CHECK((copy == Exported(site)));

  {
    const Attached db(1, site.db());
    REQUIRE(User(1)({.command = "E1", .file = 2, .cid = Cid("    ")}).response == 0);
  }
  site.CopyLogs("second");
  site.Work();
  site.CopyLogs("third");
  site.Refuses("adacdc", "db", {"SIIN:third", "CDCJSON:x", "CDCTXI:tx1", "FILE=1"}, "gap");
  site.Run("adacdc", "",
           {"SIIN:first", "SIIN:second", "SIIN:third", "CDCTXI:tx1", "CDCEXT:extract", "PHASE=1"});
  site.Run("adacdc", "db", {"CDCEXT:extract", "CDCJSON:2.jsonl", "PHASE=2"});
  ApplyChanges(site / "2.jsonl", copy);
  CHECK((copy == Exported(site)));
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
  setenv("JOB", (site / "job").c_str(), 1);
  setenv("BIN", std::filesystem::path(ProgramPath()).parent_path().c_str(), 1);
  const int status = std::system(R"(PATH="$BIN:$PATH" "$JOB" >"$JOB.out" 2>&1)");
  INFO(ReadFile(site / "job") << ReadFile(site / "job.out"));
  REQUIRE(status == 0);
  CHECK(Has(site, "db", live));
}

}  // namespace
}  // namespace adamini::testing
