#include <string>

#include "api/script/parser.h"
#include "api/script/step_parser.h"
#include "api/script/writer.h"
#include "tests/support/catch.h"
#include "tests/support/seed.h"

namespace adamini::script {
namespace {

using namespace std::string_literals;

Step Parsed(const std::string& statement) {
  const absl::StatusOr<Step> step = ParseStep(statement);
  INFO(statement << "\n" << step.status());
  REQUIRE(step.ok());
  return *step;
}

std::string BytesOf(const std::string& pieces) {
  return std::string(Parsed("N1 rb=" + pieces).call.Bytes(Field::kRb));
}

std::string ErrorOf(const std::string& lines) {
  return std::string(ParseScript("adamini-script 1\n" + lines, "s").status().message());
}

TEST_CASE("pieces stand for the bytes of the Adabas formats") {
  CHECK(BytesOf("UPD=1,2.") == "UPD=1,2.");
  CHECK(BytesOf(R"("a \"b\" \\ # c" "d" # comment)") == R"(a "b" \ # cd)");
  CHECK(BytesOf("x:00fF") == "\x00\xFF"s);
  CHECK(BytesOf("A3:X,YY, A4:\"a,b\"") == "X  YY    a,b ");
  CHECK(BytesOf("P2:123,-123,0,-0") == "\x12\x3C\x12\x3D\x00\x0C\x00\x0C"s);
  CHECK(BytesOf("U3:123,-123,5") == "12312s005");
  CHECK(BytesOf("F4:-5") == "\xFB\xFF\xFF\xFF");
  CHECK(BytesOf("F1:-128,127,-1") == "\x80\x7F\xFF");
  CHECK(BytesOf("F2:-32768,-300") == "\x00\x80\xD4\xFE"s);
  CHECK(BytesOf("B4:40000 B1:255") == "\x40\x9C\x00\x00\xFF"s);
  CHECK(BytesOf("B9:18446744073709551616") == std::string(8, '\0') + "\x01");
  CHECK(BytesOf("G4:1.5") == "\x00\x00\xC0\x3F"s);
  CHECK(BytesOf("3*\"ab\" 2*B1:7 0*x:00") == "ababab\x07\x07");
}

TEST_CASE("a value that would lose something is refused") {
  for (const char* pieces : {"F1:128",
                             "F1:-129",
                             "F1:-256",
                             "F2:65536",
                             "B1:256",
                             "B1:-1",
                             "P2:1000",
                             "U1:10",
                             "U2:",
                             "A2:abc",
                             "G2:1",
                             "x:0",
                             "x:GG",
                             "\"open",
                             "\"a\"b",
                             "\"\\n\"",
                             "Q2:1",
                             "B0:1",
                             "3000000000*x:00",
                             "A1:?",
                             "...",
                             ""}) {
    INFO(pieces);
    CHECK_FALSE(ParseStep("N1 rb="s + pieces).ok());
  }
}

TEST_CASE("a call has a user, fields, segments and expectations") {
  const Step step = Parsed("bob: L2 file=-4 isn=0xFFFFFFFF cid=A fb=AA. fb=AB. via=acbx -> rsp=3");
  CHECK(step.user == "bob");
  CHECK(step.call.Bytes(Field::kCmd) == "L2");
  CHECK(step.call.Number(Field::kFile) == 0xFFFC);
  CHECK(step.call.Number(Field::kIsn) == 4294967295);
  CHECK(step.call.Bytes(Field::kCid) == "A   ");
  CHECK(step.call.Get(Field::kFb).size() == 2);
  CHECK(step.via == Interface::kAcbx);
  CHECK(step.expected.Number(Field::kRsp) == 3);
  CHECK(Parsed("clock +1m0.5s").microseconds == 60'500'000);
  CHECK(Parsed("clock 1970-01-01T02:00:01+02:00").microseconds == 1'000'000);
}

TEST_CASE("only an ACBX carries option 3, segments and long buffers") {
  CHECK(FitsAcb(Parsed("L4 file=65535 op3=x:00 fb=AA. rbl=65535 mbl=20").call));
  for (const char* field : {"op3=S", "fb=A. fb=B.", "rbl=65536", "file=65536", "ibl=4 mbl=20"}) {
    INFO(field);
    CHECK_FALSE(FitsAcb(Parsed("L4 "s + field).call));
  }
}

TEST_CASE("settings before the first case hold for every case") {
  const auto script = ParseScript(
      "\xEF\xBB\xBF# title\r\nadamini-script 1\r\nparameters TT=5\r\n\r\ncase one # 1\r\nET\r\n"
      "  # why\r\n  -> cid=B4:0\r\ncase two\r\nonly acb\r\nparameters NU=2 NH=3\r\nBT",
      "s");
  REQUIRE(script.ok());
  REQUIRE(script->cases.size() == 2);
  CHECK(script->cases[0].name == "one # 1");
  CHECK(script->cases[0].parameters == "TT=5");
  CHECK(script->cases[0].steps[0].line == 6);
  CHECK(script->cases[0].steps[0].expected.Has(Field::kCid));
  CHECK(script->cases[1].parameters == "TT=5,NU=2,NH=3");
  CHECK(script->cases[1].only == Interface::kAcb);
}

TEST_CASE("lines may end with a carriage return alone") {
  const auto script = ParseScript("adamini-script 1\rET\r  -> rsp=9\rBT\r", "s");
  REQUIRE(script.ok());
  CHECK(script->cases.at(0).steps.at(1).line == 4);
}

TEST_CASE("an error names the line and what would be accepted") {
  using Catch::Matchers::StartsWith;
  CHECK_THAT(std::string(ParseScript("adamini-script 2\n", "s").status().message()),
             StartsWith("s:1: found 'adamini-script 2', expected the line 'adamini-script 1'"));
  CHECK_THAT(ErrorOf("ET\nL1 isn=x"), StartsWith("s:3: isn: found 'x', expected a number"));
  CHECK_THAT(ErrorOf("L1 rsp=3"), StartsWith("s:2: found 'rsp', expected NAME=VALUE with one of"));
  CHECK(ErrorOf("L1 isn=1 isn=2") == "s:2: isn: given twice");
  CHECK_THAT(ErrorOf("L1 fb=AA.->rsp=3"),
             StartsWith("s:2: fb: found 'AA.->rsp=3', expected blanks"));
  CHECK(WriteStep(*ParseStep("N1 rb=\"a->b\"")) == "N1 rb=\"a->b\"");
  CHECK(ErrorOf("L1 cid=ABCDE") == "s:2: cid: found 5 bytes, expected at most 4");
  CHECK(ErrorOf("L1 add3=\"hunter2") == "s:2: add3: the closing quote is missing");
  CHECK(ErrorOf("L1\ncase a\nagain") == "s:4: again: this user has made no such call in this case");
  CHECK(ErrorOf("HI -> waits\nET") == "s:3: this user is waiting; expected resume");
  CHECK(ErrorOf("resume") == "s:2: resume: no call of this user waits");
  CHECK(ErrorOf("case a\ncase b\nET") == "s:3: case 'a' has no call");
  CHECK(ErrorOf("case a\nET\ncase a\nET") == "s:4: there is a case 'a' already");
  CHECK(ErrorOf("ET\nonly acb") == "s:3: 'only' belongs before the case's first call");
}

TEST_CASE("steps are written as they are read") {
  for (const char* statement :
       {"ann: L1 file=1 isn=4 add3=secret:2 fb=AA,AB. rbl=10 via=acb -> rb=\"ABC\" x:012C A4:? ...",
        "call cmd=x:0000", "again L3 add1=\"\" -> waits", "bob: resume -> rsp=9", "clock +1m30s",
        "clock 2024-07-01T12:00:00.25Z", "ann: id 32*x:00",
        "N1 rb=\"x:00\" rb=\"...\" rb=100*\" \""}) {
    CHECK(WriteStep(Parsed(statement)) == statement);
  }
}

std::string RandomBytes(testing::Random& random, size_t length) {
  const std::string awkward = "\"\\#:*.=->?,x1A \n\r\t\0\xFF"s;
  std::string bytes;
  while (bytes.size() < length) {
    const char byte = random.Below(4) == 0 ? static_cast<char>(random.Below(256))
                                           : awkward[random.Below(awkward.size())];
    bytes.append(random.Below(12) == 0 ? random.Below(40) : 1, byte);
  }
  return bytes.substr(0, length);
}

Fields RandomFields(testing::Random& random, FieldInfo::Use use) {
  Fields fields;
  for (const FieldInfo& info : AllFields()) {
    if ((info.use & use) == 0) continue;
    for (size_t count = info.per_segment() ? random.Below(3) : 1; count > 0; --count) {
      Value& value = fields.Add(info.field);
      if (info.kind == FieldInfo::kText) value.bytes = RandomBytes(random, info.acbx.size);
      if (info.kind == FieldInfo::kBuffer)
        value.bytes = RandomBytes(random, random.Below(2) ? random.Below(5) : 90);
      if (info.kind == FieldInfo::kNumber || info.kind == FieldInfo::kLength)
        value.number = random.Below(65536);
    }
  }
  return fields;
}

TEST_CASE("any call and result parse back from what is written") {
  testing::Random random(testing::TestSeed());
  for (int i = 0; i < 300; ++i) {
    Step step;
    step.call = RandomFields(random, FieldInfo::kIn);
    step.expected = RandomFields(random, FieldInfo::kOut);
    const std::string text = WriteStep(step);
    INFO(text);
    const Step back = Parsed(text);
    REQUIRE(std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; }));
    REQUIRE((back.call == step.call && back.expected == step.expected));
  }
}

}  // namespace
}  // namespace adamini::script
