#include "tests/support/catch.h"
#include "tests/utilities/jobs/workbench.h"

namespace adamini::testing {
namespace {

constexpr char kCompress[] = "adacmp --dd EBAND=@in --dd AUSBA=@packed --dd FEHL=@fehl";
constexpr char kDecompress[] = "adacmp --dd EBAND=@packed --dd AUSBA=@out --dd FEHL=@fehl";

class Converter : public Workbench {
 public:
  // Compresses the records under the cards, decompresses them again, and returns that file.
  std::string Through(const Strings& records, const Strings& cards, const std::string& back) const {
    Write("in", Variable(records));
    Run(0, kCompress, cards);
    Run(0, kDecompress, {"DECOMPRESS " + back});
    return Read("out");
  }
};

TEST_CASE_METHOD(Converter, "ADACMP reads and writes the mainframe's documented layout") {
  const std::string record = Hex("00000007 C1C24040 02 012C 034C 01 E7 01 05 03 C8C9");
  const Strings cards = {
      "COMPRESS USERISN,UACODE=37", "FNDEF='1,AA,4,A'",    "FNDEF='1,MF,2,P,MU'", "FNDEF='1,GA,PE'",
      "FNDEF='2,GB,1,A'",           "FNDEF='2,GC,1,B,MU'", "FNDEF='1,VA,0,A'"};
  CHECK(Through({record}, cards, "ISN,UACODE=37") == Hex("00180000") + record);
  CHECK(Through({record}, cards, "ISN") ==
        Variable({Hex("07000000 41422020 02 012C 034C 01 58 01 05 03 4849")}));
  CHECK(Through({Hex("00000001 40404040 00 00 01")}, cards, "UACODE=37,MUPECOUNT=2") ==
        Variable({Hex("40404040 0001 000C 0001 40 0001 00 02 40")}));
}

TEST_CASE_METHOD(Converter, "ADACMP converts each format in its own way") {
  Write("def",
        "1,AA,2,A\n1,NV,2,A,NV\n1,BB,2,B\n1,HF,2,B,HF\n1,FF,4,F\n1,UU,3,U\n1,PP,2,P\n1,GS,4,G\n1,"
        "GL,8,G\n1,WW,4,W\n");
  // Ä and ß in code page 273; -118.625 and 0.5 as IBM's floating point.
  const std::string mainframe =
      Hex("4AA1 C1C2 0102 0102 FFFFFFFE F1F2D3 123D C276A000 4080000000000000 20AC0020");
  const std::string native =
      Hex("C4DF C1C2 0201 0102 FEFFFFFF 313273 123D 0040EDC2 000000000000E03F E282AC20");
  const std::string definition = "--dd=CMPFDT=" + *this / "def";
  CHECK(Through({mainframe}, {definition, "COMPRESS UACODE=273"}, "") == Variable({native}));
  CHECK(Through({native}, {definition, "COMPRESS"}, "UACODE=273") == Variable({mainframe}));
  CHECK(Through({Hex("9F4040")}, {"COMPRESS UACODE=1140,FACODE=4091,FNDEF='1,AA,3,A'"},
                "FACODE=4091") == Variable({Hex("E282AC")}));
}

TEST_CASE_METHOD(Converter, "ADACMP takes fixed counts, null indicators and formats") {
  const Strings fixed = {"COMPRESS FNDEF='1,MF,1,A,MU(3),NU',FNDEF='1,GA,PE(2)',FNDEF='2,GB,1,A'"};
  CHECK(Through({"A BXY"}, fixed, "") == Variable({"\2AB\2XY"}));
  CHECK(Through({"A BXY"}, fixed, "FORMAT='GA2,2X,MF1-3,2,MFC,2,',FORMAT='GB1-N.'") ==
        Variable({"Y  A B   " + Hex("0200") + "XY"}));
  const Strings counted = {"COMPRESS FNDEF='1,MF,1,A,MU',FNDEF='1,NN,2,P'",
                           "FORMAT='NN,3,U,1X,MFC,MF1-3.'"};
  CHECK(Through({"123-\2ABC"}, counted, "") == Variable({"\2AB" + Hex("123C")}));

  const Strings records = {Hex("FFFF 0000"), Hex("0000 000C")};
  CHECK(Through(records, {"COMPRESS NULL_VALUE,FNDEF='1,NC,2,P,NC'"}, "FORMAT='NCS,NC.'") ==
        Variable({Hex("FFFF 000C"), Hex("0000 000C")}));
  CHECK_SAYS(Run(4, kDecompress, {"DECOMPRESS"}), "1 SQL null(s) were written as empty values");
  CHECK_SAYS(Run(35, kDecompress, {"DECOMPRESS FORMAT='ZZ.'"}), "field ZZ");
}

// Berlin is an hour ahead of UTC in winter and two in summer; New York is five and four behind.
TEST_CASE_METHOD(Converter, "ADACMP converts fields with the option TZ between zones") {
  Write("local", "2026011512000020260715120000");
  Run(0, "adacmp --dd EBAND=@local,RECFM=F,LRECL=14 --dd AUSBA=@compressed",
      {"COMPRESS TZ='Europe/Berlin'", "FNDEF='1,AA,14,U,DT=E(DATETIME),TZ'"});
  const std::string decompress = "adacmp --dd EBAND=@compressed --dd AUSBA=@out,RECFM=F,LRECL=14";
  Run(0, decompress, {"DECOMPRESS"});
  CHECK(Read("out") == "2026011511000020260715100000");
  Run(0, decompress, {"DECOMPRESS TZ='America/New_York'"});
  CHECK(Read("out") == "2026011506000020260715060000");
  CHECK_SAYS(Run(35, decompress, {"DECOMPRESS TZ='Mars/Olympus'"}), "Mars/Olympus");
}

TEST_CASE_METHOD(Converter, "ADACMP writes rejects to FEHL with the reason") {
  const std::string bad = Hex("C1 02 001C 0ABC");
  const std::string cut = Hex("C2 01 00");
  Write("in", Variable({Hex("C3 01 005C"), bad, cut}));
  const std::string report =
      Run(4, kCompress, {"COMPRESS UARC=2,FNDEF='1,AA,1,A',FNDEF='1,GA,PE',FNDEF='2,AS,2,P'"});
  CHECK_SAYS(report, "record 2: field AS(2) at offset 4: X'0abc' is not a value of format P");
  CHECK_SAYS(report, "terminated with warning");
  CHECK(Read("fehl") == Variable({Hex("C1E2 0004 00000002 02 34 0000") + bad,
                                  Hex("C1E2 0002 00000003 01 E7 0000") + cut}));
  Run(0, kDecompress, {"DECOMPRESS"});
  CHECK(Read("out") == Variable({Hex("43 01 005C")}));

  Write("in", Variable({"ABCD", "AB  "}));
  Run(0, kCompress, {"COMPRESS FNDEF='1,AA,2,A',FORMAT='AA,4.'"});
  Run(4, kDecompress, {"DECOMPRESS"});
  CHECK(Read("out") == Variable({"AB"}));
  CHECK(Read("fehl").substr(4, 12) == "AA" + Hex("0000 00000001 00 37 0000"));
  Run(0, kDecompress, {"DECOMPRESS TRUNCATE,RECFM=FB,LRECL=2"});
  CHECK(Read("out") == "ABAB");
}

TEST_CASE_METHOD(Converter, "Large objects travel through a database") {
  const std::string object(70000, 'x');
  const std::string records = Hex("7B110100") + "K" + Hex("0600") + "LONG" + Hex("74110100") +
                              object + Hex("08000000") + "L" + Hex("0300") + "S" + Hex("04000000");
  Write("in", records);
  Run(0, "adacmp --dd EBAND=@in,RECFM=E4LENGTH_PREFIX --dd AUSBA=@packed",
      {"COMPRESS FNDEF='1,AA,1,A',FNDEF='1,LA,0,A,LA',FNDEF='1,LB,0,A,LB,NU'"});
  Run(0, "create @db");
  Run(0, "adalod --db @db --dd EBAND=@packed", {"LOAD FILE=5"});
  Run(0, "adacmp --db @db --dd AUSBA=@out,RECFM=E4LENGTH_PREFIX", {"DECOMPRESS INFILE=5"});
  CHECK(Read("out") == records);
  CHECK_SAYS(Run(4, "adacmp --db @db --dd AUSBA=@out", {"DECOMPRESS INFILE=5"}),
             "RECFM=VBS (response 232)");
}

TEST_CASE_METHOD(Converter, "A forgotten code page or a wrong RECFM is noticed") {
  Write("in", Variable({"AB", "CD"}));
  CHECK_SAYS(Run(4, kCompress, {"COMPRESS RECFM=F,LRECL=2,FNDEF='1,AA,2,A'"}), "RECFM=VB");
  CHECK_SAYS(Run(35, kCompress, {"COMPRESS RECFM=F,LRECL=5,FNDEF='1,AA,2,A'"}), "RECFM=VB");
  Write("in", Variable({Hex("C1404040")}));
  CHECK_SAYS(Run(4, kCompress, {"COMPRESS FNDEF='1,AA,4,A'"}), "UACODE=37");
}

TEST_CASE_METHOD(Converter, "A failed utility has Adabas's return code and leaves no output") {
  Write("in", Variable({"AB", "CD"}).substr(0, 11));
  const std::string field = "FNDEF='1,AA,2,A'";
  CHECK_SAYS(Run(35, kCompress, {"COMPRESS", field}), "cut short");
  CHECK_SAYS(Run(20, kCompress, {"COMPRESS NOUSERABEND,NONSENSE=1"}),
             "ADACMP TERMINATED DUE TO ERROR CONDITION");
  Run(34, kCompress, {"COMPRESS ABEND34", field});
  Run(0, kCompress, {"COMPRESS TEST", field});
  CHECK_FALSE(Exists("packed"));
  CHECK_FALSE(Exists("fehl"));
  Run(36, "adacmp --dd AUSBA=@packed --dd DRUCK=/dev/full", {"COMPRESS NUMREC=0", field});
}

TEST_CASE_METHOD(Converter, "A job's cards and ADARUN's come from files") {
  Write("karte",
        "* define only\r\nADACMP COMPRESS NUMREC=0,CODE=31415926   no input\r\nADACMP "
        "FNDEF='01,AA,2,A'\r\n/*\r\n");
  Write("card", "ADARUN PROG=ADACMP,DB=7,DEVICE=3390,QBLKSIZE=64\n");
  CHECK(Run(0,
            "adacmp --dd DDKARTE=@karte --dd DDCARD=@card --dd DDDRUCK=@list --dd DDAUSBA=@packed "
            "--dd DDASSOR1=x")
            .empty());
  CHECK_SAYS(Read("list"), "CODE=********   no input");
  CHECK(Read("packed").substr(36, 4) == Hex("00400000"));
  CHECK_SAYS(Run(35, "adalod --dd CARD=@card", {"LOAD FILE=1"}), "PROGRAM=ADACMP");
}

TEST_CASE_METHOD(Converter, "ADAMER's estimate follows from the keys") {
  // With 10 % padding a 3390 block takes 4553 bytes: 17 of these records of 263.
  Strings records;
  for (int key = 1000; key < 1100; ++key)
    records.push_back(std::to_string(key) + std::string(253, 'x'));
  Write("in", Variable(records));
  Run(0, kCompress, {"COMPRESS FNDEF='1,AA,4,U,DE,UQ',FNDEF='1,AB,253,A,FI'"});
  const std::string report =
      Run(0, "adamer --dd EBAND=@packed", {"ADAMDE=AA,MAXISN=5000,DATASIZE=1,BITRANGE=0,12,12"});
  // At MAXISN 3 blocks stand for the 150, so 49 of 100 overflow; without 12 bits all keys meet, and
  // 83 do.
  CHECK_SAYS(report, "1         0             1.000     3.5%           2.960");
  CHECK_SAYS(report, "1        12             4.320     3.5%           4.320");
  CHECK_SAYS(Run(35, "adamer --dd EBAND=@packed", {"ADAMDE=AB,MAXISN=5000"}), "a field with UQ");
}

}  // namespace
}  // namespace adamini::testing
