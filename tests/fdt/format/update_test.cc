#include "tests/fdt/format/example_file.h"
#include "tests/support/catch.h"
#include "tests/support/seed.h"

namespace adamini::fdt {
namespace {

TEST_CASE("An add stores the compressed form") {
  ExampleFile file(kFile1);
  REQUIRE(file.Add("GA,2X,AC,0,'..',MFC,MF,MF,MF,GB1-2,CA1,1,CB1(1-2),1,W1.",
                   "[ABC] _5 01 2F [xx] 06[SMITH] [xx] 09 [X__YY_ZZZ] 05 00 00 00 02 0C [P] _9 "
                   "06 00 00 00 02 5B _10 [KUV] 03 C3 A9 [surplus]") == kOk);
  CHECK(Hex(file.stored) == Expected(kRecord1));
  CHECK(file.used == 68);
  REQUIRE(file.Add("AC,5.", "[SMITH]") == kOk);
  CHECK(Hex(file.stored) == Expected("C2 06[SMITH]"));
}

TEST_CASE("Updates of MU fields follow the manual's examples") {
  const std::array<const char*, 5> rows[] = {{",NU", "[XY_]", "MF4.", "[Z]", "03 [XYZ]"},
                                             {",NU", "[XYZ]", "MF2.", "_1", "02 [XZ]"},
                                             {",NU", "[XY_]", "MF1-2.", "_2", "00"},
                                             {"", "[XYZ]", "MF5.", "[D]", "05 [XYZ_D]"},
                                             {"", "[XYZ]", "MF3.", "_1", "03 [XY_]"},
                                             {"", "[XYZ]", "MF.", "[A]", "01 [A]"},
                                             {",NU", "[XY_]", "MF.", "[A]", "01 [A]"},
                                             {"", "[XYZ]", "MF1,MF.", "[AB]", "03 [ABZ]"},
                                             {",NU", "[XYZ]", "MF1,MF2.", "[_B]", "02 [BZ]"},
                                             {",NU", "[XY_]", "MFN,MFN.", "[AB]", "04 [XYAB]"},
                                             {"", "[XYZ]", "MFC.", "01", "03 [XYZ]"},
                                             {",FI", "[X_Z]", "MF4.", "_1", "04 [X_Z_]"}};
  for (const auto& [options, before, text, data, after] : rows) {
    CAPTURE(options, text);
    ExampleFile file(std::string("1,MF,1,A,MU") + options);
    REQUIRE(file.Add("MF1-3.", before) == kOk);
    REQUIRE(file.Update(text, data) == kOk);
    CHECK(file.Read("MFC,MF1-N.") == Expected(after));
  }
}

TEST_CASE("Occurrences never shift, and only the last ones vanish") {
  const std::array<const char*, 4> rows[] = {
      {",NU", "BA4,BB4.", "08 50 0C", "04 05 06 00 08 02 0C 02 5C 00 0C 50 0C"},
      {",NU", "BA1,BB1.", "00 00 0C", "02 00 06 00 0C 02 5C"},
      {",NU", "BA2,BB2.", "00 00 0C", "01 05 02 0C"},
      {"", "BA2,BB2.", "00 00 0C", "02 05 00 02 0C 00 0C"},
      {",NU", "BA2,BB2,BM2(1).", "00 00 0C [M]", "02 05 00 02 0C 00 0C"},
      {",NU", "BM3(1).", "_1", "02 05 06 02 0C 02 5C"},
      {",NU", "BAN,BBN.", "07 00 1C", "03 05 06 07 02 0C 02 5C 00 1C"}};
  for (const auto& [option, text, data, after] : rows) {
    CAPTURE(option, text);
    ExampleFile file(std::string("1,GB,PE%2,BA,1,B,NU%2,BM,1,A,MU,NU%2,BB,2,P") + option);
    REQUIRE(file.Add("BA1-2,BB1-2.", "05 06 02 0C 02 5C") == kOk);
    REQUIRE(file.Update(text, data) == kOk);
    CHECK(file.Read("GBC,BA1-N,BB1-N.") == Expected(after));
  }
}

TEST_CASE("Counts go up to the file's limit") {
  ExampleFile file("1,MF,1,A,MU");
  REQUIRE(file.Add("MF516.", "[Z]") == kOk);
  CHECK(Hex(file.stored.substr(0, 5)) == "C002020401");
  CHECK(file.Read("MFC,2,B,MFN.") == Expected("04 02 [Z]"));
  CHECK(file.Read("MFC.") == "rsp 55/9");
  REQUIRE(file.Add("MF191.", "[Z]") == kOk);
  CHECK(Hex(file.stored.substr(0, 2)) == "BF01");
  file.rules.max_count = 191;
  CHECK(file.Update("MFN.", "[Z]") == "rsp 45/0");
}

TEST_CASE("An add cannot fill memory with the gaps below its indexes") {
  ExampleFile file("1,GB,PE%2,BM,1,A,MU");
  CHECK(file.Add("BM1-65534(65534).", "_65534") == "rsp 49/0");
}

TEST_CASE("Some formats and values are refused in an update") {
  ExampleFile file(std::string(kFile1) + "%1,LA,0,A,LA%1,FI,2,A,FI%1,FU,2,U,FI");
  const std::array<const char*, 3> rows[] = {{"GA,AB.", "", "rsp 44/1"},
                                             {"MF1-3,MF3.", "", "rsp 44/1"},
                                             {"GB1-2,BB2.", "", "rsp 44/1"},
                                             {"CB1-2(1),CB2(1-2).", "", "rsp 44/1"},
                                             {"GBN,BAN.", "", "rsp 44/1"},
                                             {"MF1-N.", "", "rsp 44/1"},
                                             {"C.", "", "rsp 44/1"},
                                             {"LA,*.", "", "rsp 44/1"},
                                             {"LAL.", "", "rsp 44/1"},
                                             {"LA,*,LAL.", "", "rsp 44/1"},
                                             {"AA,0,LAL,LA,*.", "", "rsp 44/1"},
                                             {"LAL,LAL,LA,*.", "", "rsp 44/1"},
                                             {"CB1(1),1,CB2(1),1,CB1(2),1.", "[ABC]", "rsp 0/0"},
                                             {"AB.", "01 23", "rsp 52/0"},
                                             {"AB.", "_2", "rsp 52/0"},
                                             {"AB,2,U.", "[_1]", "rsp 52/0"},
                                             {"AB,2,U.", "[1A]", "rsp 52/0"},
                                             {"AA,0.", "00", "rsp 52/0"},
                                             {"LA.", "01 00", "rsp 52/0"},
                                             {"DAS,DA.", "01 00 _4", "rsp 52/0"},
                                             {"AA.", "_7", "rsp 53/0"},
                                             {"AA,0.", "04 [AB]", "rsp 53/0"},
                                             {"LAL,LA,*.", "03 00 00 00 [AB]", "rsp 53/0"},
                                             {"AB,2,A.", "[12]", "rsp 55/0"},
                                             {"AA,0.", "FF _254", "rsp 55/255"},
                                             {"AB,0.", "11 _16", "rsp 55/255"},
                                             {"AA,254.", "_253 [X]", "rsp 55/0"},
                                             {"AA,300.", "_252 [X] _47", "rsp 0/0"},
                                             {"FI,3.", "[ABC]", "rsp 55/0"},
                                             {"FI,3.", "[AB_]", "rsp 0/0"},
                                             {"FU,3.", "[100]", "rsp 55/0"},
                                             {"FU,3.", "[099]", "rsp 0/0"},
                                             {"BA1,1,F.", "FF", "rsp 55/0"},
                                             {"W1,1.", "C3", "rsp 55/0"}};
  for (const auto& [text, data, expected] : rows) {
    CAPTURE(text, data);
    CHECK(file.Update(text, data) == expected);
  }
}

TEST_CASE("Null indicators tell SQL null from zero") {
  ExampleFile file("1,NA,2,P,NC%1,NB,4,A,NC,NN%1,SY,8,A,SY=OPUSER,CR");
  CHECK(file.Add("NA.", "00 1C") == "rsp 52/0");
  CHECK(file.last.field == FieldName("NB"));
  CHECK(file.Add("NBS,NB.", "FF FF _4") == "rsp 52/0");
  REQUIRE(file.Add("NB,SY.", "[ABCD12345678]") == kOk);
  CHECK(file.Read("NAS,NBS,SY.") == Expected("FF FF 00 00 _8"));
  CHECK(file.Read("NBS,NB,3.") == Expected("04 00 [ABC]"));
  REQUIRE(file.Update("NA.", "00 0C") == kOk);
  CHECK(file.Read("NAS,NA.") == Expected("00 00 00 0C"));
  REQUIRE(file.Update("NB,0,NA,NAS.", "02[X] [no] FF FF") == kOk);
  CHECK(file.Read("NAS.") == "FFFF");
  REQUIRE(file.Update("NAS.", "00 00") == kOk);
  CHECK(file.Read("NA.") == "000C");
  REQUIRE(file.Update("NAS.", "FF FF") == kOk);
  CHECK(file.Read("NA.") == "rsp 55/10");
}

TEST_CASE("Date-time masks convert, with the session's zone for a TZ field") {
  ExampleFile file("1,ND,7,U,NC,DT=E(NATDATE)%1,TS,14,U,DT=E(DATETIME),TZ%1,TI,6,U,DT=E(TIME)");
  REQUIRE(file.Add("ND,8,U,E(DATE).", "[20081231]") == kOk);
  CHECK(file.Read("ND,ND,14,U,E(DATETIME).") == Expected("[073377120081231000000]"));
  REQUIRE(file.Update("ND,8,U,E(DATE).", "[00000000]") == kOk);
  CHECK(file.Read("NDS,ND,12,U,E(UNIXTIME).") == Expected("FF FF [000000000000]"));
  CHECK(file.Read("TI,8,U,E(DATE).") == "rsp 41/28");
  CHECK(file.Read("ND,8,A,E(DATE).") == "rsp 41/26");
  CHECK(file.Read("TSD,4,F.") == "rsp 41/22");
  CHECK(file.Update("TS,E(DATETIME).", "[20240101000000]") == "rsp 55/30");

  // Berlin's clocks went from 02:00 to 03:00 on 31 March 2024, and back on 27 October.
  file.context.settings.time_zone = FindTimeZone("Europe/Berlin");
  const std::array<const char*, 3> rows[] = {
      {"TS,E(DATETIME).", "[20240101003000]", "[20231231233000] 00 00"},
      {"TS,E(DATETIME).", "[20240701120000]", "[20240701100000] 10 0E"},
      {"TS,E(DATETIME).", "[20241027023000]", "[20241027013000] 00 00"},
      {"TS,E(DATETIME),TSD.", "[20241027023000] 10 0E", "[20241027003000] 10 0E"},
      {"TS,E(DATETIME),TSD.", "[20241027023000] 00 00", "[20241027013000] 00 00"},
      {"TS,E(DATETIME),TSD.", "[20240101000000] 10 0E", "rsp 55/31"},
      {"TS,E(DATETIME).", "[20240331023000]", "rsp 55/22"},
      {"TS,10,E(UNIXTIME).", "[1000000000]", "[20010909014640] 10 0E"}};
  for (const auto& [text, data, expected] : rows) {
    CAPTURE(text, data);
    const std::string result = file.Update(text, data);
    CHECK((result == kOk ? file.Read("TS,TSD.") : result) == Expected(expected));
    if (result == kOk) CHECK(file.Read(text) == Expected(data));
  }
}

TEST_CASE("Long values have their prefixes, indicators and stars") {
  ExampleFile file("1,AA,0,A%1,LA,0,A,LA%1,LB,0,A,LB,NB,NU%1,LW,0,W,LB");
  CHECK(file.Read("LB,LBL,LAL,LA.") == Expected("04 00 00 00 00 00 00 00 01 00 00 00 03 00 20"));
  const char* const hello = "06[HELLO] 07 00[HELLO] 09 00 00 00[HELLO]";
  REQUIRE(file.Add("AA,LA,LB.", hello) == kOk);
  CHECK(file.Read("AA,LA,LB.") == Expected(hello));
  CHECK(file.objects.objects.empty());

  const std::string value = std::string(39998, 'x') + "  ";
  REQUIRE(file.Store({"LB,*.", "LBL."}, {value, Bytes("40 9C 00 00")}, ApplyMode::kUpdate) == kOk);
  file.objects.traffic = 0;
  CHECK(file.Read("LBL,4,B,AA.") == Expected("40 9C 00 00 06[HELLO]"));
  REQUIRE(file.Update("AA,1.", "[Z]") == kOk);
  CHECK(file.objects.traffic == 0);
  CHECK((file.Read("LB,*.", 50000) == Hex(value)));
  CHECK((file.Read("LB,39999.", 50000) == Hex(value.substr(0, 39999))));
  CHECK(file.Read("LB,3.") == "rsp 55/1");
  CHECK(file.ReadAll({"LBL.", "LB,*."}, {4, 3}) == "409C0000|787878");
  CHECK(file.Read("LB,*,AA.", 3) == "rsp 53/0");
  file.context.cut_to_fit = false;
  CHECK(file.Read("LB,*.", 3) == "rsp 53/0");
  CHECK(file.used == 40000);
  file.context.cut_to_fit = true;

  std::string accents;
  while (accents.size() < 300) accents += "\u00e9";
  REQUIRE(file.Store({"LW,300."}, {accents}, ApplyMode::kUpdate) == kOk);
  CHECK(file.Read("LW,*.", 5) == "C3A9C3A9");
  CHECK(file.Read("LW,*,A.", 2) == "E9E9");
  REQUIRE(file.Update("LB,1,LW,1.", "[XY]") == kOk);
  CHECK(file.objects.objects.empty());
}

TEST_CASE("Option L walks through a value") {
  ExampleFile file(kFile2);
  file.context.use_position = true;
  for (const char* piece : {"[abc]", "[def]"}) REQUIRE(file.Update("L1(*,3).", piece) == kOk);
  CHECK(file.context.position == 6);
  file.context.position = 0;
  CHECK(file.Read("L1(*,4).", 3) == "rsp 53/0");
  CHECK(file.Read("L1L,L1(*,4).") == Expected("06 00 00 00 [abcd]"));
  CHECK(file.Read("L1(*,4).") == Expected("[ef__]"));
  CHECK(file.Read("L1(*,4).") == "rsp 3/0");
  CHECK(file.context.position == 8);
  CHECK(file.Read("RA.") == "rsp 44/12");
  file.context.use_position = false;
  CHECK(file.Read("L1(*,2),L1(6,2),L1(9,1).") == Expected("[abf__]"));
  CHECK(file.context.position == 2);
}

TEST_CASE("Segment updates agree with a string, and cost only the segment") {
  testing::Random random(testing::TestSeed());
  for (const bool keep_blanks : {false, true}) {
    ExampleFile file(keep_blanks ? "1,LB,0,A,LB,NU,NB" : "1,LB,0,A,LB,NU");
    std::string model;
    for (int step = 0; step < 300; ++step) {
      const size_t offset = random.Below(model.size() + 100);
      std::string piece(random.Below(300), random.Percent(30) ? ' ' : 'a' + step % 26);
      piece.append(random.Below(3), ' ');
      const bool keeps_rest = random.Percent(60);
      const std::string size = "," + std::to_string(piece.size());
      const std::string text =
          "LB(" + std::to_string(offset + 1) + size + (keeps_rest ? size : "") + ").";
      CAPTURE(step, text);
      REQUIRE(file.Store({text}, {piece}, ApplyMode::kUpdate) == kOk);
      model.resize(std::max(keeps_rest ? model.size() : 0, offset + piece.size()), ' ');
      model.replace(offset, piece.size(), piece);
      if (!keep_blanks) model.erase(model.find_last_not_of(' ') + 1);
      REQUIRE(file.Read("LB.", model.size() + 4).substr(8) == Hex(model));
      REQUIRE(file.objects.objects.size() == (model.size() > kMaxInlineLength ? 1 : 0));
    }
    REQUIRE(file.Update("LB(100000,1).", "[z]") == kOk);
    file.objects.traffic = 0;
    REQUIRE(file.Update("LB(50000,2,2),2X.", "[xyxy]") == kOk);
    REQUIRE(file.Update("LB(100001,2).", "[xy]") == kOk);
    CHECK(file.Read("LB(49999,4).") == Expected("[_xy_]"));
    CHECK(file.objects.traffic == 8);
  }
}

}  // namespace
}  // namespace adamini::fdt
