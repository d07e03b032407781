#include "fdt/notation/notation.h"

#include <algorithm>
#include <filesystem>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/notation/fdu.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"

namespace adamini::fdt {
namespace {

ParsedDefinition Read(std::string_view text, uint32_t file = 0) {
  absl::StatusOr<ParsedDefinition> parsed = ParseDefinition(text, file);
  INFO(parsed.status().ToString());
  REQUIRE(parsed.ok());
  return *parsed;
}

bool Says(const std::string& text, const std::string& part) {
  UNSCOPED_INFO(text);
  return text.find(part) != text.npos;
}
std::string Refusal(const std::string& text) { return ParseDefinition(text).status().ToString(); }

const std::string kListing =
    R"(DB: 007 FILE: 031  - ORCHARD                          DEFAULT SEQUENCE:
TYPE: ADABAS

T L DB Name                              F Leng  S D Remark
- - -- --------------------------------  - ----  - - ------------------------
*      trees that we keep
  1 TA TAG                               A    6    U
       HD=TREE/TAG
G 1 TB PLACE                                         A remark
  2 TC ROW                               N  3.0  N D
  2 TD INITIAL                           A    1  N
  1 TD GARDENER                          A   24  N
  1 TE PLANTED                           D    6    D
  1 TE N@PLANTED                         I    2
P 1 TF HARVEST
  2 TG WEIGHT                            P  5,2  N
M 2 TH PICKED                            T   12  N
  1 TI SOUND                             L    1  F
  1 TJ HEIGHT                            F    8      N metres
  1 TK L@PHOTO                           I    4
  1 TK PHOTO                             A       N   LOB/NB/NV
       DY
       OPTIONS=LB
  1 TL STORY                             A 2000
  1 TM NAME                              U   30  N
  1 TN AGE                               I    2    N
  1 SA ROW-TAG                           A    9  N S
*      -------- SOURCE FIELD(S) -------
*      ROW (1-3)
*      TA-1(1-6)
*      handy
P 1 SB HEAVY                             P    5  N S
*      -------- SOURCE FIELD(S) -------
*      WEIGHT(3-4)
  1 SC SOUNDS-LIKE                       A   20    P
*      -------- SOURCE FIELD(S) -------
*      GARDENER
  1 SD UNEXPLAINED                       A   20    S
******DDM OUTPUT TERMINATED******
)";

const std::string kOrchard = R"(1,TA,6,A,DE,UQ ; TAG
1,TB ; PLACE
2,TC,3,U,DE,NU ; ROW
2,TD,24,A,NU ; INITIAL
1,TE,4,P,DE,NC ; PLANTED
1,TF,PE ; HARVEST
2,TG,4,P,NU ; WEIGHT
2,TH,7,P,MU,NU ; PICKED
1,TI,1,B,FI ; SOUND
1,TJ,8,G ; HEIGHT
1,TK,0,A,NU,NV,NB,LB ; PHOTO
1,TL,0,A,LA ; STORY
1,TM,30,W,NU ; NAME
1,TN,2,F ; AGE
SA,A=TC(1,3),TA(1,6) ; ROW-TAG
SB=TG(3,4) ; HEAVY
SC=PHON(TD) ; SOUNDS-LIKE
)";

TEST_CASE("a DDM listing gives the fields, their long names and what was assumed") {
  const ParsedDefinition parsed = Read(kListing);
  CHECK(PrintFdt(parsed.fdt) == kOrchard);
  CHECK(parsed.name == "ORCHARD");
  CHECK(parsed.file == 31);
  CHECK(parsed.fdt.fields[3].long_names.at(1) == "GARDENER");
  CHECK(parsed.fdt.fields[4].natural_mask == DateTimeMask::kNatDate);
  CHECK(parsed.fdt.fields[6].decimals == 2);
  const std::string notes = absl::StrJoin(parsed.notes, "\n");
  CHECK(Says(notes, "line 12, field TD: shown in more than one form; taken as 2,TD,24,A,NU"));
  CHECK(Says(notes, "line 24, field TL: taken as 1,TL,0,A,LA"));
  CHECK(Says(notes, "line 38, field SD: descriptor \"UNEXPLAINED\" is left out"));
}

TEST_CASE("a DDM listing may have line numbers, CRLF, pages and columns out of place") {
  std::string numbered;
  int number = 1000;
  for (const auto& line : absl::StrSplit(kListing, '\n')) {
    absl::StrAppend(&numbered, number += 10, line, "\r\n");
  }
  CHECK(PrintFdt(Read(numbered).fdt) == kOrchard);
  CHECK(PrintFdt(Read(absl::StrReplaceAll(kListing, {{" ", "\u00A0"}})).fdt) == kOrchard);

  const std::string heading = kListing.substr(0, kListing.find('*'));
  const std::string paged = absl::StrReplaceAll(
      kListing, {{"  1 TI", "\f10:15:00   LIST DDM   Page 2\n" + heading + "  1 TI"}});
  CHECK(PrintFdt(Read("Printed today\n" + paged).fdt) == kOrchard);

  const std::string loose = heading + "1 AA ID n 8 d\nm\t1\tAB\tTAGS\tA\t5\tN\tD\tsome\n";
  CHECK(PrintFdt(Read(loose).fdt) == "1,AA,8,U,DE ; ID\n1,AB,5,A,DE,MU,NU ; TAGS\n");
}

