// ADASEL and ADAPLP.
#include "absl/strings/str_split.h"
#include "tests/support/catch.h"
#include "tests/support/user.h"
#include "tests/utilities/jobs/workbench.h"

namespace adamini::testing {
namespace {

class Logged : public Workbench {
 public:
  // ANN changes ISN 1 and adds ISN 8; BOB deletes ISN 2, changes ISN 4, and backs out a delete.
  Logged() {
    CreateDatabase();
    const Attached attached(1, *this / "db", "PLOG=YES");
    User ann(1);
    User bob(1);
    const auto call = [](User& user, const Request& request) {
      REQUIRE(user(request).response == 0);
    };
    call(ann, {.command = "OP", .add1 = "ANN", .rb = "UPD=1."});
    call(bob, {.command = "OP", .add1 = "BOB", .rb = "UPD=1."});
    call(ann, {.command = "A1", .file = 1, .isn = 1, .options = "H", .fb = "AE.", .rb = "YOUNG "});
    call(ann, {.command = "N1", .file = 1, .fb = "AA,AE,AN,MF1-2.", .rb = "H8O'HARA80PQ"});
    call(ann, {.command = "ET", .options = " E", .rb = "restart here", .rb_size = 12});
    call(bob, {.command = "E1", .file = 1, .isn = 2});
    call(bob, {.command = "A1", .file = 1, .isn = 4, .options = "H", .fb = "AN.", .rb = "41"});
    call(bob, {.command = "ET"});
    call(bob, {.command = "E1", .file = 1, .isn = 7});
    call(bob, {.command = "BT"});
    call(bob, {.command = "C5", .rb = "a note", .rb_size = 6});
  }

  // The displayed values, joined by blanks.
  std::string Shown(const std::string& request) const {
    const Strings lines = absl::StrSplit(Run(0, kAdasel, {"SELECT " + request + " END"}), '\n');
    std::string shown;
    for (const std::string& line : lines) {
      if (line.starts_with("    "))
        shown += (shown.empty() ? "" : " ") + line.substr(line.find(" = ") + 3);
    }
    return shown;
  }

