#include <string>
#include <vector>

#include "tests/support/catch.h"
#include "tools/utilities/frame/deck.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/frame/report.h"

namespace adamini::tools {
namespace {

using namespace keyword;

const FunctionSyntax kFunctions[] = {
    {.name = "LOAD",
     .keywords = {Files().Required(), String("NAME"), Flag("NOFDT"), YesNo("USERISN"),
                  Strings("FORMAT"), Secret("PASSWORD"), Number("NUMREC")}},
    {.name = "REORFILE",
     .keywords = {File(), String("SORTSEQ")},
     .alias = "REF",
     .group_by = "FILE"},
};

absl::StatusOr<Deck> Parse(const std::string& text) {
  ASSIGN_OR_FAIL(const std::vector<Card> cards, ReadDeck(text));
  return ParseDeck("ADAXYZ", kFunctions, cards);
}

std::string Refusal(const std::string& text) { return std::string(Parse(text).status().message()); }

std::string Numbered(std::string card) {
  card.resize(72, ' ');
  return card + "00000100\r\n";
}

TEST_CASE("Cards are read as they stand in a job") {
  const auto deck = Parse(
      "\xEF\xBB\xBF* a comment\r\n" + Numbered("ADAXYZ LOAD FILE=2-4,14,NOFDT,  the files' list") +
      Numbered("") + Numbered("ADAXYZ      NAME='IT''S A, B',DSSIZE=20B,DATADEV=3380,3390") +
      Numbered("ADAXYZ FORMAT='" + std::string(56, 'A') + "'") +
      "adaxyz userisn=yes,files=7,FORMAT='B-'\nADAXYZ 'C',PASSWORD=X'4142'\n"
      "/*\nADAXYZ NONSENSE\n");
  REQUIRE(deck.status() == absl::OkStatus());
  REQUIRE(deck->statements.size() == 1);
  const Statement& load = deck->statements[0];
  CHECK(load.function() == "LOAD");
  CHECK(load.Numbers("FILE") == std::vector<uint32_t>{2, 3, 4, 14, 7});
  CHECK(load.Has("NOFDT"));
  CHECK(load.String("NAME") == "IT'S A, B");
  CHECK(load.String("FORMAT") == std::string(56, 'A') + "BC");
  CHECK(load.String("PASSWORD") == "AB");
  CHECK(load.Yes("USERISN", false));
  CHECK(load.Number("NUMREC", 9) == 9);
}

TEST_CASE("No-break spaces are blanks, except in apostrophes") {
  const auto deck = Parse("ADAXYZ\u00A0LOAD\u00A0FILE=1,NAME='A\u00A0B'\u00A0comment");
  CHECK(deck.value().statements[0].String("NAME") == "A\u00A0B");
}

TEST_CASE("Subparameters belong to the FILE before them") {
  const auto groups =
      Parse("REF SORTSEQ=ISN,FILE=1,SORTSEQ=AA\nFILE=2\n")->statements[0].Groups("FILE");
  REQUIRE(groups.size() == 2);
  CHECK(groups[0].String("SORTSEQ") == "AA");
  CHECK(groups[1].Number("FILE") == 2);
  CHECK(groups[1].String("SORTSEQ") == "ISN");
}

TEST_CASE("Bad cards are refused by line and name") {
  const std::pair<std::string, const char*> cases[] = {
      {"LOAD FILE=1\nLOWNERID=4", "card 2: LOWNERID is not a parameter"},
      {"LOAD FILE=1,NOFTD", "NOFTD is not a parameter"},
      {"LOAD FILE=1,DSSIZE=5,NOFTD", "NOFTD is not a parameter"},
      {"LOAD NAME=X", "LOAD needs the parameter FILE"},
      {"LOAD FILE=0", "from 1 to 65535"},
      {"LOAD FILE=5-2", "rising range"},
      {"LOAD FILE=1,NUMREC=99999999999999999999999", "card 1, NUMREC"},
      {"LOAD FILE=1,NAME=A,NAME=B", "given twice"},
      {"LOAD FILE=1,NAME='A", "closing apostrophe"},
      {"LOAD FILE = 1", "no blank"},
      {"LOAD FILE=1,USERISN=MAYBE", "YES|NO"},
      {"LOAD FILE=1,NOFDT=NO", "takes no value"},
      {"LODE FILE=1", "LODE is not a function"},
      {"", "no function"},
      {"ADAULD FILE=1", "it is for ADAULD"},
      {"//DDKARTE DD *", "job control"},
      {"LOAD NAME=" + std::string(52, 'N') + ",FILE=1,2,34", "past column 72"},
      {"\u00C1\u00C4\u00C1\u00D3\u00D6\u00C4", "EBCDIC"},
  };
  for (const auto& [cards, words] : cases) {
    INFO(cards << " gives " << Refusal(cards));
    CHECK(Refusal(cards).find(words) != std::string::npos);
  }
}

TEST_CASE("A parameter behind a blank does not vanish unnoticed") {
  CHECK(Parse("LOAD FILE=1, NAME=X")->notes.size() == 1);
  CHECK(Parse("LOAD FILE=1  name of the file")->notes.empty());
  CHECK_FALSE(ParseDeck("ADAXYZ", kFunctions, CardsOfArguments({"LOAD FILE=1, NAME=X"})).ok());
}

TEST_CASE("Passwords and cipher codes are never shown") {
  CHECK(MaskSecrets("A password='x, y',UACODE=37,CODE=123 z") ==
        "A password=********,UACODE=37,CODE=******** z");
  CHECK(MaskSecrets("* PASSWORD = abc") == "* PASSWORD =********");
  for (const char* cards : {"PASSWORD='SESAME", "PASSWORD=OPEN,SESAME", "PASSWORD= SESAME",
                            "PASWORD=SESAME", "PASSWORD=SESAME'", "PASSWORD=A,PASSWORD=SESAME"}) {
    const std::string refusal = Refusal(Text("LOAD FILE=1,", cards));
    CHECK_FALSE(refusal.empty());
    CHECK(refusal.find("SESAME") == std::string::npos);
  }
}

TEST_CASE("Text in a report stays text") {
  CHECK(Printable("a\n\x1b[2J\xC3\xA9\xFF") == "a\\x0a\\x1b[2J\xC3\xA9\\xff");
}

}  // namespace
}  // namespace adamini::tools
