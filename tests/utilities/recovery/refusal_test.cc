// What must not be restored or replayed, and what must stay as it is.
#include <filesystem>

#include "tests/support/catch.h"
#include "tests/support/variable.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

// Writes copies of a file with a flipped bit and without its end, and returns their names.
std::vector<std::string> Spoil(const Site& site, const std::string& name) {
  std::string bytes = ReadFile(site / name);
  site.Write("short", bytes.substr(0, bytes.size() - 20));
  bytes[bytes.size() * 2 / 3] ^= 1;
  site.Write("flipped", bytes);
  return {"short", "flipped"};
}

TEST_CASE("A damaged or incomplete save changes nothing") {
  const Site site;
  site.Run("adasav", "db", {"SAVE1:a", "SAVE2:b", "SAVE DRIVES=2"});
  site.Run("adasav", "db", {"SAVE1:c", "SAVE2:d", "SAVE DRIVES=2"});
  for (const char* cards : {"RESTORE OVERWRITE", "RESTORE FILES=1,OVERWRITE"}) {
    for (const std::string& name : Spoil(site, "b")) {
      site.Refuses("adasav", "db", {"REST1:a", "REST2:" + name, cards}, name.c_str());
    }
    site.Refuses("adasav", "db", {"REST1:a", cards}, "part 1 of 2");
    site.Refuses("adasav", "db", {"REST1:a", "REST2:d", cards}, "not of the same save");
  }
  site.Refuses("adasav", "db", {"REST1:a", "REST2:b", "RESTORE"}, "OVERWRITE");
  site.Run("adasav", "new", {"REST1:a", "REST2:flipped", "RESTORE"}, 35);
  CHECK_FALSE(std::filesystem::exists(site / "new"));

  site.Write("fixture/1.fdt", "1,AA,1,A\n");
  CHECK(Says(site.Run("adasav", "fixture", {"REST1:a", "REST2:b", "RESTORE"}, 35), "not empty"));
  site.Run("adasav", "deep/down", {"REST1:a", "REST2:b", "RESTORE"});
}

TEST_CASE("A restore keeps logs if the parameter says so, though the saved database did not") {
  const Site site("site", false);
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Run("adasav", "plain", {"REST1:save", "RESTORE"});
  site.Run("adares", "plain", {"SIAUS1:log", "PLCOPY"}, 4);
  const Variable parameters("ADAMINI_PARAMS", "PLOG=YES");
  site.Run("adasav", "logged", {"REST1:save", "RESTORE"});
  site.Run("adares", "logged", {"SIAUS1:log", "PLCOPY"});
}

TEST_CASE("Logs that are damaged, out of order, gapped or foreign change nothing") {
  Site site;
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Run("adasav", "new", {"REST1:save", "RESTORE"});
  site.CopyLogs("0");
  for (const std::string name : {"1", "2", "3"}) {
    site.Work("CP0" + name);
    for (const auto& file : std::filesystem::directory_iterator(site.db())) {
      if (file.path().stem() == "plog") site.Write("raw" + name, ReadFile(file.path()));
    }
    site.CopyLogs(name);
  }
  const Site other;
  other.CopyLogs("log");
  site.Write("foreign", ReadFile(other / "log"));

  for (const char* intact : {"2", "raw2"}) {
    for (const std::string& name : Spoil(site, intact)) {
      site.Refuses("adares", "new", {"SIIN:1", "SIIN:" + name, "REGENERATE"}, name.c_str());
    }
  }
  site.Refuses("adares", "new", {"SIIN:2", "SIIN:1", "REGENERATE"}, "out of order");
  site.Refuses("adares", "new", {"SIIN:1", "SIIN:3", "REGENERATE"}, "gap");
  site.Refuses("adares", "new", {"SIIN:2", "SIIN:3", "REGENERATE"}, "gap");
  site.Refuses("adares", "new", {"SIIN:foreign", "REGENERATE"}, "another database");
  site.Refuses("adares", "new", {"SIIN:1", "SIIN:foreign", "REGENERATE"}, "another database");
  site.Refuses("adares", "new", {"SIIN:save", "REGENERATE"}, "protection log");
  site.Refuses("adares", "new", {"SIIN:1", "REGENERATE TOCP=NONE"}, "no checkpoint NONE");
  site.Refuses("adares", "new", {"SIIN:1", "SIIN:2", "REGENERATE TOCP=SYNC"}, "add TOBLK");
  site.Refuses("adares", "new", {"SIIN:1", "SIIN:2", "REGENERATE FROMCP=CP01"}, "leaves a gap");
  site.Refuses("adares", "db", {"BACK:2", "BACK:3", "BACKOUT"}, "out of order");
  site.Refuses("adares", "db", {"BACK:2", "BACK:1", "BACKOUT"}, "gap after the newest");
  site.Refuses("adares", "db", {"BACK:foreign", "BACKOUT"}, "another database");
  site.Refuses("adares", "db", {"SIAUS1:1", "PLCOPY"}, "only copy");

  // Later work has changed those records again.
  const std::string live = StateOf(site.db());
  site.Run("adares", "db", {"BACK:2", "BACK:1", "BACKOUT FROMCP=CP02,TOCP=CP01"}, 35);
  CHECK((StateOf(site.db()) == live));
  site.Run("adares", "new", {"SIIN:raw1", "SIIN:2", "SIIN:raw3", "REGENERATE"});
  CHECK((StateOf(site / "new") == live));
}

