#include "fdt/definition/spelling.h"
#include "fdt/value/conversion.h"
#include "fdt/value/date_time.h"
#include "tests/fdt/format/example_file.h"
#include "tests/support/catch.h"

namespace adamini::fdt {
namespace {

ValueType Type(std::string_view definition) {
  return TypeOf(ParseFdt("1,AA," + std::string(definition)).value().fields[0]);
}

TEST_CASE("Numbers convert between all integer formats") {
  // Each row is one number as 8,B, 8,F, 10,P and 20,U; null where the format cannot hold it.
  const std::array<const char*, 4> rows[] = {
      {"00 00 00 00 00 00 00 00", "00 00 00 00 00 00 00 00", "00 00 00 00 00 00 00 00 00 0C",
       "[00000000000000000000]"},
      {"7B 00 00 00 00 00 00 00", "7B 00 00 00 00 00 00 00", "00 00 00 00 00 00 00 00 12 3C",
       "[00000000000000000123]"},
      {"80 00 00 00 00 00 00 00", "80 00 00 00 00 00 00 00", "00 00 00 00 00 00 00 00 12 8C",
       "[00000000000000000128]"},
      {nullptr, "85 FF FF FF FF FF FF FF", "00 00 00 00 00 00 00 00 12 3D",
       "[0000000000000000012s]"},
      {nullptr, "00 00 00 00 00 00 00 80", "92 23 37 20 36 85 47 75 80 8D",
       "[0922337203685477580x]"},
      {"FF FF FF FF FF FF FF FF", nullptr, nullptr, "[18446744073709551615]"}};
  const std::string forms[] = {"8,B", "8,F", "10,P", "20,U"};
  for (const auto& row : rows) {
    for (size_t stored = 0; stored < 4; ++stored) {
      ExampleFile file("1,AA," + forms[stored] + ",FI");
      for (size_t given = 0; given < 4; ++given) {
        if (row[given] == nullptr) continue;
        CAPTURE(forms[stored], row[given]);
        REQUIRE(file.Add("AA," + forms[given] + ".", row[given]) ==
                (row[stored] ? kOk : "rsp 55/0"));
        for (size_t wanted = 0; row[stored] != nullptr && wanted < 4; ++wanted) {
          CHECK(file.Read("AA," + forms[wanted] + ".") ==
                Expected(row[wanted] ? row[wanted] : "rsp 55/0"));
        }
      }
    }
  }
}

TEST_CASE("Signs, byte orders and limits") {
  const std::array<const char*, 5> rows[] = {
      {"2,P", "AA.", "12 3F", "AA.", "12 3C"},
      {"2,P", "AA.", "12 3A", "AA.", "12 3C"},
      {"2,P", "AA.", "12 3E", "AA.", "12 3C"},
      {"2,P", "AA.", "12 3B", "AA.", "12 3D"},
      {"2,P", "AA.", "00 0B", "AA.", "00 0C"},
      {"2,U", "AA.", "[0p]", "AA.", "[00]"},
      {"2,P", "AA.", "12 3D", "AA,5,A.", "[12s__]"},
      {"2,P", "AA.", "00 0C", "AA,2,A.", "[0_]"},
      {"2,P", "AA,3.", "12 34 5C", "AA,3.", "12 34 5C"},
      {"2,P", "AA,3.", "12 34 5C", "AA.", "rsp 55/0"},
      {"4,F", "AA.", "FB FF FF FF", "AA,1,AA,8.", "FB FB FF FF FF FF FF FF FF"},
      {"4,F", "AA.", "80 00 00 00", "AA,1.", "rsp 55/0"},
      {"3,B,HF", "AA.", "00 01 02", "AA,4,AA,3,U.", "00 00 01 02 [258]"},
      {"9,B", "AA.", "00 00 00 00 00 00 00 00 01", "AA,29,U.", "rsp 55/0"},
      {"4,G", "AA.", "00 00 C0 3F", "AA.", "00 00 C0 3F"},
      {"4,G", "AA.", "00 00 C0 3F", "AA,8.", "rsp 55/0"},
      {"4,A", "AA.", "[_A] 00 _1", "AA,0.", "04 [_A] 00"},
      {"4,A,NB,NU", "AA.", "[A___]", "AA,0,AA,1.", "05 [A___A]"},
      {"4,W", "AA.", "E2 82 AC _1", "AA,A.", "rsp 55/0"},
      {"4,A", "AA,2,W.", "C3 A9", "AA,AA,W.", "E9 _3 C3 A9 _2"}};
  for (const auto& [definition, given, data, wanted, expected] : rows) {
    CAPTURE(definition, data, wanted);
    ExampleFile file(std::string("1,AA,") + definition);
    REQUIRE(file.Add(given, data) == kOk);
    CHECK(file.Read(wanted) == Expected(expected));
  }
  ExampleFile file("1,AA,4,B%1,NV,2,A,NV");
  REQUIRE(file.Add("AA.", "00 00 00 80") == kOk);
  file.context.settings = {.narrow_binary = true, .strict_no_conversion = true};
  CHECK(file.Read("AA,10,U.") == "rsp 55/0");
  CHECK(file.Read("NV,W.") == "rsp 55/5");
}

TEST_CASE("W values take the session's character set and are cut between characters") {
  ExampleFile file("1,AA,8,W");
  REQUIRE(file.Add("AA,6.", "C3 A9 F0 9F 98 80") == kOk);
  file.context.settings.silent_truncation = true;
  CHECK(file.Read("AA,5.") == "C3A9202020");
  file.context.settings.wide_charset = FindCodePage(4095);
  CHECK(file.Read("AA,AA,4,AAL.") == Expected("E9 00 3D D8 00 DE 20 00 E9 00 20 00 06 00 00 00"));
  CHECK(file.Read("AA,3.") == "rsp 55/6");
  REQUIRE(file.Update("AA,4.", "AC 20 20 00") == kOk);
  CHECK(Hex(file.stored) == "04E282AC");
  file.context.settings.wide_charset = FindCharset("windows-1252");
  CHECK(file.Read("AA,2.") == "8020");
  file.context.settings.wide_charset = FindCodePage(819);
  CHECK(file.Read("AA,2.") == "rsp 55/0");
  CHECK(FindCharset("no-such-set") == nullptr);
  CHECK(FindCharset("") == nullptr);
  CHECK(FindTimeZone("Europe/Atlantis") == nullptr);
}

TEST_CASE("Numbers go to and from text") {
  const std::array<const char*, 3> rows[] = {
      {"4,P", "-25", "02 5D"},
      {"4,U", "1234", "01 23 4C"},
      {"4,F", "128", "00 80"},
      {"4,F", "-128", "80"},
      {"4,B", "0", ""},
      {"4,G", "1.5", "3F C0"},
      {"4,G", "0.1", "3D CC CC CD"},
      {"8,G", "-2", "C0"},
      {"29,U", "99999999999999999999999999999", "99 99 99 99 99 99 99 99 99 99 99 99 99 99 9C"},
      {"20,B", "340282366920938463463374607431768211456",
       "01 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"},
      {"4,B", "-1", "rsp 55/0"},
      {"1,F,FI", "128", "rsp 55/0"},
      {"4,G", "1e39", "rsp 55/0"},
      {"4,P", "100000000000000000000000000000", "rsp 55/0"},
      {"4,P", "", "rsp 52/0"},
      {"4,P", "1.0", "rsp 52/0"},
      {"4,P", "+-1", "rsp 52/0"},
      {"8,G", "1x", "rsp 52/0"}};
  for (const auto& [definition, text, expected] : rows) {
    CAPTURE(definition, text);
    std::string value;
    const Response result = NumberFromText(Type(definition), text, &value);
    CHECK((result.ok() ? Hex(value) : Describe(result)) == Expected(expected));
    if (result.ok()) CHECK(NumberToText(Type(definition), value) == text);
  }
}

TEST_CASE("Text loses its trailing blanks and nothing else") {
  for (size_t length = 0; length <= 80; ++length) {
    for (size_t kept = 0; kept <= length; ++kept) {
      std::string text(length, ' ');
      if (kept > 0) text[kept - 1] = text[kept / 3] = "!\0\xA0"[kept % 3];
      REQUIRE(ShortenPaddedText(text).size() == kept);
    }
  }
}

TEST_CASE("Canonical values compare by value") {
  const char* const ascending[] = {"-70000", "-129", "-128", "-10", "-1",
                                   "0",      "1",    "10",   "128", "70000"};
  for (const char* definition : {"4,P", "4,F", "8,G"}) {
    const ValueType type = Type(definition);
    for (const auto& left : ascending) {
      for (const auto& right : ascending) {
        std::string a;
        std::string b;
        REQUIRE((NumberFromText(type, left, &a).ok() && NumberFromText(type, right, &b).ok()));
        CAPTURE(definition, left, right);
        CHECK(((CompareValues(type.format, a, b) <=> 0) == (&left <=> &right)));
      }
    }
  }
  CHECK(CompareValues(Format::kAlpha, "A\x01", "A") < 0);
  CHECK(CompareValues(Format::kAlpha, "A", "A  B") < 0);
  CHECK(CompareValues(Format::kAlpha, "A ", "A") == 0);
}

TEST_CASE("Date-time masks convert and check") {
  const std::array<const char*, 4> rows[] = {
      {"DATE", "10101", "NATDATE", "365"},
      {"DATE", "19700101", "NATDATE", "719527"},
      {"DATE", "20081231", "NATDATE", "733771"},
      {"NATDATE", "3652423", "DATE", "99991231"},
      {"DATETIME", "19700101000001", "NATTIME", "621671328010"},
      {"TIMESTAMP", "20010909014640123456", "XTIMESTAMP", "1000000000123456"},
      {"XTIMESTAMP", "-1", "TIMESTAMP", "19691231235959999999"},
      {"XTIMESTAMP", "-1", "UNIXTIME", "-1"},
      {"UNIXTIME", "0", "DATE", "19700101"},
      {"DATE", "0", "UNIXTIME", "0"},
      {"TIME", "235959", "TIME", "235959"},
      {"DATE", "20000229", "DATE", "20000229"},
      {"NATDATE", "364", "DATE", "rsp 55/21"},
      {"NATDATE", "3652424", "DATE", "rsp 55/21"},
      {"DATE", "101", "DATE", "rsp 55/23"},
      {"DATE", "100000101", "DATE", "rsp 55/23"},
      {"DATE", "20241301", "DATE", "rsp 55/24"},
      {"DATE", "19000229", "DATE", "rsp 55/25"},
      {"DATE", "20240100", "DATE", "rsp 55/25"},
      {"TIME", "240000", "TIME", "rsp 55/26"},
      {"TIME", "6000", "TIME", "rsp 55/27"},
      {"TIME", "60", "TIME", "rsp 55/28"}};
  for (const auto& [from, text, to, expected] : rows) {
    CAPTURE(from, text, to);
    ValueType type = Type("29,U");
    type.mask = *FromWord<DateTimeMask>(kMaskWords, from);
    std::string value;
    Int128 number = 0;
    REQUIRE((NumberFromText(type, text, &value).ok() && ToInteger(type.format, value, &number)));
    Response result =
        DateTimeToBuffer(type, *FromWord<DateTimeMask>(kMaskWords, to), nullptr, &number);
    if (result.ok()) result = FromInteger(type, number, &value);
    CHECK((result.ok() ? NumberToText(type, value) : Describe(result)) == expected);
  }
  std::string value;
  REQUIRE(DateTimeValue(Type("14,U,DT=E(DATETIME)"), 1'000'000'000'999'999, &value).ok());
  CHECK(Hex(value) == "020010909014640C");
}

TEST_CASE("A superdescriptor's search value comes in the buffer's byte order") {
  const Fdt fdt =
      ParseFdt("1,LN,8,A%1,ID,4,B%1,AU,2,U%SD=LN(1,2),ID(1,2)%H1=AU(1,2),AU(1,1)").value();
  const auto search = [&](int derived, Format format, const char* data) {
    std::string value;
    const Response result =
        FromBuffer(TypeOf(fdt, fdt.derived[derived]), {format}, Bytes(data), {}, &value);
    return result.ok() ? Hex(value) : Describe(result);
  };
  CHECK(search(0, Format::kAlpha, "[FL] 43 21") == Expected("[FL] 21 43"));
  CHECK(search(1, Format::kBinary, "[991]") == Expected("[199]"));
  CHECK(search(1, Format::kAlpha, "[199]") == Expected("[199]"));
}

}  // namespace
}  // namespace adamini::fdt
