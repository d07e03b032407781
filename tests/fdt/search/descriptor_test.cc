
#include "absl/strings/ascii.h"
#include "fdt/descriptor/key.h"
#include "fdt/descriptor/phonetic.h"
#include "fdt/descriptor/record_keys.h"
#include "tests/fdt/search/example.h"

namespace adamini::fdt {
namespace {

// "NAME=value@occurrence ...", with numbers as the hex of their canonical bytes.
std::string Show(const Example& file, const KeyList& keys) {
  std::string out;
  std::string buffer;
  for (const KeyEntry& entry : keys.entries) {
    const Descriptor& descriptor = file.descriptors.indexed()[entry.descriptor];
    const std::string value(ValueOfKey(descriptor, entry.key, &buffer));
    out.append(out.empty() ? "" : " ").append(descriptor.name.text()).append("=");
    out += IsText(descriptor.type.format) ? absl::CHexEscape(value)
                                          : absl::AsciiStrToUpper(absl::BytesToHexString(value));
    if (entry.occurrence != 0) out += "@" + std::to_string(entry.occurrence);
  }
  return out;
}

std::string Keys(const Example& file, const KeyContext& context = {}) {
  KeyList keys;
  const Response response = AllKeys(file.descriptors, file.record, context, &keys);
  if (response.ok()) return Show(file, keys);
  return std::to_string(static_cast<int>(response.code)) + std::string(response.field.text());
}

TEST_CASE("keys are in the order of their values, and give them back") {
  const Example file("1,BB,16,B%1,FF,8,F%1,PP,15,P%1,UU,29,U%1,G4,4,G%1,G8,8,G%1,AA,9,A");
  const std::vector<std::string> integers = {"-9223372036854775808",
                                             "-65537",
                                             "-8225",
                                             "-8224",
                                             "-256",
                                             "-224",
                                             "-129",
                                             "-128",
                                             "-100",
                                             "-99",
                                             "-10",
                                             "-9",
                                             "-1",
                                             "0",
                                             "1",
                                             "9",
                                             "10",
                                             "32",
                                             "127",
                                             "128",
                                             "255",
                                             "256",
                                             "8192",
                                             "8223",
                                             "8224",
                                             "8225",
                                             "9223372036854775807"};
  const std::vector<std::string> floats = {"-1e30", "-2.5", "-2",  "-1e-30",      "0",
                                           "1e-30", "2",    "2.5", "2.501953125", "1e30"};
  const auto check = [&](const char* name, const std::vector<std::string>& texts) {
    std::string last;
    for (const std::string& text : texts) {
      INFO(name << " " << text);
      const std::string value = file.Canonical(name, text);
      std::string buffer;
      const std::string key(KeyOf(file[name], value, &buffer));
      CHECK_FALSE(key.ends_with(' '));
      CHECK(ValueOfKey(file[name], key, &buffer) == value);
      const std::string padded = key + std::string(40 - key.size(), ' ');
      CHECK(last < padded);
      last = padded;
    }
  };
  for (const char* name : {"FF", "PP", "UU"}) check(name, integers);
  check("BB", {integers.begin() + 13, integers.end()});
  for (const char* name : {"G4", "G8"}) check(name, floats);
  check("AA", {"\x01", "", "A\x01", "A", "A A", "AB", "\xFF"});
}

TEST_CASE("the bytes of keys are a stored format") {
  const Example file("1,BB,4,B%1,FF,4,F%1,PP,4,P%1,GG,4,G");
  const auto key = [&](const char* name, const char* text) {
    std::string buffer;
    return absl::BytesToHexString(
        std::string(KeyOf(file[name], file.Canonical(name, text), &buffer)));
  };
  CHECK(key("BB", "0") == "80");
  CHECK(key("BB", "258") == "820102");
  CHECK(key("FF", "-2") == "7ffe");
  CHECK(key("PP", "123") == "82123c");
  CHECK(key("PP", "-123") == "7eedc2");
  CHECK(key("GG", "1") == "bf800000");
}

TEST_CASE("what null values, MU and PE put into the index") {
  Example file(
      "1,AA,4,A,DE%1,AB,4,A,DE,NU%1,AC,2,P,DE,NC%1,AM,2,A,DE,MU%1,GA,PE%2,BA,2,A,DE,MU,NU");
  CHECK(Keys(file) == "AA=");
  file.Set("AC", "0").Set("AM", "Y").Set("AM", "X", 1, 3).Set("AM", "Y", 1, 4);
  file.Set("BA", "Q", 1).Set("BA", "Q", 3).Set("BA", "P", 3, 2).Set("BA", "Q", 3, 3);
  CHECK(Keys(file) == "AA= AC= AM= AM=X AM=Y BA=P@3 BA=Q@1 BA=Q@3");
}

TEST_CASE("the manual's subdescriptors") {
  Example text("1,AR,10,A,NU%SB=AR(1,5)%SC=AR(6,8)");
  CHECK(Keys(text.Set("AR", "DAVENPORT")) == "SB=DAVEN SC=POR");
  CHECK(Keys(text.Set("AR", "FORD")) == "SB=FORD");
  Example packed("1,PF,6,P%PS=PF(4,6)%PT=PF(1,3)");
  CHECK(Keys(packed.Set("PF", "243182655")) == "PS=02431C PT=82655C");
  CHECK(Keys(packed.Set("PF", "186")) == "PS= PT=186C");
  CHECK(Keys(packed.Set("PF", "-78426281448")) == "PS=0784262D PT=81448D");
  CHECK(Keys(packed.Set("PF", "-100000")) == "PS=1D PT=");
  CHECK(Keys(packed.Set("PF", "-5")) == "PS= PT=5D");
  Example zoned("1,UF,6,U%US=UF(3,4)%UT=UF(1,2)");
  CHECK(Keys(zoned.Set("UF", "-123456")) == "US=034C UT=056D");
}

TEST_CASE("the manual's superdescriptors") {
  Example mixed("1,LN,20,A,NU%1,ID,4,B,NU%1,AG,3,U%SD=LN(1,4),ID(1,2),AG(2,3)");
  CHECK(Keys(mixed.Set("LN", "FLEMING").Set("ID", "8790339").Set("AG", "43")) == "SD=FLEM!C04");
  CHECK(Keys(mixed.Set("ID", "0")).empty());
  Example multiple("1,LN,20,A,NU%1,FN,20,A,MU,NU%SY=LN(1,4),FN(1,1)");
  CHECK(Keys(multiple.Set("LN", "MORRIS")).empty());
  CHECK(Keys(multiple.Set("FN", "RONALD").Set("FN", "RON", 1, 2)) == "SY=MORRR");
  CHECK(Keys(multiple.Set("FN", "JOHN")) == "SY=MORRJ SY=MORRR");
  Example binary("1,PN,6,U,NU%1,DP,1,B,FI%SZ=PN(3,6),DP(1,1)");
  CHECK(Keys(binary.Set("PN", "24672").Set("DP", "4")) == "SZ=3032343604");
  CHECK(Keys(binary.Set("PN", "11").Set("DP", "6")) == "SZ=3030303006");
  Example packed("1,PF,4,P,NU%1,PN,2,P,NU%SP=PF(3,4),PN(1,2)%SQ,PF=PF(1,1),PN(1,3)");
  CHECK(Keys(packed.Set("PF", "2463").Set("PN", "3")) == "SP=02003C SQ=3F00003F");
  CHECK(Keys(packed.Set("PN", "0")).empty());
}

TEST_CASE("a superdescriptor pairs the values of one occurrence") {
  Example file(
      "1,AA,1,A,NC%1,AM,1,A,MU%1,GA,PE%2,BA,1,A,NU%2,BB,2,U%S1=AA(1,1),BA(1,1),BB(1,2)%"
      "S2=AM(1,1),BA(1,1)%S3,U=BB(1,2),BB(1,1)");
  file.Set("BA", "X", 1).Set("BB", "7", 2).Set("BA", "Y", 3).Set("BB", "12", 3);
  CHECK(Keys(file) == "S3=@1 S3=077C@2 S3=122C@3");
  file.Set("AA", "K").Set("AM", "M");
  CHECK(Keys(file) == "S1=KX00@1 S1=KY12@3 S2=MX@1 S2=MY@3 S3=@1 S3=077C@2 S3=122C@3");
}

TEST_CASE("a value too long for the index is refused, or with TR cut") {
  Example file("1,AA,0,A,DE,LA,NU%1,AB,0,A,DE,LA,TR,NU");
  const std::string longest(1144, 'x');
  CHECK(Keys(file.Set("AA", longest)) == "AA=" + longest);
  CHECK(Keys(file.Set("AA", longest + "y")) == "56AA");
  KeyList keys;
  REQUIRE(AllKeys(file.descriptors, file.Set("AA", "").Set("AB", longest + "y").record, {}, &keys)
              .ok());
  CHECK(Show(file, keys) == "AB=" + longest);
  CHECK((keys.truncated == 1 && keys.truncated_name.text() == "AB"));
}

TEST_CASE("an update changes only the entries that differ") {
  Example file("1,AA,4,A,DE%1,AB,4,A%1,AM,1,A,DE,MU%1,GA,PE%2,BA,1,A,DE%2,BB,1,A%S1=AB(1,2)");
  file.Set("AA", "KEEP").Set("AB", "ABCD").Set("AM", "X").Set("AM", "Y", 1, 2);
  const Record before = file.record;
  file.Set("AB", "ABZZ").Set("AM", "Z").Set("BB", "Q", 1);
  KeyList removed;
  KeyList added;
  REQUIRE(ChangedKeys(file.descriptors, before, file.record, {}, &removed, &added).ok());
  CHECK(Show(file, removed) == "AM=X");
  CHECK(Show(file, added) == "AM=Z BA=@1");
}

TEST_CASE("phonetic codes are those published for the Cologne method") {
  const std::pair<const char*, const char*> codes[] = {{"Wikipedia", "3412"},
                                                       {"Breschnew", "17863"},
                                                       {"Mueller-Luedenscheidt", "65752682"},
                                                       {"MEYER", "67"},
                                                       {"maier", "67"},
                                                       {"Christoph", "47823"},
                                                       {"Axel", "0485"},
                                                       {"", ""}};
  for (const auto& [name, expected] : codes) {
    std::string code;
    PhoneticCode(name, &code);
    CHECK(code == expected);
  }
}

TEST_CASE("collation keys follow the locale and the attributes") {
  const Example file(
      "1,AA,20,W%DE=COLLATING(AA,'de@collation=phonebook',PRIMARY)%"
      "SV=COLLATING(AA,'sv')%UP=COLLATING(AA,'en',UPPERFIRST)");
  const auto order = [&](const char* name, const char* left, const char* right) {
    std::string a;
    std::string b;
    return CompareKeys(KeyOf(file[name], left, &a), KeyOf(file[name], right, &b));
  };
  CHECK(order("DE", "Müller", "MUELLER") == 0);
  CHECK(order("DE", "Ärger", "Zorn") < 0);
  CHECK(order("DE", "a", "a b") < 0);
  CHECK(order("SV", "Ärger", "Zorn") > 0);
  CHECK(order("SV", "a", "A") < 0);
  CHECK(order("UP", "a", "A") > 0);
  CHECK_FALSE(file.descriptors.collation_version().empty());
}

struct Exits : HyperExits {
  Outcome Compute(const HyperRequest& given, std::vector<HyperValue>* values) override {
    request = given;
    *values = results;
    return outcome;
  }

