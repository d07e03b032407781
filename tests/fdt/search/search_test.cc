#include "fdt/search/search.h"

#include <array>

#include "fdt/descriptor/key.h"
#include "tests/fdt/search/example.h"
#include "tests/support/seed.h"

namespace adamini::fdt {
namespace {

using Kind = SearchNode::Kind;

constexpr std::string_view kFields =
    "1,AA,2,A,DE%1,AB,2,P,DE,NU%1,AC,2,A,NU%1,AF,1,A,FI%1,MF,1,A,MU,DE%1,GB,PE%2,BA,1,B,DE%"
    "1,DA,4,F,NC%1,WA,8,W,DE%1,GT,1,A%1,DT,8,U,DT=E(DATE)%1,LT,0,A,DE,LA,TR%1,LL,0,A,DE,LA%"
    "1,XC,6,U%SC=AB(1,2),XC(1,6)%PH=PHON(AC)%CN,HE=COLLATING(WA,'de',PRIMARY)%CK=COLLATING(WA)";

std::string ShowKey(const Descriptor& descriptor, std::string_view key) {
  std::string buffer;
  const std::string_view value = ValueOfKey(descriptor, key, &buffer);
  return IsText(descriptor.type.format) ? std::string(value) : NumberToText(descriptor.type, value);
}

std::string Show(const Descriptor& descriptor, const KeyRange& range) {
  if (range.is_single_key()) return "=" + ShowKey(descriptor, range.low.key);
  const auto end = [&](const KeyBound& b) { return b.bounded ? ShowKey(descriptor, b.key) : ""; };
  return (range.low.included ? "[" : "<") + end(range.low) + ":" + end(range.high) +
         (range.high.included ? "]" : ">");
}

std::string Show(const SearchNode& node) {
  if (node.kind == Kind::kSavedList) return "#" + std::string(node.command_id.data(), 4);
  std::string out(node.descriptor == nullptr ? "" : node.descriptor->name.text());
  if (node.kind == Kind::kSqlNull) return out + " null";
  if (node.kind == Kind::kCoupled) {
    out += "<-" + std::to_string(node.children[0].file) + std::string(node.source->name.text());
  }
  if (node.occurrence != 0) out += std::to_string(node.occurrence);
  for (const KeyRange& range : node.ranges) out += Show(*node.descriptor, range);
  for (const SearchNode& child : node.children) {
    out += &child == node.children.data() ? "(" : node.kind == Kind::kAnd ? " & " : " | ";
    out += Show(child);
  }
  return node.children.empty() ? out : out + ")";
}

// "response/subcode field buffer offset"
std::string Show(Response r) {
  return std::to_string(static_cast<int>(r.code)) + "/" + std::to_string(r.subcode) + " " +
         std::string(r.field.text()) + " " + static_cast<char>(r.buffer) + std::to_string(r.offset);
}

// Files 1 to 3 have the same fields.
struct Searcher : SearchFiles {
  Response Find(uint16_t number, const Descriptors** descriptors) override {
    *descriptors = &file.descriptors;
    return number > 3 ? Response{Rsp::kInvalidFile, 0, {}, BufferType::kSearch} : Response{};
  }
  Response Compile(std::string_view text) {
    return CompiledSearch::Compile(1, file.descriptors, text, rules, this, &search);
  }

  std::string Tree(std::string_view text, std::string_view values = "") {
    Response response = Compile(text);
    if (response.ok()) response = search->Bind(values, {}, &bound);
    return response.ok() ? Show(bound.root()) : Show(response);
  }
  std::string Sequence(std::string_view text, std::string_view values, bool descending) {
    SequenceRange sequence;
    REQUIRE(Compile(text).ok());
    const Response response = search->BindSequence(values, {}, descending, &bound, &sequence);
    return response.ok() ? Show(*sequence.descriptor, sequence.range) : Show(response);
  }
  bool Finds(std::string_view text, std::string_view values, const KeyContext& context = {}) {
    REQUIRE(Compile(text).ok());
    REQUIRE(search->Bind(values, {}, &bound).ok());
    KeyList scratch;
    bool matches = false;
    REQUIRE(Matches(bound.root(), file.record, context, &scratch, &matches).ok());
    return matches;
  }

