// Each way to a state must give the state that the live database had.
#include <sys/stat.h>

#include <thread>

#include "absl/cleanup/cleanup.h"
#include "tests/serve/server_process.h"
#include "tests/support/catch.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

// File 1, unloaded from the save, must be that of `database`.
void CheckSaveTape(const Site& site, std::vector<std::string> save, const std::string& database) {
  save.insert(save.end(), {"OUT1:unload", "FILE=1,SAVETAPE"});
  site.Run("adauld", "", save);
  REQUIRE(RunAdamini({"create", site / "loaded"}).status == 0);
  site.Run("adalod", "loaded", {"EBAND:unload", "LOAD FILE=1,USERISN=YES"});
  CHECK((RunAdamini({"export", site / "loaded", "--file", "1"}).output ==
         RunAdamini({"export", site / database, "--file", "1"}).output));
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

TEST_CASE("Changes to a ciphered file are regenerated after its load and its reorder") {
  const Site site;
  const auto change = [&](uint32_t isn, char letter) {
    const Attached db(1, site.db());
    User ann(1);
    REQUIRE(ann({.command = "A1",
                 .file = 7,
                 .isn = isn,
                 .options = "H",
                 .add4 = "12345678",
                 .fb = "TX,3,LO(300,3).",
                 .rb = std::string(6, letter)})
                .response == 0);
    ann({.command = "CL"});
  };
  const auto exported = [&](const std::string& database) {
    site.Run("adacmp", database, {"AUSBA:raw", "DECOMPRESS INFILE=7,CODE=12345678,SORTSEQ=ISN"});
    return ReadFile(site / "raw");
  };
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Write("raw", std::string(400, 'b') + std::string(400, 'a'));
  site.Run(
      "adacmp", "",
      {"EBAND:raw", "AUSBA:file", "COMPRESS CODE=12345678,RECFM=F,LRECL=400", "FNDEF='1,KY,4,A,DE'",
       "FNDEF='1,TX,3,A'", "FNDEF='1,LO,0,A,LB,NU'", "FORMAT='KY,TX,LO,393.'"});
  const std::vector<std::string> load = {"EBAND:file", "LOAD FILE=7,CODE=12345678"};
  const std::vector<std::string> reorder = {"REORFILE FILE=7,SORTSEQ=KY,CODE=12345678"};
  site.Run("adalod", "db", load);
  change(1, 'X');
  site.Run("adaord", "db", reorder);
  change(1, 'Y');
  change(2, 'Z');

  // The run says where to go on.
  const auto regenerate = [&](const std::string& from, int code) {
    const std::string said =
        site.Run("adares", "new", {"SIIN:db", "REGENERATE " + from}, code).output;
    const size_t at = said.rfind("FROMBLK=");
    return said.substr(at, said.find('\n', at) - at);
  };
  site.Run("adasav", "new", {"REST1:save", "RESTORE"});
  std::string from = regenerate("", 4);
  site.Run("adalod", "new", load);
  from = regenerate(from, 4);
  site.Run("adaord", "new", reorder);
  regenerate(from, 0);
  CHECK(exported("new").find("aaaaZZZ") != std::string::npos);
  CHECK(exported("new") == exported("db"));
}

TEST_CASE("Each of the manual's DD names of ADASAV and ADARES carries its part") {
  Site site;
  std::vector<std::string> save = {"SAVE DRIVES=8,TWOCOPIES"};
  std::vector<std::string> restore = {"RESTORE DELTA"};
  std::vector<std::string> from_duals = {"RESTORE"};
  std::vector<std::string> tape;
  for (const std::string n : {"1", "2", "3", "4", "5", "6", "7", "8"}) {
    save.insert(save.end(), {"DDSAVE" + n + ":save" + n, "DDDUAL" + n + ":dual" + n});
    restore.insert(restore.end(), {"DDREST" + n + ":save" + n, "DDDEL" + n + ":delta" + n});
    from_duals.push_back("REST" + n + ":dual" + n);
    tape.insert(tape.end(), {"DDFULL:dual" + n, "DDDEL" + n + ":delta" + n});
  }
  const std::string saved = StateOf(site.db());
  site.Run("adasav", "db", save);
  for (const std::string n : {"1", "2", "3", "4", "5", "6", "7", "8"}) {
    site.Work();
    site.Run("adasav", "db", {"SAVE1:delta" + n, "SAVE DELTA"});
  }
  const std::string live = StateOf(site.db());
  site.Run("adasav", "restored", restore);
  CHECK(Has(site, "restored", live));
  CheckSaveTape(site, tape, "db");

  site.Run("adares", "db", {"DDSIAUS1:one", "DDSIAUS2:two", "PLCOPY ALL,TWOCOPIES"});
  CHECK((ReadFile(site / "one") == ReadFile(site / "two")));
  site.Run("adasav", "dual", from_duals);
  CHECK(Has(site, "dual", saved));
  site.Run("adares", "dual", {"DDSIIN:two", "REGENERATE"});
  CHECK(Has(site, "dual", live));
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
  CheckSaveTape(site, {"FULL:full", "DEL1:d1", "DEL2:d2", "DEL3:d3"}, "later.db");
  site.Refuses("adauld", "db", {"FULL:full", "OUT1:unload", "FILE=1"}, "add SAVETAPE");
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
  const std::string part =
      site.Run("adasav", "part", {"REST1:save", "PLOG:during", "RESTONL EXCLUDE=1"}).output;
  CHECK(part.substr(part.find("Records")).find("\n   1 ") == std::string::npos);
  CHECK(part.substr(part.find("Records")).find("\n   2 ") != std::string::npos);
  site.Run("adasav", "new", {"REST1:save", "PLOG:during", "RESTONL"});
  CheckSaveTape(site, {"SAVE:save", "PLOG:during"}, "new");
  site.Run("adarep", "", {"SAVE:save", "PLOG:during", "SAVETAPE"});
  CHECK(Says(site.Run("adarep", "", {"SAVE:save", "SAVETAPE"}, 35), "users worked"));
  site.Run("adares", "new", {"SIIN:during", "SIIN:db/protection.log", "REGENERATE"});
  CHECK(Has(site, "new", StateOf(site.db())));
}

}  // namespace
}  // namespace adamini::testing
