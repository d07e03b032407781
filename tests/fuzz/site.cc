#include "tests/fuzz/site.h"

#include "tests/fuzz/jobs.h"
#include "tests/fuzz/target.h"
#include "tests/support/user.h"

namespace adamini::fuzz {
namespace {

constexpr int kWarning = 4;

// Its fields are those that the tests of ADASEL name.
constexpr std::string_view kDefinition =
    "1,AA,2,A,DE,UQ%1,AE,12,A,DE,NU%1,AN,2,U%1,MF,1,A,MU,NU%1,GB,PE%2,BA,1,B,MU%1,LB,0,A,LB,NU";
constexpr std::string_view kRecords = R"({"AA":"A1","AE":"ZORN","AN":10}
{"AA":"B2","AE":"LONGER NAME","AN":20,"MF":["A","B"],"GB":[{"BA":[1,2]}]}
{"AA":"C3","AN":30})";

// Commits with each kind of change, a checkpoint and user data.
void Work(const std::string& directory) {
  const std::string with_object = "H8PQ" + std::string(300, 'x');
  const testing::Request calls[] = {
      {.command = "OP", .add1 = "ANN", .rb = "UPD=1."},
      {.command = "A1", .file = 1, .isn = 1, .options = "H", .fb = "AE,5.", .rb = "YOUNG"},
      {.command = "N1", .file = 1, .fb = "AA,MF1-2,LB,300.", .rb = with_object},
      {.command = "ET", .options = " E", .rb = "restart here", .rb_size = 0},
      {.command = "C1", .cid = testing::Cid("HALF")},
      {.command = "E1", .file = 1, .isn = 2},
      {.command = "A1", .file = 1, .isn = 4, .options = "H", .fb = "LB(290,2).", .rb = "yz"},
      {.command = "C5", .rb = "a note", .rb_size = 0},
      {.command = "CL"},
  };
  const testing::Attached attached(1, directory);
  testing::User user(1);
  for (const testing::Request& call : calls) Require(user(call).response == 0, call.command);
}

Site MakeSite() {
  Site site{Scratch("db"),       Scratch("rlog"),     Scratch("save"),
            Scratch("restored"), Scratch("log"),      Scratch("extract"),
            Scratch("isns"),     Scratch("position"), Scratch("transport")};
  const auto run = [](const char* utility, const char* cards, const Strings& files,
                      const std::string& database) {
    Require(Run(utility, cards, files, database) <= kWarning, cards);
  };
  ScratchFile("site/1.fdt", kDefinition);
  ScratchFile("site/1.jsonl", kRecords);
  CreateDatabase(site.database, Scratch("site"));
  run("adarai", "PREPARE", {"RLOGR1=" + site.recovery_log}, site.database);
  run("adasav", "SAVE", {"SAVE1=" + site.save}, site.database);
  run("adasav", "RESTORE", {"REST1=" + site.save}, site.restored);
  Work(site.database);
  run("adares", "COPY", {"SIIN=" + site.database, "SIAUS1=" + site.log_copy}, site.database);
  run("adauld", "FILE=1,DDISN", {"OUT1=/dev/null", "ISN=" + site.isn_file}, site.database);
  run("adarai", "REMOVE", {}, site.database);
  run("adacdc", "PHASE=1,RESETTXF,FILE=1",
      {"SIIN=" + site.log_copy, "CDCEXT=" + site.extract, "CDCTXO=" + site.position}, "");
  run("adaord", "RESTRUCTUREDB", {"FILEA=" + site.transport}, site.database);
  return site;
}

}  // namespace

const Site& TheSite() {
  static const Site site = MakeSite();
  return site;
}

}  // namespace adamini::fuzz