  HyperRequest request;
  std::vector<HyperValue> results;
  Outcome outcome = Outcome::kDone;
};

TEST_CASE("a hyperexit gets its parents' values, and its own are checked") {
  Example file("1,AA,3,A%1,AB,1,A,NU%1,GA,PE%2,BA,2,U%HY,2,U,MU,NU=HYPER(4,AA,AB,BA)");
  file.Set("AA", "X").Set("BA", "5", 2);
  Exits exits;
  const KeyContext context{.file = 3, .isn = 9, .hyper_exits = &exits};
  exits.results = {{.bytes = "42"}, {.bytes = "00"}, {.bytes = "7"}};
  CHECK(Keys(file, context) == "HY=7C HY=042C");
  CHECK((exits.request.exit == 4 && exits.request.file == 3 && exits.request.isn == 9));
  std::string parents;
  for (const HyperValue& parent : exits.request.parents) {
    parents += std::string(parent.name.text()) + std::to_string(parent.occurrence) + parent.bytes;
  }
  CHECK(parents == "AA0X  BA100BA205");

  exits.results = {{.bytes = "4?"}};
  CHECK(Keys(file, context) == "86HY");
  exits.results = {{.occurrence = 1, .bytes = "42"}};
  CHECK(Keys(file, context) == "86HY");
  exits.outcome = HyperExits::Outcome::kMissing;
  CHECK(Keys(file, context) == "79HY");
  CHECK(Keys(file) == "79HY");
}

}  // namespace
}  // namespace adamini::fdt
