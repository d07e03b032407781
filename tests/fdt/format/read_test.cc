#include "fdt/format/descriptor_format.h"
#include "tests/fdt/format/example_file.h"
#include "tests/support/catch.h"

namespace adamini::fdt {
namespace {

using Rows = std::initializer_list<std::pair<const char*, const char*>>;

void CheckReads(ExampleFile& file, Rows rows) {
  for (const auto& [text, expected] : rows) {
    CAPTURE(text);
    CHECK(file.Read(text) == Expected(expected));
  }
}

TEST_CASE("The elements of a format buffer give their bytes in order") {
  ExampleFile file(kFile1);
  file.stored = Bytes(kRecord1);
  CheckReads(file, {
                       {"AA,5X,AB.", "[ABC] _10 01 2C"},
                       {"AA,4,AB,3,U.", "[ABC_012]"},
                       {"GB1.", "05 00 00 00 02 0C [P] _9"},
                       {"GB1-2.", "05 00 00 00 02 0C [P] _9 06 00 00 00 02 5D _10"},
                       {"MF6.", "_3"},
                       {"MF1-2.", "[X__YY_]"},
                       {"GCC,MFC.", "01 03"},
                       {"AA-AC.", "[ABC] _5 01 2C [SMITH] _15"},
                       {"MFC,2,B,MF1-N,MFN.", "03 00 [X__YY_ZZZZZZ]"},
                       {"MF,AB,MF.", "[X__] 01 2C [YY_]"},
                       {"MF2,MF.", "[YY_ZZZ]"},
                       {"BA1-3,BB2,3,U,BB2,2,F.", "05 06 00 30 32 75 E7 FF"},
                       {"CB1C,CB1(1-N),2,CB2C.", "02 [U_V_] 00"},
                       {"CB1-2(1-3),1.", "[UV____]"},
                       {"CBN(N),1,CB1-N(1-N),1,CB1-2C.", "[VUV] 02 00"},
                       {"AC,0,W1.", "06 [SMITH] 03 C3 A9"},
                       {"AB,4,A,'/',AB,2,B.", "[12__/] 0C 00"},
                       {"DAS,DA.", "FF FF 00 00 00 00"},
                       {"DA,DAS,2,F.", "00 00 00 00 FF FF"},
                       {"DAS.", "FF FF"},
                       {"GBN,BA1-N,BA002.", "06 00 00 00 02 5D _10 05 06 06"},
                       {"GBC,2,U,GBC,1,P,GBC,4,F,GBC,2,A.", "[02] 2C 02 00 00 00 [2_]"},
                       {"AC,AA.", "[SMITH] _15 [ABC] _5"},
                       {"AA,3,AA,3.", "[ABCABC]"},
                       {" AA , 3 , A , AB . garbage", "[ABC] 01 2C"},
                       {"AB,0,AB,0,U,BC2,0,BB3,0,BB3,0,U.", "03 01 2C 03 [12] 02 20 02 0C 02 30"},
                       {"ACL,AC,*.", "05 00 00 00 [SMITH]"},
                       {"W1,1,A,AA,3,W.", "E9 [ABC]"},
                       {"W1,4,W,#'UTF-16BE'.", "00 E9 00 20"},
                       {".", ""},
                       {"C.", kRecord1.data()},
                       {"DA.", "rsp 55/10"},
                       {"AB,1,U.", "rsp 55/0"},
                       {"BB2,4,B.", "rsp 55/0"},
                       {"AC,4.", "rsp 55/1"},
                       {"AA,8,U.", "rsp 55/7"},
                       {"AB,4,G.", "rsp 55/7"},
                       {"AB,4,W.", "rsp 55/7"},
                   });
}

TEST_CASE("A format buffer that is wrong names its fault") {
  ExampleFile file(std::string(kFile1) + "%1,LM,0,A,LB,MU,NU%1,LA,0,A,LA%PH=PHON(AC)");
  CheckReads(file, {
                       {"", "rsp 40/1"},
                       {"AA", "rsp 40/1"},
                       {"AA,", "rsp 40/1"},
                       {"AA,8", "rsp 40/1"},
                       {"ZZ", "rsp 40/1"},
                       {"AA,.", "rsp 40/2"},
                       {"A.", "rsp 40/2"},
                       {"8,AA.", "rsp 40/2"},
                       {"AA,8,A,8.", "rsp 40/2"},
                       {"'open.", "rsp 40/3"},
                       {"''.", "rsp 40/4"},
                       {"AA AB.", "rsp 40/5"},
                       {"CB1(1.", "rsp 40/6"},
                       {"() AA.", "rsp 40/7"},
                       {"AA,8,Z.", "rsp 40/8"},
                       {"(AA ~ 1) AA.", "rsp 40/8"},
                       {"AB,E16.", "rsp 40/9"},
                       {"AA?.", "rsp 40/10"},
                       {"CB1(X).", "rsp 40/11"},
                       {"MF1-.", "rsp 40/12"},
                       {"AA,2147483648.", "rsp 40/12"},
                       {"LA(1).", "rsp 40/13"},
                       {"LALX.", "rsp 40/14"},
                       {"AADX.", "rsp 40/15"},
                       {"AB,E(DAY).", "rsp 40/16"},
                       {"LM1-2(1,5).", "rsp 40/17"},
                       {"0X,AA.", "rsp 41/1"},
                       {"256X.", "rsp 41/1"},
                       {"AC-AA.", "rsp 41/2"},
                       {"AB,16,P.", "rsp 41/3"},
                       {"AB,30,U.", "rsp 41/3"},
                       {"AB,127,B.", "rsp 41/3"},
                       {"AAS.", "rsp 41/3"},
                       {"AA-AC,8.", "rsp 41/3"},
                       {"AA,E1.", "rsp 41/3"},
                       {"ZZ.", "rsp 41/4"},
                       {"GA,10.", "rsp 41/4"},
                       {"GA-AC.", "rsp 41/4"},
                       {"AA1.", "rsp 41/6"},
                       {"BA.", "rsp 41/6"},
                       {"GB.", "rsp 41/6"},
                       {"GC1.", "rsp 41/6"},
                       {"MF0.", "rsp 41/6"},
                       {"MF3-2.", "rsp 41/6"},
                       {"MF65535.", "rsp 41/6"},
                       {"AA-MF.", "rsp 41/6"},
                       {"AAC.", "rsp 41/6"},
                       {"CBC.", "rsp 41/6"},
                       {"CB1.", "rsp 41/6"},
                       {"MF1(1).", "rsp 41/6"},
                       {"AB,*.", "rsp 41/11"},
                       {"LM1-N.", "rsp 41/12"},
                       {"LM.", "rsp 41/12"},
                       {"LML.", "rsp 41/12"},
                       {"LML1-N.", "rsp 41/12"},
                       {"GAL.", "rsp 41/16"},
                       {"ABD.", "rsp 41/18"},
                       {"LAL,2,B.", "rsp 41/23"},
                       {"LAL,4,F.", "rsp 41/23"},
                       {"PH.", "rsp 41/24"},
                       {"AB,E(DATE).", "rsp 41/30"},
                       {"LA(1,5).", "rsp 41/32"},
                       {"LM1(*,5),LM2(*,5).", "rsp 41/33"},
                       {"LM1(1,5),5.", "rsp 41/34"},
                       {"LM1(0,5).", "rsp 41/35"},
                       {"LM1(2147483647,5).", "rsp 41/35"},
                       {"LM1(1,5,6).", "rsp 41/36"},
                       {"LML1,LML2,LM1-2,*.", "rsp 41/8"},
                       {"LML1-2,LM1,*,LM2,*.", "rsp 41/8"},
                       {"LAL,4,B,LA,*,W.", "rsp 41/8"},
                       {"CB1-65534(1-65534).", "rsp 42/0"},
                       {"AB,3,F.", "rsp 44/6"},
                       {"AB,E11.", "rsp 212/0"},
                   });
  CHECK(file.Read("'" + std::string(256, 'x') + "'.") == "rsp 40/3");
  CHECK(file.Read("'" + std::string(255, 'x') + "'.") == Hex(std::string(255, 'x')));
  CHECK(file.ReadAll({"LML3,LML4.", "LM3-4,*."}, {8, 8}) == "rsp 41/8");
  CHECK(file.ReadAll({"LML3,LML4.", "LM3,*,LM4,*."}, {8, 8}) == "0100000001000000|2020");
  CHECK(Describe(file.Compile({})) == "rsp 44/9");
  CHECK(Describe(file.Compile(std::vector<std::string_view>(1000, "MF1-65534."))) == "rsp 42/0");
}

TEST_CASE("A failure says where it lies") {
  ExampleFile file(kFile1);
  file.stored = Bytes(kRecord1);
  const auto place = [&] {
    return std::string(file.last.field.text()) + " " + static_cast<char>(file.last.buffer) +
           std::to_string(file.last.segment) + "+" + std::to_string(file.last.offset);
  };
  CHECK(file.ReadAll({"AA.", "AB,ZZ."}, {8, 8}) == "rsp 41/4");
  CHECK(place() == "ZZ F2+3");
  CHECK(file.Read("AA,AB?.") == "rsp 40/10");
  CHECK(place() == "AB F1+5");
  CHECK(file.Read("AA,AB,1,U.") == "rsp 55/0");
  CHECK(place() == "AB R1+8");
  CHECK(file.Read("AA,AC,MF1-N.", 27) == "rsp 53/0");
  CHECK(place() == "AC R1+8");
  CHECK(file.used == 37);
  CHECK(file.Read("MF1-65534,0.", 10) == "rsp 53/0");
  CHECK(file.used == 9 + 2 * 65531);
  CHECK(file.ReadAll({"AA.", "AB,AC,0."}, {8, 7}) == "rsp 53/7");
  CHECK(place() == "AC R2+2");
  CHECK(file.used == 8);
  CHECK(file.Update("AA,AB.", "_8 0A 1C") == "rsp 52/0");
  CHECK(place() == "AB R1+8");
  CHECK(file.Update("AA,AB,AA.", "_18") == "rsp 44/1");
  CHECK(place() == "AA F1+6");
}

TEST_CASE("The manuals' record buffers are just long enough") {
  const std::tuple<std::string_view, const char*, size_t> rows[] = {
      {kFile1, "AA,AB.", 10},     {kFile1, "GA,AC.", 30},        {kFile1, "MFC,GBC.", 2},
      {kFile2, "RA,XB,3,U.", 11}, {kFile2, "RA,XA,XB,3,U.", 21}, {kFile2, "XC,XD.", 14},
      {kFile2, "RG.", 49},        {kFile2, "L1L,RG.", 53}};
  for (const auto& [definition, text, size] : rows) {
    CAPTURE(text);
    ExampleFile file(definition);
    CHECK(file.Read(text, size).size() == 2 * size);
    CHECK(file.Read(text, size - 1) == "rsp 53/0");
    CHECK(file.used == size);
  }
}

TEST_CASE("The mainframe's settings change what differs") {
  ExampleFile file(kFile1);
  REQUIRE(file.Add("AB,AC,5.", "01 2C [SMITH]") == kOk);
  CheckReads(file, {{"MFC,MF1-N,GB1-N.", "00"}, {"MFN,BAN.", "_3 00"}, {"CB1-N(1-N).", ""}});
  file.context.settings = {
      .silent_truncation = true, .empty_range_gives_null = true, .packed_plus_f = true};
  file.rules = {191, true, false, true};
  CheckReads(file, {
                       {"MF1-N,BA1-N.", "_3 00"},
                       {"AC,4.", "[SMIT]"},
                       {"AB.", "01 2F"},
                       {"BB1,1,AB,0.", "0F 03 01 2F"},
                       {"MF192.", "rsp 41/6"},
                       {"AC,*.", "rsp 41/11"},
                       {"ACL.", "rsp 41/11"},
                       {"CB1-N(1-N).", "rsp 41/6"},
                       {"MFC.", "rsp 55/9"},
                       {"MFC,2,B.", "00 00"},
                   });
}

TEST_CASE("Sub- and superfields are read like fields") {
  ExampleFile file(
      "1,AE,20,A%1,AO,6,A%1,AU,2,U%1,AV,2,U,NU%1,XB,2,P%1,XC,6,U%1,ID,4,B,NU%1,FN,6,A,MU,NU%"
      "H1=AU(1,2),AV(1,2)%S1=AO(1,4)%S2=AO(1,6),AE(1,20)%SC=XB(1,2),XC(1,6)%"
      "SD=AE(1,4),ID(1,2),AU(2,2)%SY=AE(1,4),FN(1,1)");
  REQUIRE(file.Add("AE,4,AO,AU,AV,XB,XC,ID,FN1-2,1.",
                   "[ADAMVENT591905] 02 0C [123456] 43 21 86 00 [JS]") == kOk);
  CheckReads(file, {
                       {"S1,4,A.", "[VENT]"},
                       {"S2,26,A.", "[VENT59ADAM] _16"},
                       {"H1,4,A.", "[1905]"},
                       {"SC.", "36 35 34 33 32 31 0C 02"},
                       {"SD.", "[ADAM] 43 21 [1]"},
                       {"SY1-N.", "[ADAMJADAMS]"},
                   });
  CHECK(file.format->Names(0));
  CHECK_FALSE(file.format->Names(1));
  CHECK(file.Update("S1.", "[ABCD]") == "rsp 44/1");
}

TEST_CASE("Criteria choose a list by the record") {
  ExampleFile file("1,SA,2,U,NU%1,AA,2,A%1,MF,1,A,MU");
  const char* const text = "(SA = 1) AA,'a', (SA = 2,3,-4) 'b', (SA GE 5) 'c',SA, (AA EQ 'X') 'd'.";
  for (const auto& [record, expected] : Rows{{"[01QQ]", "[QQa]"},
                                             {"[03QQ]", "[b]"},
                                             {"[0tQQ]", "[b]"},
                                             {"[17X_]", "[c17]"},
                                             {"[04X_]", "[d]"},
                                             {"[04QQ]", "rsp 58/0"}}) {
    REQUIRE(file.Add("SA,AA.", record) == kOk);
    CHECK(file.Read(text) == Expected(expected));
  }
  REQUIRE(file.Add("AA.", "[QQ]") == kOk);
  CheckReads(file, {{"(SA < 1) AA.", "rsp 58/0"},
                    {"(MF = 'A') AA.", "rsp 41/3"},
                    {"(SA = 'A') AA.", "rsp 41/3"},
                    {"AA,(SA = 1) AA.", "rsp 40/2"}});
  CHECK(file.ReadAll({"(SA = 1) AA.", "AA."}, {2, 2}) == "rsp 44/7");
  CHECK(file.Update("(SA = 1) AA.", "_2") == "rsp 44/1");
}

TEST_CASE("Edit masks show numbers") {
  ExampleFile file("1,XC,15,U");
  const std::array<const char*, 3> rows[] = {{"[000000000010043]", "XC,8,A.", "[10043___]"},
                                             {"[000000000009877]", "XC,15,E1.", "_11 [9877]"},
                                             {"[000000000301177]", "XC,8,E4.", "[30/11/77]"},
                                             {"[00000000000036v]", "XC,5,E7.", "[3.66-]"},
                                             {"[000000000000542]", "XC,7,E9.", "[**5.42_]"},
                                             {"[000000000000000]", "XC,3,E1,XC,3,E2.", "[____0_]"},
                                             {"[000000000010277]", "XC,9,E3.", "[_01.02.77]"},
                                             {"[000000000123456]", "XC,9,E5.", "[_1.234,56]"},
                                             {"[000000000123456]", "XC,9,E6.", "[_1,234.56]"},
                                             {"[00000000000000u]", "XC,7,E8.", "[__0,05-]"},
                                             {"[000000000000542]", "XC,10,E10.", "[*****5,42_]"},
                                             {"[000000000009877]", "XC,3,E1.", "rsp 55/0"}};
  for (const auto& [value, text, expected] : rows) {
    CAPTURE(text);
    REQUIRE(file.Add("XC.", value) == kOk);
    CHECK(file.Read(text) == Expected(expected));
  }
  CHECK(file.Update("XC,15,E1.", "_15") == "rsp 44/1");
}

TEST_CASE("A compiled format knows its text and what it selects") {
  ExampleFile file(kFile2);
  REQUIRE(file.Compile({"GX.old", "L1(*,9). "}).ok());
  CHECK(file.format->texts() == std::vector<std::string>{"GX.", "L1(*,9)."});
  CHECK(file.format->Matches(std::vector<std::string_view>{"GX.new", "L1(*,9)."}));
  CHECK_FALSE(file.format->Matches(std::vector<std::string_view>{"GX.", "L1(*,8)."}));
  CHECK_FALSE(file.format->Matches(std::vector<std::string_view>{"GX."}));
  CHECK(file.format->has_current_segment());
  CHECK(file.format->Names(file.fdt.FindField(FieldName("XB"))));
  CHECK_FALSE(file.format->Names(file.fdt.FindField(FieldName("RA"))));
  CHECK_FALSE(file.format->selects_nothing());
  REQUIRE(file.Compile({"."}).ok());
  CHECK(file.format->selects_nothing());
}

TEST_CASE("L9 takes one descriptor") {
  ExampleFile file("1,TS,5,B,DE,DT=E(UNIXTIME),TZ%" + std::string(kFile2));
  file.context.settings.time_zone = FindTimeZone("Europe/Berlin");
  const std::array<const char*, 3> rows[] = {{"RA.", "[AB]", "[AB] _6"},
                                             {"TS,4,TSD.", "3B 9A CA 00", "00 CA 9A 3B 10 0E"},
                                             {"TSD,TS,1.", "01", "00 00 01"},
                                             {"RA,RAD.", "", "rsp 41/18"},
                                             {"XB,3,U.", "01 2D", "[01r]"},
                                             {"RA,0.", "[AB]", "03 [AB]"},
                                             {"SC.", "02 0C [123456]", "[654321] 0C 02"},
                                             {".", "[AB]", ""},
                                             {"RB.", "[AB]", "rsp 53/0"},
                                             {"RA,1.", "[AB]", "rsp 55/1"},
                                             {"XA.", "", "rsp 41/7"},
                                             {"RA,RB.", "", "rsp 44/5"},
                                             {"RAL.", "", "rsp 41/10"},
                                             {"RA1.", "", "rsp 41/6"},
                                             {"ZZ.", "", "rsp 41/4"},
                                             {"RA", "", "rsp 40/1"}};
  for (const auto& [text, value, expected] : rows) {
    CAPTURE(text);
    DescriptorFormat format;
    char area[8];
    OutputBuffer buffer{area, sizeof area};
    Response result = CompileDescriptorFormat(file.fdt, text, &format);
    if (result.ok()) result = ExpandDescriptorValue(format, Bytes(value), buffer, file.context);
    CHECK((result.ok() ? Hex({area, buffer.used}) : Describe(result)) == Expected(expected));
  }
}

}  // namespace
}  // namespace adamini::fdt