TEST_CASE("a DDM row that cannot be read is refused, never passed over") {
  const std::string heading = kListing.substr(0, kListing.find('*'));
  CHECK(Says(Refusal(heading + "  1 AA ID Z 8\n"), "line 6, field AA: found \"Z\""));
  CHECK(Says(Refusal(heading + "  1 AA ID A 8x\n"), "line 6, field AA: found \"8x\""));
  CHECK(Says(Refusal(heading + "  1 AA ID A 8 N Q\n"), "column D"));
  CHECK(Says(Refusal(heading + "  1 AA ID\n"), "line 6, field AA: found nothing"));
  CHECK(Says(Refusal(heading + "  1 AAA ID A 8\n"), "line 6: found"));
  CHECK(Says(Refusal(heading + "  2 AA ID A 8\n"), "line 6, field AA: level 2"));
  CHECK(Says(Refusal(heading), "no fields"));
}

std::string Object(const std::string& name, char type, const std::string& numbers) {
  return "*C**" + std::string(32, ' ') + "LIBRARY " + name + std::string(32 - name.size(), ' ') +
         type + " S\n*D04" + numbers + "\n";
}

TEST_CASE("a SYSTRANS export gives the DDM of the wanted file") {
  const std::string program = Object("REPORT", 'P', "") + "*S**01 #COUNT (I4)\n";
  const std::string trees = Object("TREES", 'V', "0000700031") +
                            "*S** 1TAHÖHE                            P0052ND a remark\n"
                            "*S**HD=HEIGHT\n"
                            "*S**M1TBTAGS                            A0100\n"
                            "*S** 1SASTART                           A0020 S\n"
                            "*S***      -------- SOURCE FIELD(S) -------\n"
                            "*S***      TAGS(1-2)\n";
  const std::string sheds =
      Object("SHEDS", 'V', "0    32   A") + "*S** 1AADOOR                            I0040F\n";
  const std::string expected = "1,TA,4,P,DE,NU ; HÖHE\n1,TB,10,A,MU ; TAGS\nSA=TB(1,2) ; START\n";
  CHECK(PrintFdt(Read("*H**\n" + program + trees + "*E\n", 99).fdt) == expected);
  const std::string both = "*H**\n" + trees + program + sheds + "*E\n";
  CHECK(PrintFdt(Read(both, 31).fdt) == expected);
  CHECK(PrintFdt(Read(both, 32).fdt) == "1,AA,4,F,FI ; DOOR\n");
  CHECK(Says(Refusal(both), "\"TREES\" of file 31, \"SHEDS\" of file 32"));
  CHECK(Says(Refusal("*H**\n" + program), "holds no DDM"));
}

TEST_CASE("ADACMP cards") {
  const ParsedDefinition parsed = Read(
      "//CMP EXEC PGM=ADARUN,PARM='X'\n"
      "ADARUN PROG=ADACMP,DB=1\n"
      "ADACMP COMPRESS FILE=45,NUMREC=0\n"
      "* the key\n"
      "ADACMP FNDEF='01,AA,0008,A,DE,UQ'   KEY                                 00000010\n"
      "adacmp fndef='01,GA,PE(3)',FNDEF='02,BA,2,P,MU(4)'\n"
      "ADACMP FNDEF='01,AB,20,A,NU' it's free text, this\n"
      "ADACMP SUPDE='S1,UQ=AA(1,2),-'\n"
      "ADACMP       'AB(1,4)'\n"
      "ADACMP SUBDE='S2=AA(1,2)'\n"
      "ADACMP SUBFN='S3=AA(3,4)'\n"
      "ADACMP PHONDE='PH(AB)'\n"
      "ADACMP COLDE='1,CO=AB'\n"
      "ADACMP HYPDE='2,HY,4,P,MU=AA,AB'\n"
      "/*\n");
  CHECK(parsed.file == 45);
  CHECK(PrintFdt(parsed.fdt) ==
        "1,AA,8,A,DE,UQ ; KEY\n1,GA,PE(3)\n2,BA,2,P,MU(4)\n1,AB,20,A,NU\nS1,A,UQ=AA(1,2),AB(1,4)\n"
        "S2=AA(1,2)\nSUBFN='S3=AA(3,4)'\nPH=PHON(AB)\nCOLDE='1,CO=AB'\nHY,4,P,MU=HYPER(2,AA,AB)\n");
  CHECK(Says(parsed.notes.at(0), "collation exit 1"));

  const std::string first = "ADACMP FNDEF='1,AA,8,A'\n";
  for (const char* bad :
       {"FNDFE='1,AB,8,A'", "FNDEF='1,AB,8,A", "FNDEF=1,AB,8,A", "FNDEF '1,AB,8,A'",
        "SUPDE='S1=AA(1,2),-'", "FNDEF='1,AB,8,Z'", "1,AB,8,A"}) {
    CHECK(Says(Refusal(first + "ADACMP " + bad), "line 2"));
  }
}

TEST_CASE("every definition of the reference corpus loads, a DDM with all its long names") {
  const std::string folder = testing::CorpusPath("definitions");
  if (folder.empty()) {
    WARN("skipped: the reference corpus is absent");
    return;
  }
  int loaded = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string extension = entry.path().extension();
    if (extension == ".tsv") continue;
    INFO(entry.path());
    const std::string text = testing::ReadFile(entry.path());
    ++loaded;
    if (extension == ".fdu") {
      CHECK(ParseFdu(text).value().options.reuse_isn);
      continue;
    }
    const std::vector<Field> fields = Read(text).fdt.fields;
    const auto named = [](const Field& field) { return !field.long_names.empty(); };
    if (!Says(entry.path(), "Data_Designer"))
      CHECK(std::all_of(fields.begin(), fields.end(), named));
  }
  CHECK(loaded >= 32);
}

}  // namespace
}  // namespace adamini::fdt