TEST_CASE("A bad entry in protection.log is damage if a later one says that it was synced") {
  const Site site("site", false);
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Run("adasav", "new", {"REST1:save", "RESTORE"});
  std::string log;
  {
    const Attached db(1, site.db());
    User ann(1);
    for (const char* text : {"FIRST", "LATER"}) {
      REQUIRE(ann({.command = "N1", .file = 1, .fb = "KY,TX,1.", .rb = text}).response == 0);
      ann({.command = "ET"});
    }
    log = ReadFile(site / "db/protection.log");
  }
  const auto flipped = [&](const char* key) {
    std::string bytes = log;
    bytes.at(bytes.find(key)) ^= 1;
    return bytes;
  };
  site.Write("damaged", flipped("FIRS"));
  site.Refuses("adares", "new", {"SIIN:damaged", "REGENERATE"}, "is damaged");
  site.Write("torn", flipped("LATE"));
  site.Run("adares", "new", {"SIIN:torn", "REGENERATE"});
  CHECK(Says(RunAdamini({"export", site / "new", "--file", "1"}), "FIRS"));
}

TEST_CASE("A backout does not bring back a unique value that is in use again") {
  const Site site;
  {
    const Attached db(1, site.db());
    User ann(1);
    const Request add{.command = "N1", .file = 1, .fb = "KY.", .rb = "SAME"};
    const uint32_t isn = ann(add).isn;
    ann({.command = "ET"});
    ann({.command = "C1", .cid = Cid("FROM")});
    ann({.command = "E1", .file = 1, .isn = isn});
    ann({.command = "ET"});
    ann({.command = "C1", .cid = Cid("UPTO")});
    ann(add);
    ann({.command = "CL"});
  }
  const ProgramResult refused =
      site.Run("adares", "db", {"BACKOUT MPLOG,FROMCP=UPTO,TOCP=FROM"}, 35);
  CHECK(Says(refused, "unique descriptor KY"));
}

// File 2 refers to file 1. After the save and the checkpoint NONE, each gets a record.
class Linked : public Site {
 public:
  Linked() : Site("site", false) {
    Write("linked/1.fdt", "1,PK,2,A,DE,UQ,NC,NN\n");
    Write("linked/2.fdt", "1,FK,2,A,DE,NC\nHO=REFINT(FK,1,PK)\n");
    std::filesystem::remove_all(db());
    REQUIRE(RunAdamini({"create", db(), "--from", *this / "linked"}).status == 0);
    Run("adasav", "db", {"SAVE1:save", "SAVE"});
    const Attached attached(1, db(), "PLOG=YES");
    User ann(1);
    ann({.command = "C1", .cid = Cid("NONE")});
    REQUIRE(ann({.command = "N1", .file = 1, .fb = "PK.", .rb = "K1"}).response == 0);
    REQUIRE(ann({.command = "N1", .file = 2, .fb = "FK.", .rb = "K1"}).response == 0);
    ann({.command = "CL"});
  }

  // A failure that says `reason`, and leaves the primary key.
  void Breaks(const std::string& utility, const std::vector<std::string>& arguments,
              const char* reason = "constraint HO of file 2") const {
    CHECK(Says(Run(utility, "db", arguments, 35), reason));
    CHECK(Says(RunAdamini({"export", db(), "--file", "1"}), "K1"));
    CHECK(RunAdamini({"verify", db()}).status == 0);
  }
};

TEST_CASE_METHOD(Linked, "A load that breaks a constraint leaves no output") {
  Breaks("adalod", {"OLD:old", "UPDATE FILE=1,DELISN=1"});
  CHECK_FALSE(std::filesystem::exists(*this / "old"));
}

TEST_CASE_METHOD(Linked, "A backout of some files keeps their constraints") {
  Breaks("adares", {"BACKOUT MPLOG,FILE=1,TOCP=NONE"});
  Breaks("adares", {"BACKOUT MPLOG,EXCLUDE=2,TOCP=NONE"});
  Run("adares", "db", {"BACKOUT MPLOG,FILE=1,2,TOCP=NONE"});
}