  static constexpr char kAdasel[] = "adasel --db @db --dd SIIN=@db";
};

TEST_CASE_METHOD(Logged, "ADASEL selects images by kind and by condition") {
  const std::pair<const char*, const char*> cases[] = {
      {"ALL RECORDS FROM FILE 1 DISPLAY AN", "10 10 80 20 40 41"},
      {"BEFORE IMAGE FILE 1 DISPLAY ISN", "1 2 4"},
      {"AI FILE 1 DISPLAY ISN", "1 8 4"},
      {"NEW FILE 1 DISPLAY ALL", R"("H8" "O\'HARA" 80 "P" "Q")"},
      {"DELETED FILE 1 DISPLAY AA HEX USERID", R"(X'4232' "BOB")"},
      {"NEWDEL FILE 1 DISPLAY ISN MF2", R"(8 "Q" 2)"},
      {"UPDATED FILE 1 WITH AE CHANGES DISPLAY AE", R"("ZORN" "YOUNG")"},
      {"ALL FILE 1 WITH AN = 10 THRU 41 BUT NOT 20 THRU 40 OR = 80 DISPLAY AN", "10 10 80 41"},
      {"ALL FILE 1 WITH AN GT 40 OR USERID='ANN' AND AE<'Z' DISPLAY AN", "10 80 41"},
      {"ALL FILE 1 WITH (AN>=41 OR ISN LE 1) AND AE NE 'O''HARA' DISPLAY AN", "10 10 41"},
      {"BI FILE 1 WITH MF = 'A' IF MF1 = X'41' THEN DO DISPLAY AA DISPLAY AN DOEND ELSE DISPLAY "
       "ISN",
       R"("B2" 20 4)"},
      {"NEW FILE 1 STARTING FROM 20200101/000000 ENDING AT J(2999001 000000) DISPLAY ISN", "8"},
      {"NEW FILE 1 ENDING AT 20191231 DISPLAY ISN", ""},
      {"NEW FILE 1 STARTING X'7D91048BCA000000' DISPLAY ISN SELECT DELETED FILE 1 DISPLAY ISN",
       "8 2"},
      {"ETCMD FROM USER 'ANN' WITH ETUSERDA > '' DISPLAY ETUSERDA", R"("restart here")"},
      {"C5 DISPLAY ETUSERDA", R"("a note")"},
  };
  for (const auto& [request, shown] : cases) {
    INFO(request);
    CHECK(Shown(request) == shown);
  }
  CHECK_SAYS(Run(0, kAdasel, {"SELECT NEW FILE 1 DISPLAY MF END"}), "AI NEW FNR=1 ISN=8");
}

TEST_CASE_METHOD(Logged, "ADASEL writes decompressed images, with definitions from anywhere") {
  Run(0, "adauld --db @db --dd OUT1=@unload", {"FILE=1,NUMREC=0"});
  Run(0, "adasav --db @db --dd SAVE1=@save", {"SAVE"});
  for (const std::string source : {"EBAND=@unload", "SAVE=@save"}) {
    Run(0, "adasel --dd SIIN=@db --dd DDEXPA1=@new --dd EXPA20=@gone --dd " + source,
        {"FDTINPUT", "SELECT NEW FILE 1 OUTPUT TO EXPA1 END",
         "SELECT DELETED FILE 1 OUTPUT WITH LOGINFO TO EXPA20 END"});
    CHECK(Read("new") == Variable({"AI" + Hex("0000 0001 0013 00000008") + "H8O'HARA80\2PQ"}));
    CHECK(Read("gone").substr(4, 12) == "BI" + Hex("0000 0001 004A 00000002"));
    CHECK(Read("gone").substr(36, 8) == "BOB     ");
    CHECK(Read("gone").substr(72) == "B2ADAM  20\1A");
  }
}

TEST_CASE_METHOD(Logged, "ADASEL writes to each of EXPA1 to EXPA20") {
  std::string command = kAdasel;
  Strings cards = {"SELECT DELETED FILE 1"};
  for (int n = 1; n <= 20; ++n) {
    command += " --dd DDEXPA" + std::to_string(n) + "=@out" + std::to_string(n);
    cards.push_back("OUTPUT TO EXPA" + std::to_string(n));
  }
  cards.emplace_back("END");
  Run(0, command, cards);
  for (int n = 1; n <= 20; ++n) CHECK(Read("out" + std::to_string(n)).ends_with("B2ADAM  20\1A"));
}

TEST_CASE_METHOD(Logged, "ADASEL names the fault in its cards") {
  const std::pair<std::string, const char*> cases[] = {
      {"SELECT ALL FILE 1 DISPLAY AA", "SEL001"},
      {"SELECT ALL FILE 1 DISPLAY ZZ END", "SEL002 card 1: found \"ZZ\""},
      {"SELECT ALL FILE 1 DISPLAY AA2 END", "may have indexes"},
      {"SELECT ALL FILE 1 WITH AE = ADAM DISPLAY AA END", "in apostrophes"},
      {"SELECT ALL FILE 1 STARTING 20260231 DISPLAY AA END", "yyyymmdd"},
      {"SELECT ALL FILE 1 OUTPUT TO EXPA21 END", "EXPA1 to EXPA20"},
      {"SELECT ALL FILE 1 OUTPUT TO EXPA2 END", "--dd EXPA2=PATH"},
      {"SELECT ALL FILE 1 WITH " + std::string(10000, '('), "too deeply"},
  };
  for (const auto& [cards, words] : cases) CHECK_SAYS(Run(35, kAdasel, {cards}), words);
  Write("karte", "SELECT ALL FILE 1 WITH AN = 1 DISPLAY" + std::string(36, ' ') + "AE\n AA END\n");
  CHECK_SAYS(Run(35, std::string(kAdasel) + " --dd KARTE=@karte"), "past column 72");
}

TEST_CASE_METHOD(Logged, "ADASEL puts long values together from the log") {
  Run(0, "adadbs --db @db", {"NEWFIELD FILE=1,FNDEF='1,LA,0,A,LA,NU'"});
  const std::string first(300, 'a');
  const std::string second(260, 'b');
  {
    const Attached attached(1, *this / "db", "PLOG=YES");
    User user(1);
    for (const std::string& value : {first, second}) {
      const std::string bytes = std::string{static_cast<char>(value.size() + 2), '\1'} + value;
      REQUIRE(user({.command = "A1", .file = 1, .isn = 7, .options = "H", .fb = "LA.", .rb = bytes})
                  .response == 0);
    }
    REQUIRE(user({.command = "ET"}).response == 0);
  }
  CHECK(Shown("UPDATED FILE 1 WITH ISN=7 DISPLAY LA") ==
        "\"\" \"" + first + "\" \"" + first + "\" \"" + second + "\"");
}

TEST_CASE_METHOD(Logged, "ADAPLP prints the log's records, with filters") {
  const auto print = [&](const char* parameters) {
    return Run(0, "adaplp --db @db --dd PLOG=@db", {parameters});
  };
  CHECK_SAYS(print("SPLOGPRI TYPE=DATA"), "Records listed                 = 4");
  CHECK_SAYS(print("PLOGPRI TYPE=C5,PRINT"), "*a note*");
  CHECK_SAYS(print("TYPE=C1"), "SYNC");
  CHECK_SAYS(print("TYPE=ET"), "12 bytes of user data");
  const std::string update = print("FILE=1,ISN=1,PRINT,LAYOUT=3");
  CHECK_SAYS(update, "before 0000  034131055a4f524e03010c");
  CHECK_SAYS(update, "after  AE = \"YOUNG\"");
  CHECK_SAYS(update, "remove AE");
  CHECK_SAYS(update, "Records listed                 = 3");
}

}  // namespace
}  // namespace adamini::testing
