#include <string>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "fdt/definition/build.h"
#include "fdt/definition/lf_reply.h"
#include "fdt/definition/stored_definition.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/notation/fdu.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"

namespace adamini::fdt {
namespace {

Fdt Parse(std::string_view text) {
  absl::StatusOr<Fdt> fdt = ParseFdt(text);
  INFO(fdt.status().ToString());
  REQUIRE(fdt.ok());
  return *fdt;
}

std::string Bytes(const std::string& hex) {
  return absl::HexStringToBytes(absl::StrReplaceAll(hex, {{" ", ""}}));
}

bool Has(const std::string& text, const std::string& part) { return text.find(part) != text.npos; }

// Every shape and option, as PrintFdt writes it.
constexpr std::string_view kEverything = R"(1,GA ; WHOLE
2,AA,8,A,DE,UQ,NC,NN ; KEY-1
2,AB,4,F,DE,NC
1,AC,8,B,FI,HF
1,AD,0,W,DE,NU,NV,NB,LA,TR
1,ae,0,A,LB
1,AF,5,P,MU(3),NU
1,GB,PE(2)
2,BA,2,U,DE,UQ,XI
2,BB,3,U
1,AG,14,U,TZ,CR,SY=TIME,DT=E(DATETIME)
1,AH,8,A,MU,SY=OPUSER
1,AI,8,G
S1=AA(1,4) ; START
S2,A,PF,UQ=AA(1,2),AF(1,5)
S3,U,UQ,XI=BA(1,2),BB(1,3)
SUBFN='S4=AA(2,3)'
SUPFN='S5,B=AB(1,2),AC(1,2)'
PH=PHON(AA)
C1,200,UQ,HE=COLLATING(AD,'de@collation=phonebook;kn=yes',PRIMARY,FRENCH)
COLDE='3,C2=AA'
HY,20,A,UQ,MU,NU,PE=HYPER(7,AA,BA)
R1=REFINT(AB,9,XA/DN,UC)
)";

TEST_CASE("every shape of definition is printed as it was read") {
  CHECK(PrintFdt(Parse(kEverything)) == kEverything);
}

TEST_CASE("blanks, case, line ends and percent signs do not matter") {
  const std::string clean = "1,AQ,PE\n2,AF,15,A,DE,NU\n1,LB,0,A,LB\nS1=AF(1,4)\n";
  CHECK(PrintFdt(Parse("1,AQ,PE%2,AF,15,A,NU,DE%1,LB,A,L4%S1=AF(1,4)")) == clean);
  CHECK(
      PrintFdt(Parse("\xEF\xBB\xBF; it's 50% done\r\n\r\n 01 ,\tAQ , pe ; two words\r02,AF,0015,a,"
                     "nu,de ; don't (\n1,LB,0,A,lb\nS1 = AF ( 1 , 4 )\nend_of_fields")) == clean);
}

TEST_CASE("a comment that several fields share is no long name") {
  const Fdt fdt = Parse("1,AA,1,A ;spare\n1,AB,1,A ;SPARE\n1,AC,1,A ;aa\n1,AD,1,A ;code - why");
  CHECK(PrintFdt(fdt) == "1,AA,1,A\n1,AB,1,A\n1,AC,1,A\n1,AD,1,A ; code\n");
}

TEST_CASE("groups, and what derived fields take from their parents") {
  const Fdt fdt = Parse(
      "1,GB,PE%2,GC%3,BA,2,U,NU%3,BB,3,U,MU%2,BC,6,P%1,AA,4,W%1,AB,4,F%"
      "S1=BA(1,2),BB(1,3)%S2=BC(4,6)%S3=AA(1,4),BC(1,9)%S4=AB(1,3)");
  CHECK(fdt.fields[0].end == 5);
  CHECK(fdt.fields[1].end == 4);
  CHECK(fdt.fields[3].periodic_group == 0);
  CHECK_FALSE(fdt.fields[5].in_periodic());
  const DerivedField& s1 = fdt.derived[0];
  CHECK((s1.format == Format::kBinary && s1.length == 5 && s1.periodic));
  CHECK((s1.options.multiple && s1.options.null_suppressed));
  CHECK((fdt.derived[1].format == Format::kPacked && fdt.derived[1].length == 4));
  CHECK((fdt.derived[2].format == Format::kAlpha && fdt.derived[2].length == 13));
  CHECK(fdt.derived[3].format == Format::kBinary);
}

TEST_CASE("a bad definition is refused with its line and field") {
  const std::string start =
      "1,AA,8,A,DE%1,AM,2,A,MU%1,AN,2,P,MU%1,GA,PE%2,BA,2,U%1,GB,PE%2,CA,2,W\n";
  const std::pair<const char*, const char*> cases[] = {
      {"1,AA,1,A", "field AA: this name is defined twice"},
      {"AA=AM(1,1)", "field AA: this name is defined twice"},
      {"1,E3,1,A", "reserved"},
      {"1,1A,1,A", "a letter, then"},
      {"1,ABC,1,A", "two characters"},
      {"3,XX,1,A", "level 3; expected 1 to 2"},
      {"0,XX,1,A", "level 0"},
      {"1,XX", "needs a member"},
      {"1,XX,DE%2,XY,1,A", "a group cannot have option DE"},
      {"2,XX,PE%3,XY,1,A", "level 1"},
      {"1,XX,1,A,PE", "PE is for a group"},
      {"1,XX,8", "found nothing; expected a format"},
      {"1,XX,8,Z", "found \"Z\""},
      {"1,XX,-1,A", "a length"},
      {"1,XX,99999999999,A", "a length"},
      {"1,XX,254,A", "at most 253"},
      {"1,XX,127,B", "at most 126"},
      {"1,XX,16,P", "at most 15"},
      {"1,XX,30,U", "at most 29"},
      {"1,XX,3,F", "1, 2, 4 or 8"},
      {"1,XX,0,G", "4 or 8"},
      {"1,XX,0,A,FI", "FI needs a length"},
      {"1,XX,1,A,ZZ", "expected an option"},
      {"1,XX,1,A,UQ", "UQ needs option DE"},
      {"1,XX,1,A,DE,UQ,XI", "in a PE group"},
      {"1,XX,1,A,NN", "NN needs option NC"},
      {"1,XX,1,A,NU,FI", "exclude each other"},
      {"1,XX,1,A,NC,MU", "exclude each other"},
      {"2,XX,1,A,NC", "not allowed in a PE"},
      {"1,XX,1,P,LA", "needs format A or W"},
      {"1,XX,1,A,HF", "needs format B"},
      {"1,XX,1,A,DE,TR", "LA or LB"},
      {"1,XX,8,A,DT=E(DATE)", "B, F, P or U"},
      {"1,XX,8,U,DT=E(DAY)", "E(mask)"},
      {"1,XX,8,B,DT=E(TIMESTAMP)", "P or U"},
      {"1,XX,8,U,DT=E(DATE),TZ", "both date and time"},
      {"1,XX,8,U,SY=TIME,CR", "needs option DT"},
      {"1,XX,8,A,SY=OPUSER", "CR or MU"},
      {"2,XX,8,A,SY=OPUSER,CR", "PE group"},
      {"1,XX,8,A,CR", "needs option SY"},
      {"XX=ZZ(1,2)", "parent ZZ is not a field"},
      {"XX=GA(1,2)", "is a group"},
      {"XX=AA(0,2)", "1 <= from"},
      {"XX=AA(3,2)", "1 <= from"},
      {"XX=AA(1,254)", "1 <= from"},
      {"XX=AA(1)", "parent(from,to)"},
      {"XX,NU=AA(1,2)", "one of the options"},
      {"XX=AM(1,1),AN(1,1)", "only one parent may be MU"},
      {"XX=BA(1,1),CA(1,1)", "different PE groups"},
      {"XX,U=AA(1,1),BA(1,1)", "format U"},
      {"XX=BA(1,100),BA(1,100)", "at most 126"},
      {"XX=PHON(AN)", "format A"},
      {"XX=COLLATING(AA)", "format W"},
      {"XX=COLLATING(CA,'de',LOUD)", "attribute \"LOUD\""},
      {"XX,2,A=HYPER(0,AA)", "1 to 255"},
      {"XX=HYPER(1,AA)", "format must be"},
      {"XX=REFINT(AM,1,AA)", "not a descriptor"},
      {"XX=REFINT(AA,1,AA/DN)", "NC without NN"},
      {"XX=REFINT(AA,1,AA/DZ)", "DX, DC"},
  };
  for (const auto& [text, expected] : cases) {
    const std::string message(ParseFdt(start + text).status().message());
    INFO(text << " gave " << message);
    CHECK(message.starts_with("line 2"));
    CHECK(Has(message, expected));
  }
  CHECK(Has(ParseFdt("; nothing\n").status().ToString(), "no fields"));
}

TEST_CASE("a file has at most 256 descriptors") {
  std::string text;
  for (int i = 0; i < 256; ++i) text += {'1', ',', char('a' + i / 26), char('A' + i % 26), '\n'};
  text = absl::StrReplaceAll(text, {{"\n", ",1,A,DE\n"}});
  CHECK(ParseFdt(text).ok());
  CHECK(Has(ParseFdt(text + "S1=aA(1,1)").status().ToString(), "line 257, field S1"));
}

TEST_CASE("a primary key is unique and has the format of the foreign key") {
  const Fdt foreign = Parse("1,AC,8,A,DE%HO=REFINT(AC,9,AA)");
  const auto check = [&](const char* primary) {
    return CheckPrimaryKey(foreign.constraints[0], foreign, Parse(primary)).ok();
  };
  CHECK(check("1,AA,8,A,DE,UQ,NC,NN"));
  CHECK_FALSE(check("1,AA,8,A,DE"));
  CHECK_FALSE(check("1,AA,8,U,DE,UQ"));
  CHECK_FALSE(check("1,AB,8,A,DE,UQ"));
}

TEST_CASE("a stored definition loses nothing, and damage to it is noticed") {
  FileDefinition definition{Parse(kEverything), {}};
  definition.fdt.fields[6].long_names = {"ONE", "TWO"};
  definition.fdt.fields[6].decimals = 2;
  definition.fdt.fields[6].natural_mask = DateTimeMask::kNatTime;
  const std::string fdu =
      "name = 'A''s, b'\nminisn = 5\nmaxisn = 4000000000\ndatapfac = 10\nsyfmax = 9\n"
      "access_level = 3\nupdate_level = 4\nreuse = (isn,nods)\npgm_refresh\nuserisn\nmupex\n"
      "spanned\nadam_key = AA\n";
  definition.options = ParseFdu(fdu).value().options;
  const std::string bytes = EncodeDefinition(definition);
  const FileDefinition back = DecodeDefinition(bytes).value();
  CHECK(PrintFdt(back.fdt) == PrintFdt(definition.fdt));
  CHECK(back.options == FileOptions{.name = "A's, b",
                                    .min_isn = 5,
                                    .max_isn = 4000000000,
                                    .reuse_isn = true,
                                    .reuse_space = false,
                                    .program_refresh = true,
                                    .user_isn = true,
                                    .extended_counts = true,
                                    .spanned = true,
                                    .data_padding = 10,
                                    .system_values = 9,
                                    .access_level = 3,
                                    .update_level = 4,
                                    .adam_key = {'A', 'A'}});
  CHECK(back.fdt.fields[6].long_names.at(1) == "TWO");
  CHECK(back.fdt.fields[6].decimals == 2);
  CHECK(back.fdt.fields[6].natural_mask == DateTimeMask::kNatTime);

  for (size_t size = 0; size < bytes.size(); ++size) {
    REQUIRE(absl::IsDataLoss(DecodeDefinition(bytes.substr(0, size)).status()));
  }
  CHECK(absl::IsDataLoss(DecodeDefinition(bytes + "x").status()));
  CHECK(absl::IsFailedPrecondition(DecodeDefinition("FDT\x02").status()));
}

TEST_CASE("version 1 of the stored definition stays readable") {
  const FileDefinition definition =
      DecodeDefinition(Bytes("46445401"
                             "01 C18201 01 41 08 00 13 00 00 00 01 024944 00 00"
                             "01 B1A601 53 01 C18201 01 04 41 04 11 00 00 00 00 00 00"
                             "01 B1A401 C18201 09 C1B001 01 00"
                             "0146 01 E807 01 01 00 00 00 00 05 01 00 00 00"))
          .value();
  CHECK(PrintFdt(definition.fdt) ==
        "1,AA,8,A,DE,UQ,NU ; ID\nS1=AA(1,4)\nR1=REFINT(AA,9,XA/DC,UX)\n");
  CHECK(definition.options == FileOptions{.name = "F", .max_isn = 1000, .reuse_isn = true});
}

TEST_CASE("fdu parameters") {
  const FduParameters read =
      ParseFdu("; note\r\nDBID=1, File = 7\nname=staff ; x\ndssize = 1m\nreuse=isn\ncipher=4711\n")
          .value();
  CHECK(read.file == 7);
  CHECK(read.cipher_code == "4711");
  CHECK(read.options == FileOptions{.name = "staff", .reuse_isn = true});
  CHECK(Has(ParseFdu("\nsyfmax = 21").status().ToString(), "line 2: parameter \"syfmax\": found"));
  for (const char* bad : {"maxisn", "reuse=(all)", "colour=1", "mupex=no", "nobt"}) {
    CHECK_FALSE(ParseFdu(bad).ok());
  }
  for (const char* bad : {"cipher=secret123", "cipher secret", "ciper=secret", "ciphersecret",
                          "cipher=ab,secret", "cipher\nsecret"}) {
    const absl::Status status = ParseFdu(bad).status();
    CHECK_FALSE(status.ok());
    CHECK_FALSE(Has(status.ToString(), "secret"));
  }
}

TEST_CASE("LF with options blank and S") {
  const Fdt fdt = Parse(
      "1,AA,8,A,DE,UQ,NC%1,GB,PE%2,BA,2,W,NU%S1=AA(1,2),BA(2,3)%PH=PHON(AA)%"
      "HY,9,U,MU=HYPER(5,AA,BA,AA,BA)");
  CHECK(LfReply(fdt, ' ') == Bytes("03000000 014141084187 014742002008 02424102571A"));
  CHECK(LfReply(fdt, 'S') == Bytes("4C00 0900 4641418701084101 4647420801002000 4642411A02025700"
                                   "5453319841410102 0000000042410203 5050480041410000"
                                   "4848592005095500 0000414142414141 0000424100000000"));
}

TEST_CASE("LF with option X shows hyperdescriptors and foreign keys") {
  const std::string reply =
      LfReply(Parse("1,AA,1,A%1,AC,1,A,DE,NC%1,AI,1,A%1,AF,1,A%"
                    "HY,20,A,MU,NU=HYPER(1,AA,AC,AI,AF)%HO=REFINT(AC,9,AA/DN,UC)"),
              'X');
  CHECK(reply.substr(80) == Bytes("48 14 48 59 41 30 14 00 01 00 00 04 41 41 41 43 41 49 41 46"
                                  "52 10 48 4F 09 00 00 00 41 41 41 43 02 01 02 00"));
}

TEST_CASE("LF with option X gives what a real nucleus gives for its demo files") {
  const std::string folder = testing::CorpusPath("vendor-demo");
  if (folder.empty()) {
    WARN("skipped: the reference corpus is absent");
    return;
  }
  const std::string eleven =
      LfReply(Parse(testing::ReadFile(folder + "/11-employees.fdt")), 'X', 1405439170993000);
  CHECK(eleven.size() == 580);
  for (const char* entry : {
           "44 02 00 00 00 00 22 00 68 5B 8A 4E 3D FE 04 00",
           "46 10 41 41 41 81 00 01 00 00 00 00 08 00 00 00",
           "46 10 41 45 41 86 00 02 00 00 00 00 14 00 00 00",
           "46 10 41 51 20 08 00 01 00 00 00 00 00 00 00 00",
           "46 10 41 54 50 38 00 02 00 00 00 00 05 00 00 00",
           "50 0C 50 48 41 00 14 00 00 00 41 45",
           "54 18 48 31 42 90 04 00 00 02 41 55 01 00 02 00 41 56 01 00 02 00 00 00",
           "53 10 53 31 41 80 04 00 00 01 41 4F 01 00 04 00",
           "54 18 53 33 41 98 0C 00 00 02 41 52 01 00 03 00 41 53 01 00 09 00 00 00",
       }) {
    INFO(entry);
    CHECK(Has(eleven, Bytes(entry)));
  }
  const IncomingConstraint vehicles[] = {{12, {{'H', 'O'}, {'A', 'C'}, 9, {'A', 'A'}}}};
  const std::string nine =
      LfReply(Parse(testing::ReadFile(folder + "/9-personnel.fdt")), 'F', 0, vehicles);
  CHECK(nine.size() == 1096);
  CHECK(nine[6] == 64);
  CHECK(Has(nine, Bytes("46 10 46 31 20 08 00 02 00 00 00 00 00 00 00 00")));
  CHECK(Has(nine, Bytes("46 10 53 43 41 38 C4 02 00 00 00 00 00 00 00 00")));
  CHECK(Has(nine, Bytes("46 10 54 43 55 00 00 01 04 40 01 00 14 00 00 00")));
  CHECK(Has(nine, Bytes("43 30 43 4E 57 90 78 04 42 43 78 04 00 20") +
                      "'de@collation=phonebook',PRIMARY" + Bytes("00 00")));
  CHECK(nine.ends_with(Bytes("52 10 48 4F 0C 00 00 00 41 41 41 43 01 00 00 00")));
}

}  // namespace
}  // namespace adamini::fdt