TEST_CASE_METHOD(Linked,
                 "A restored file that breaks a constraint is named until it is regenerated") {
  CHECK(Says(Run("adasav", "db", {"REST1:save", "RESTORE FILES=1,OVERWRITE"}, 4), "constraint HO"));
  CHECK(Says(Run("adares", "db", {"SIIN:db", "REGENERATE FILE=1,TOCP=NONE"}, 4), "constraint HO"));
  Run("adares", "db", {"SIIN:db", "REGENERATE FILE=1"});
  CHECK(RunAdamini({"verify", db()}).status == 0);
}

TEST_CASE_METHOD(Linked, "Files are restored elsewhere only with their primary files") {
  Run("adasav", "db", {"SAVE1:both", "SAVE"});
  CHECK(
      Says(Run("adasav", "new", {"REST1:both", "RESTORE EXCLUDE=1"}, 35), "file 1 is not loaded"));
  Breaks("adasav", {"REST1:both", "RESTORE FMOVE=2,NEWFILES=1,OVERWRITE"}, "would break");
  REQUIRE(RunAdamini({"create", *this / "new"}).status == 0);
  CHECK(Says(Run("adasav", "new", {"REST1:both", "RESTORE FMOVE=2"}, 35), "file 1 is not loaded"));
  Run("adasav", "new", {"REST1:both", "RESTORE FMOVE=1,2,NEWFILES=11,12"});
  CHECK(Says(Run("adadbs", "new", {"DELETE FILE=11"}, 35), "HO of file 12 refers to file 11"));
}

TEST_CASE("Neither direction passes a change that the log does not hold") {
  Site site;
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Work("NOON");
  const std::string noon = StateOf(site.db());
  site.Run("adadbs", "db", {"REFRESH FILE=1"});
  site.Work();
  site.Refuses("adares", "db", {"BACK:db", "BACKOUT TOCP=NOON"}, "cannot undo");

  site.Run("adasav", "new", {"REST1:save", "RESTORE"});
  for (int run = 0; run < 2; ++run) {
    CHECK(Says(site.Run("adares", "new", {"SIIN:db", "REGENERATE"}, 4), "stopped at SYNP"));
    CHECK((StateOf(site / "new") == noon));
  }
  site.Run("adadbs", "new", {"REFRESH FILE=1"});
  site.Run("adares", "new", {"SIIN:db", "REGENERATE FROMCP=SYNP"});
  CHECK((StateOf(site / "new") == StateOf(site.db())));
}

TEST_CASE("Ciphered data stays ciphered, and its code is written nowhere") {
  const Site site;
  site.Write("empty", "");
  site.Run("adarai", "db", {"RLOGR1:rlog", "PREPARE"});
  site.Run("adasav", "db", {"SAVE1:first", "SAVE"});
  site.Run("adacmp", "",
           {"EBAND:empty", "AUSBA:file", "COMPRESS CODE=12345678", "FNDEF='01,TX,0,A,LB,NU'"});
  site.Run("adalod", "db", {"EBAND:file", "LOAD FILE=7,CODE=12345678"});
  site.CopyLogs("before");
  {
    const Attached db(1, site.db());
    User ann(1);
    for (const char* format : {"TX,9.", "TX,1000."}) {
      const std::string record = "PLAINTEXT" + std::string(991, 'x');
      REQUIRE(ann({.command = "N1", .file = 7, .add4 = "12345678", .fb = format, .rb = record})
                  .response == 0);
    }
    ann({.command = "CL"});
  }
  site.CopyLogs("log");
  site.Run("adarai", "db", {"OUT:job", "RECOVER"});
  site.Run("adasav", "db", {"SAVE1:save", "SAVE"});
  site.Run("adacdc", "", {"SIIN:log", "CDCEXT:extract", "PHASE=1"});
  for (const char* name : {"log", "save", "extract", "rlog", "job"}) {
    const std::string bytes = ReadFile(site / name);
    CHECK(bytes.find("PLAINTEXT") == std::string::npos);
    CHECK(bytes.find("12345678") == std::string::npos);
  }
  site.Refuses("adacdc", "db", {"SIIN:log", "CDCJSON:json", "FILE=7"}, "code");
  site.Run("adacdc", "db", {"SIIN:log", "CDCJSON:json", "CDCOUT:out", "CODE=12345678"});
  CHECK(ReadFile(site / "json").find("\"PLAINTEXTxxx") != std::string::npos);

  const std::string first = ReadFile(site / "out").substr(0, 81);
  CHECK(first.substr(0, 20) == std::string("\0\x51\0\0CDCO\0\0\7\0\1\0\0\0\x0D\0\0\0", 20));
  CHECK(first[48] == 0x04);
  CHECK(first.substr(68) == std::string("\x0D\0\0\0PLAINTEXT", 13));
}

}  // namespace
}  // namespace adamini::testing