  Example file{kFields};
  SearchRules rules;
  std::shared_ptr<const CompiledSearch> search;
  BoundSearch bound;
};

TEST_CASE_METHOD(Searcher, "comparators, ranges and exclusions become ranges of keys") {
  CHECK(Tree("AA.", "X ") == "AA=X");
  CHECK(Tree(" AA , 1 , A , NE .", "X") == "AA<:X><X:>");
  CHECK(Tree("GT,GT.", "X") == "GT<X:>");
  CHECK(Tree("AB,3,U,>,O,AB,<.", "100\x02\x5D") == "AB<:-25><100:>");
  CHECK(Tree("AB,S,AB,N,AB.", Unhex("020C030C027C")) == "AB[20:27><27:30]");
  CHECK(Tree("AA,1,GT,S,AA,1,LT.", "AC") == "AA<A:C>");
  CHECK(Tree("AA,1,GT,S,AA,1,LE.", "AA") == "AA");
  CHECK(Tree("MF,O,MF,O,MF.", "CAC") == "MF=A=C");
  CHECK(Tree("AA,0,O,AA,0.", "\x04XYZ\x02Q") == "AA=Q=XYZ");
  CHECK(Tree("AF,3,LE.", "ABC") == "AF<:ABC]");
  CHECK(Tree("DT,4,P,E(NATDATE).", Unhex("0719527C")) == "DT=19700101");
}

TEST_CASE_METHOD(Searcher, "connectors bind in the order S, N, O, D, R, Y") {
  CHECK(Tree("AF,S,AF,O,AF,D,GT,R,MF,D,AF.", "ABDEFG") == "((AF[A:B]=D & GT=E) | (MF=F & AF=G))");
  CHECK(Tree("AF,R,GT,Y,MF,R,AF.", "ABCD") == "((AF=A | GT=B) & (MF=C | AF=D))");
  CHECK(Tree("AF,D,GT,Y,MF,D,(L,.)).", "ABC") == "(AF=A & GT=B & MF=C & #L,.))");
  CHECK(Tree("BA1,O,BA1,O,BA2,R,BA.", "\1\2\3\4") == "(BA1=1=2 | BA2=3 | BA=4)");
  CHECK(Tree("(1,AA),O,(CID2).") == "(#1,AA | #CID2)");
  CHECK(Tree("DAS,O,DAS,NE,O,DAS.", Unhex("FFFF00000000")) == "(DA null | DA null | DA<:>)");
}

TEST_CASE_METHOD(Searcher, "soft coupling") {
  CHECK(Tree("(1,AA,2,AC)/2/AF,S,AF.", "AB") == "AA<-2AC(AF[A:B])");
  CHECK(search->is_coupled());
  CHECK(Tree("(1,AA,2,AC;2,AB,3,XC)/3/AF,D,/1/GT,R,MF,D,/2/AF.", "ABCD") ==
        "((GT=B | MF=C) & AA<-2AC((AF=D & AB<-3XC(AF=A))))");
  CHECK(Tree("(1,AC,2,AA)/2/AF.") == "61/0 AC S1");
  CHECK(Tree("(1,AA,2,AB)/2/AF.") == "61/0 AB S1");
  CHECK(Tree("(1,AA,2,AC)AF.") == "61/0 AC S1");
  CHECK(Tree("(1,AA,2,AC)AF,R,/2/AF.") == "61/0 AF S19");
  CHECK(Tree("(1,AA,4,AC)/4/AF.") == "17/0  S0");
  CHECK(Tree("AF,D,/2/AF.") == "61/0 AF S8");
}

TEST_CASE_METHOD(Searcher, "a fault is reported with its field and offset") {
  const std::array<const char*, 3> cases[] = {
      {"", "", "60/1  S0"},
      {"AA", "", "60/1 AA S2"},
      {"AA,.", "", "60/8 AA S3"},
      {"AA,D,.", "", "60/2  S5"},
      {"AA,X,AB.", "", "60/8 AA S3"},
      {"AA AB.", "", "60/5 AA S3"},
      {"AAX.", "", "60/10 AA S2"},
      {"AA,2147483648.", "", "60/12 AA S12"},
      {"DT,E(DAY).", "", "60/16 DT S5"},
      {"(CID12).", "", "60/6  S5"},
      {"AA,D,ZZ.", "", "61/0 ZZ S5"},
      {"GB.", "", "61/0 GB S0"},
      {"MF1.", "", "61/0 MF S0"},
      {"BA0.", "", "61/0 BA S0"},
      {"AB,3,F.", "", "61/0 AB S0"},
      {"AB,E(DATE).", "", "61/0 AB S0"},
      {"AAS.", "", "61/0 AA S0"},
      {"DAS,GT.", "", "61/0 DA S0"},
      {"AA,O,AC.", "", "61/0 AC S5"},
      {"AA,S,AC.", "", "61/0 AC S5"},
      {"BA1,S,BA2.", "", "61/0 BA S6"},
      {"AA,N,AA.", "", "61/0 AA S5"},
      {"AA,S,AA,S,AA.", "", "61/0 AA S10"},
      {"AA,S,AA,N,AA,NE.", "", "61/0 AA S10"},
      {"AA,LT,S,AA.", "", "61/0 AA S8"},
      {"PH,GT.", "", "61/0 PH S0"},
      {"PH,S,PH.", "", "61/0 PH S5"},
      {"AA,S,AA.", "B A ", "61/0 AA S0"},
      {"AA,D,AC.", "XXY", "62/0 AC V2"},
      {"AA,0.", "\x05X", "62/0 AA V0"},
      {"AA,D,AB,2,U.", "XX1?", "52/0 AB V2"},
      {"DAS.", "\x01\x01", "52/0 DA V0"},
      {"AA,2,U.", "12", "55/0 AA V0"},
  };
  for (const auto& [text, values, expected] : cases) {
    INFO(text);
    CHECK(Tree(text, values) == expected);
  }
  rules.range_comparators = false;
  CHECK(Tree("AA,GT,S,AA.") == "61/0 AA S8");
}

TEST_CASE_METHOD(Searcher, "bytes after the period are not significant") {
  CHECK(Tree("AF,GE. junk", "Q and more") == "AF[Q:>");
  CHECK(search->text() == "AF,GE.");
}

TEST_CASE_METHOD(Searcher, "a search has a limited number of terms") {
  std::string text;
  for (size_t i = 1; i < kMaxSearchTerms; ++i) text += "AF,O,";
  CHECK(Tree(text + "AF.", std::string(kMaxSearchTerms, 'A')) == "AF=A");
  CHECK(Tree(text + "AF,O,AF.").starts_with("61/0"));
}

TEST_CASE_METHOD(Searcher, "values longer than keys") {
  const std::string text(1200, 'x');
  CHECK(Tree("LT,1200.", text) == "LT=" + text.substr(0, 1144));
  CHECK(bound.inexact.text() == "LT");
  CHECK(Tree("LT,1143.", text) == "LT=" + text.substr(0, 1143));
  CHECK(bound.inexact.empty());
  CHECK(Tree("LL,1200.", text) == "56/0 LL V0");
}

TEST_CASE_METHOD(Searcher, "where L3 and L9 start and stop") {
  CHECK(Sequence("AA,1.", "M", false) == "[M:>");
  CHECK(Sequence("AA,1.", "M", true) == "<:M]");
  CHECK(Sequence("AA,1,GT.", "M", true) == "<M:>");
  CHECK(Sequence("AA,1,LE.", "M", false) == "<:M]");
  CHECK(Sequence("AA,1,EQ.", "M", false) == "=M");
  CHECK(Sequence("AA,1,GE,S,AA,1,LT.", "MP", true) == "[M:P>");
  CHECK(Sequence("AA,1,NE.", "M", false) == "61/0 AA S0");
  CHECK(Sequence("AA,1,O,AA,1.", "MP", false) == "61/0 AA S7");
}

TEST_CASE_METHOD(Searcher, "records match as their index entries would") {
  CHECK_FALSE(Finds("AC.", "  "));
  CHECK(Finds("AC.", "  ", {.unindexed_nulls = true}));
  CHECK_FALSE(Finds("AB,1,U.", "0", {.unindexed_nulls = true}));
  CHECK(Finds("DAS.", "\xFF\xFF"));
  CHECK_FALSE(Finds("DA,1,U,NE.", "5"));
  file.Set("DA", "0").Set("BA", "4", 3).Set("MF", "A").Set("MF", "B", 1, 2).Set("AC", "MA");
  CHECK(Finds("DAS,NE.", "\xFF\xFF"));
  CHECK((Finds("BA.", "\4") && Finds("BA3.", "\4") && !Finds("BA2.", "\4")));
  CHECK(Finds("MF,NE.", "A"));
  CHECK((Finds("PH,3.", "NEY") && !Finds("PH,3.", "LEY")));
  file.Set("AB", "20").Set("XC", "123456");
  CHECK(Finds("SC.", Unhex("3635343332310C02")));
  CHECK(Finds("SC,8,A.", Unhex("020C313233343536")));
}

TEST_CASE_METHOD(Searcher, "wide and collated values") {
  file.Set("WA", "a Übel");
  CHECK(Finds("CN.", "A UBEL  "));
  CHECK(Finds("WA,3,S,WA,4.", std::string_view("a \0a \xFF\xFF", 7)));
  CHECK(Finds("CN,1,S,CN,2.", "AA\xFF"));
  CHECK_FALSE(Finds("WA,1,S,WA,2.", "bb\xFF"));
  std::string buffer;
  const std::string key(KeyOf(file["CK"], "a Übel", &buffer));
  CHECK(Finds("CK,60.", key + std::string(60 - key.size(), ' ')));
}

// The same question answered letter by letter.
TEST_CASE_METHOD(Searcher, "random ranges hold exactly the keys that their terms select") {
  testing::Random random(testing::TestSeed());
  for (int round = 0; round < 1500; ++round) {
    std::string text;
    std::string values;
    const auto range = [&](bool single) {
      const int low = random.Between(1, 8);
      const int high = single ? low : random.Between(low, 8);
      const bool open_low = !single && random.Percent(30);
      const bool open_high = !single && random.Percent(30);
      text += single ? "AF"
                     : std::string("AF,") + (open_low ? "GT" : "GE") + ",S,AF," +
                           (open_high ? "LT" : "LE");
      values += single ? std::to_string(low) : std::to_string(low * 10 + high);
      unsigned set = 0;  // bit 2n is digit n, and the odd bits are the keys between
      for (int i = 2 * low + open_low; i <= 2 * high - open_high; ++i) set |= 1U << i;
      return set;
    };
    unsigned expected = 0;
    for (int alternatives = random.Between(1, 3); alternatives > 0; --alternatives) {
      const bool single = random.Percent(30);
      unsigned set = range(single);
      while (!single && random.Percent(60)) {
        text += ",N,";
        set &= ~range(random.Percent(50));
      }
      expected |= set;
      text += alternatives > 1 ? ",O," : ".";
    }
    const std::string tree = Tree(text, values);
    INFO(text << " " << values << " gave " << tree);
    const std::span<const KeyRange> ranges = bound.root().ranges;
    unsigned found = 0;
    for (int i = 0; i < 20; ++i) {
      const std::string key = std::to_string(i / 2) + (i % 2 == 0 ? "" : "5");
      int holders = 0;
      for (const KeyRange& r : ranges) holders += !r.StartsAfter(key) && !r.EndsBefore(key);
      if (holders != Contains(ranges, key)) FAIL("the ranges overlap or are out of order");
      found |= holders << i;
    }
    REQUIRE(found == expected);
  }
}

}  // namespace
}  // namespace adamini::fdt
