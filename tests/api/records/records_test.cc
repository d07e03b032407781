#include <string>
#include <vector>

#include "api/records/record_reader.h"
#include "api/records/record_writer.h"
#include "fdt/notation/fdt_text.h"
#include "fdt/value/number.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/seed.h"

namespace adamini::api {
namespace {

using namespace std::string_literals;

fdt::Fdt Define(std::string_view text) {
  absl::StatusOr<fdt::Fdt> fdt = fdt::ParseFdt(text);
  INFO(fdt.status().ToString());
  REQUIRE(fdt.ok());
  return *std::move(fdt);
}

// The file's records as JSON, joined by blanks, and then its error without the path.
std::string Read(const fdt::Fdt& fdt, std::string_view content) {
  const testing::TempDir folder;
  const std::string path = folder.Write("data", content);
  const auto reader = RecordReader::Open(path, fdt);
  absl::StatusOr<bool> more = reader.ok() ? (*reader)->Next() : reader.status();
  std::string result;
  for (; more.value_or(false); more = (*reader)->Next()) {
    result += (result.empty() ? "" : " ") + RecordToJson((*reader)->record(), (*reader)->isn());
  }
  return more.ok() ? result : "line" + std::string(more.status().message()).substr(path.size());
}

std::string Wide(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

struct Case {
  std::string input;
  std::string expected;
};

void CheckRefusals(const fdt::Fdt& fdt, const std::vector<Case>& cases) {
  for (const auto& [input, expected] : cases) {
    const std::string result = Read(fdt, input);
    INFO(input << "\ngave " << result << "\nexpected " << expected);
    CHECK((result.starts_with("line") && result.find(expected) != std::string::npos));
  }
}

// Each input is one cell of field AA; `expected` is the stored value, or words of the refusal.
void CheckCells(const fdt::Fdt& fdt, const std::vector<Case>& cases) {
  for (const auto& [input, expected] : cases) {
    const std::string file = "ISN,AA\n1,\"" + input + "\"\n";
    INFO(input);
    if (expected.starts_with('!')) {
      CheckRefusals(fdt, {{file, expected.substr(1)}});
    } else {
      CHECK(Read(fdt, file) == R"({"ISN":1,"AA":)" + expected + "}");
    }
  }
}

constexpr std::string_view kPeople = "1,AA,10,A ; LAST-NAME\n1,AB,3,U ; AGE\n";
constexpr std::string_view kNested =
    "1,GA\n2,AA,4,A\n1,MU,3,A,MU,NU\n1,PE,PE\n2,PA,3,A,NU\n2,PM,2,P,MU,NU\n";

TEST_CASE("an object may be wrapped around the records") {
  const fdt::Fdt fdt = Define(kPeople);
  const std::string both = R"({"AA":"Kim","AB":0} {"AA":"Lee","AB":0})";
  const std::string array = R"([{"AA":"Kim"}, {"AA":"Lee"}])";
  CHECK(Read(fdt, R"({"records":)" + array + "}") == both);
  CHECK(Read(fdt, R"({ "meta": {"a": ["]}\""]}, "errors": [], "staff" : )" + array +
                      R"(, "count": 2})"
                      "\r\n") == both);
  CHECK(Read(fdt, R"({"note":")" + std::string(300'000, 'x') + R"(","data":)" + array + "}") ==
        both);
  CHECK(Read(fdt, R"({"page":[{"AA":"Kim"}]} {"page":[{"AA":"Lee"}]})") == both);
  CHECK(Read(fdt, R"({"Records": [],})").empty());
  CheckRefusals(fdt, {{R"({"records":)" + array, "not closed"},
                      {R"({"records":[{"AA":"Kim"})", "cut short"},
                      {R"({"a":)" + array + R"(,"b":)" + array + "}", "second array"},
                      {R"({"a":)" + array + R"( "b":)" + array + "}", "not closed"},
                      {R"({"AB":1,"typo":)" + array + "}", R"("typo" is not a field)"},
                      {R"({"typo":)" + array + R"(,"AB":1})", R"("AB" is a field)"},
                      {R"({"typo":)" + array + R"(} {"AB":1})", "mistyped"},
                      {R"({"AB":1} {"typo":)" + array + "}", R"("typo" is not a field)"}});
}

TEST_CASE("a file gives the same records however it was saved") {
  const fdt::Fdt fdt = Define(kPeople);
  const std::string file = GENERATE(
      "AA,AB\nMüller,41\nLee,7\n"s, "\xEF\xBB\xBF\x41\x41,AB\r\nMüller,41\r\nLee,7"s,
      "AA,AB\rMüller,41\rLee,7\r\x1A"s, "AA,AB\nM\xFCller,41\nLee,7\n"s,
      Wide(u"\uFEFFAA\tAB\r\nMüller\t41\r\nLee\t7\r\n", false),
      Wide(u"\uFEFFAA,AB\nMüller,41\nLee,7\n", true), Wide(u"AA,AB\nMüller,41\nLee,7\n", false),
      "sep=;\nlast_name;Age\nMüller;41\n;\n\nLee;7,0\n"s,
      "[Staff], March\n\nab|Last Name|\n41|Müller|\n007|Lee|\n"s,
      "aa, ab\n\"Müller\" , 41\nLee, \"7\"\n"s, "AA,AB\nMüller,41\nAA,AB\nLee,7\n"s,
      R"([{"AA":"Müller","AB":41}, {"age":"7","Last-Name":"Lee  "}])"s,
      "{\"AA\":\"M\\u00fcller\",\"AB\":41.0}\r\n\r\n{\n \"AA\": \"Lee\",\n \"AB\": 7\n}"s,
      Wide(u"\uFEFF[{\"AA\":\"Müller\",\"AB\":41},{\"AA\":\"Lee\",\"AB\":7}]", false));
  INFO(file);
  CHECK(Read(fdt, file) == R"({"AA":"Müller","AB":41} {"AA":"Lee","AB":7})");
}

TEST_CASE("a file without records is empty") {
  CHECK(Read(Define(kPeople), GENERATE("", "\n\n", "[]", "[\n]\n", "AA,AB\n")).empty());
}

TEST_CASE("records and characters may straddle two reads") {
  const fdt::Fdt fdt = Define("1,AA,253,A");
  const std::string value = std::string(200, 'x') + "€𝄞€𝄞€𝄞€𝄞€𝄞€𝄞€";
  const std::u16string wide_value = std::u16string(200, 'x') + u"€𝄞€𝄞€𝄞€𝄞€𝄞€𝄞€";
  const std::string record = R"({"AA":")" + value + "\"}";
  // 550 rows of 238 bytes end near the first read's end; the blank lines move it through a row.
  const int shift = GENERATE(0, 1, 2, 7, 63, 64, 65, 66);
  std::string csv = "AA" + std::string(shift + 1, '\n');
  std::u16string wide = u"AA" + std::u16string(shift + 1, '\n');
  std::string json(shift, '\n');
  std::string expected;
  for (int row = 0; row < 600; ++row) {
    csv += '"' + value + "\"\r\n";
    wide += wide_value + u"\n";
    json += record + "\n";
    expected += (row == 0 ? "" : " ") + record;
  }
  CHECK((Read(fdt, csv) == expected));
  CHECK((Read(fdt, Wide(wide, false)) == expected));
  CHECK((Read(fdt, json) == expected));
}

TEST_CASE("a bad file is refused with its line and field") {
  CheckRefusals(
      Define(kPeople),
      {{"AA,AB\nLee,7\nKim,x\n", ":3: field AB (AGE): \"x\" is not a number"},
       {"AA,AB\n\"a\nb\",7\nKim,1000\n", ":4: field AB (AGE): \"1000\" does not fit"},
       {"AA\nFeatherstone\n", ":2: field AA (LAST-NAME): \"Featherstone\" is 12 bytes long"},
       {"AA,XX\n", ":1: \"XX\" is not a field; expected ISN, AA or LAST-NAME, AB or AGE"},
       {"Lee,7\n", ":1: \"Lee\" is not a field"},
       {"AA,last-name\n", "give the same value"},
       {"AA,AB\nLee\n", ":2: the row has 1 cells but the header has 2"},
       {"AA,AB\nLee,7,5\n", ":2: the row has 3 cells"},
       {"AA,,AB\nLee,x,7\n", ":2: column 2 holds \"x\""},
       {"AA,AB\n\"Lee,7\nKim,8\n", ":2: the quote that opens column 1"},
       {"AA,AB\n\"Le\"e,7\n", ":2: column 1 goes on"},
       {"ISN,AA\n0,Lee\n", ":2: ISN \"0\""},
       {"ISN,AA\n4294967295,Lee\n", ":2: ISN"},
       {"AA\nMüller\nM\xFCller\n", ":3: byte 0xFC is not UTF-8"},
       {"AA\nLee\n\xC8\xE2\xE0\xED\xEE\xE2\n", ":3: byte 0xEE is in an encoding"},
       {Wide(u"\uFEFFAA\nLee\n", false) + "x", "damaged or cut short"},
       {"PK\3\4....", "spreadsheet workbook"},
       {"[{\"AA\":\"Lee\",\n\"AB\":1.5}]", ":2: field AB (AGE): \"1.5\" would be rounded"},
       {"[{\"AA\":\"Lee\"},\n", "ends before its array"},
       {"{\"AA\":\"Lee\"}\n{\"AA\":\"Kim\"", ":2: the record that starts here has no closing"},
       {"{\"AA\":\"Lee\n}", ":1: a string is not closed"},
       {"{\"AA\":\"Lee}\n", ":1: bad JSON"},
       {"{}\n{\"AA\" \"Lee\"}", ":2: bad JSON"},
       {"{\"AA\":\"Lee\" \"AB\":1}", ":1: bad JSON"},
       {"{\"AB\":NaN}", "field AB (AGE): \"NaN\" is not a number"},
       {"{\"AA\":nul}", "field AA"},
       {"{\"AA\":12x}", "field AA"},
       {"{}\n17", ":2: found \"17\"; expected a record"},
       {R"({"AA":"a","last-name":"b"})", "given twice"},
       {R"({"AA":["a"]})", "expected one value"},
       {R"({"AA":{"x":1}})", "found an object"},
       {R"({"AA":{"hex":"4"}})", "pairs of hex digits"}});
  CheckRefusals(Define("1,AA,2,A,NC,NN\n1,AB,1,A,FI"),
                {{"{}", "field AA: it has option NN"},
                 {R"({"AA":"","AB":{"exact":"xy"}})", "the field holds 1"}});
}

TEST_CASE("groups, MU fields and PE groups have several spellings") {
  const fdt::Fdt fdt = Define(kNested);
  const std::string file = GENERATE(
      R"({"GA":{"AA":"x"},"MU":["a","b"],"PE":[{"PA":"p","PM":[1,2]},{"PA":"q","PM":3}]})",
      R"({"AA":"x","MU":["a","",null,"b"],"PA":["p","q"],"PM":[[1,2],[3]]})",
      "AA,MU1,MU_2,MU(3),PA[1],PA2,PM1(1),\"PM(1,2)\",PM2,PA3\nx,a,b,,p,q,1,2,3,\n",
      "AA;MU;PE\nx;[\"a\",\"b\"];[{\"PA\":\"p\",\"PM\":[1,2]},{\"PA\":\"q\",\"PM\":[3]}]\n");
  INFO(file);
  CHECK(Read(fdt, file) ==
        R"({"GA":{"AA":"x"},"MU":["a","b"],"PE":[{"PA":"p","PM":[1,2]},{"PA":"q","PM":[3]}]})");
}

TEST_CASE("a repeated value is never given twice or out of place") {
  CheckRefusals(Define(kNested), {{R"({"PE":[{"AA":"x"}]})", "it is not in group PE"},
                                  {R"({"PA":["p"],"PE":[{"PA":"q"}]})", "given twice"},
                                  {R"({"PE":[{"PA":"q"}],"PA":["p"]})", "given twice"},
                                  {R"({"AA":"x","GA":{"AA":"y"}})", "given twice"},
                                  {R"({"PE":["p"]})", "expected an object"},
                                  {"MU,MU2\n", "same value"},
                                  {"PE,PA1\n", "same value"},
                                  {"AA1\n", "is not a field"},
                                  {"MU0\n", "is not a field"},
                                  {"MU\n[1] [2]\n", "field MU: bad JSON"}});
}

TEST_CASE("numbers are read exactly") {
  fdt::Fdt money = Define("1,AA,5,P");
  money.fields[0].decimals = 2;
  CheckCells(money, {{"12", "12.00"},
                     {"12,5", "12.50"},
                     {"-.05", "-0.05"},
                     {"1.234,56", "1234.56"},
                     {"1,234.56", "1234.56"},
                     {"1'234'567", "1234567.00"},
                     {"1\u202F234,5", "1234.50"},
                     {"(3.10)", "-3.10"},
                     {"3-", "-3.00"},
                     {"\u22123", "-3.00"},
                     {"1.5e-1", "0.15"},
                     {"1.005", "!would be rounded"},
                     {"1,234", "!is ambiguous"},
                     {"1,23,4", "!is not a number"},
                     {"1.2E+5", "!scientific notation"},
                     {"12345678", "!does not fit"}});
  CHECK(Read(money, "AA;ISN\n1.234;1\n0,5;2\n") == R"({"ISN":1,"AA":1234.00} {"ISN":2,"AA":0.50})");
  CheckRefusals(
      money, {{"ISN,AA\n1,1.200\n2,\"0,5\"\n", ":3: field AA: \"0,5\" has another decimal mark"}});
  const std::string nines(29, '9');
  CheckCells(Define("1,AA,29,U"), {{"-" + nines, "-" + nines}, {nines + "9", "!does not fit"}});
  CheckCells(Define("1,AA,1,F"), {{"-128", "-128"}, {"128", "!does not fit"}});
  CheckCells(Define("1,AA,1,B"), {{"0xff", "255"}, {"TRUE", "1"}, {"-1", "!does not fit"}});
  CheckCells(Define("1,AA,2,P,NC"), {{"", "null"}, {"NULL", "null"}, {"0", "0"}});
  CheckCells(Define("1,AA,4,G"), {{"0,1", "0.1"},
                                  {"0.10000000149011612", "0.1"},
                                  {"16777217", "!would be rounded to 16777216"},
                                  {"1e39", "!does not fit"}});
}

TEST_CASE("dates are read in their usual spellings") {
  const fdt::Fdt date = Define("1,AA,8,U,DT=E(DATE)");
  for (const char* text :
       {"20240331", "2024-03-31", "2024/3/31", "31.03.2024", "31/03/2024", "3/31/2024",
        "31-MAR-2024", "Sunday, March 31st, 2024", "2024-03-31T00:00:00", "3/31/2024 12:00 AM"}) {
    CheckCells(date, {{text, "20240331"}});
  }
  CheckCells(date, {{"01/02/2024", "!is ambiguous"},
                    {"31.03.24", "!century"},
                    {"2023-02-29", "!not in the calendar"},
                    {"20230229", "!not in the calendar"},
                    {"45382", "!not a likely date"},
                    {"2024-03-31 08:00", "!would be cut to 2024-03-31"}});
  CHECK(Read(date, "AA\n01/02/2024\n02/13/2024\n") == R"({"AA":20240102} {"AA":20240213})");
  CHECK(Read(date, "AA\n01/02/2024\n13/02/2024\n") == R"({"AA":20240201} {"AA":20240213})");

  CheckRefusals(date, {{"AA\n13/02/2024\n01/02/2024\n02/13/2024\n", "the other way round"},
                       {"AA\n01/02/2024\n13/02/2024\n02/13/2024\n",
                        ":2: field AA: \"01/02/2024\" is ambiguous"}});

  fdt::Fdt natural = Define("1,AA,4,P");
  natural.fields[0].natural_mask = fdt::DateTimeMask::kNatDate;
  CheckCells(natural, {{"2008-12-31", "733771"},
                       {"20081231", "733771"},
                       {"733771", "733771"},
                       {"39813", "!not a likely date"}});
  CheckCells(Define("1,AA,6,U,DT=E(TIME)"), {{"1:05 pm", "130500"}, {"24:00", "!on the clock"}});
  CheckCells(Define("1,AA,8,F,DT=E(UNIXTIME)"), {{"1970-01-02T01:00:00+01:00", "86400"}});
  CheckCells(Define("1,AA,20,U,DT=E(TIMESTAMP)"),
             {{"2024-03-31 01:02:03,45Z", "20240331010203450000"},
              {"2024-03-31 01:02:03+02", "!offset from UTC"}});
}

TEST_CASE("values are displayed for people") {
  const fdt::Fdt fdt = Define("1,AA,4,A\n1,AB,8,U,DT=E(DATE)\n1,AC,2,A\n1,AD,2,P,NC");
  const auto reader =
      RecordReader::Over(
          TextInput::FromText("text", R"({"AA":"a\u001b","AB":20240331,"AC":{"hex":"ff"}})"), fdt)
          .value();
  REQUIRE(reader->Next().value());
  int field = 0;
  for (const char* expected : {R"("a\x1b")", "2024-03-31", "0xFF", "NULL"}) {
    CHECK(FieldText(fdt.fields[field]).Display(reader->record().Get(field)) == expected);
    ++field;
  }
}

TEST_CASE("no exported cell is a formula") {
  const fdt::Fdt fdt = Define("1,AA,20,A");
  for (const auto& [text, cell] : std::vector<Case>{{"=1+1", "'=1+1"},
                                                    {"+49", "'+49"},
                                                    {"-x", "'-x"},
                                                    {"@SUM(A1)", "'@SUM(A1)"},
                                                    {" =1", "' =1"},
                                                    {"'=1", "''=1"},
                                                    {"'tis", "'tis"},
                                                    {"\t=1", R"("{""exact"":""\u0009=1""}")"}}) {
    fdt::Record record(fdt);
    record.Set(0, text);
    std::string row;
    RecordWriter(fdt).AppendCsvRow(record, 1, row);
    CHECK(row == "1," + cell + "\n");
  }
}

std::string RandomValue(const fdt::Field& field, testing::Random& random) {
  static const std::vector<std::string> kPieces = {
      "a",  " ",   ",",    ";",  "\"", "'", "=", "-",    "\n",       "\r",
      "\t", "\0"s, "\x1A", "\\", "[",  "é", "7", "NULL", "{\"hex\"", "\xC2\xA0"};
  const fdt::ValueType type = fdt::TypeOf(field);
  std::string value;
  if (fdt::IsDecimal(field.format)) {
    std::string digits = random.Percent(30) ? "-0" : "0";
    for (uint32_t n = random.Below(30); n > 0; --n)
      digits += static_cast<char>('0' + random.Below(10));
    REQUIRE(fdt::NumberFromText(type, digits, &value).ok());
    return value;
  }
  if (fdt::IsText(field.format)) {
    for (uint32_t n = random.Below(5); n > 0; --n) value += random.Pick(kPieces);
    if (field.format == fdt::Format::kAlpha && random.Percent(10)) value += '\xFF';
  } else {
    for (uint32_t n = 0; n < field.length; ++n) value += static_cast<char>(random.Next());
    if (field.format == fdt::Format::kFloat && random.Percent(10)) value.replace(0, 2, "\x7F\xF8");
  }
  return type.keep_blanks ? value : std::string(fdt::Shorten(field.format, value));
}

fdt::Record RandomRecord(const fdt::Fdt& fdt, testing::Random& random) {
  fdt::Record record(fdt);
  for (int field = 0; field < static_cast<int>(fdt.fields.size()); ++field) {
    const fdt::Field& definition = fdt.fields[field];
    for (uint32_t n = definition.is_group() ? 0 : random.Below(4); n > 0; --n) {
      record.Set(field, definition.in_periodic() ? 1 + random.Below(3) : 1,
                 definition.options.multiple ? 1 + random.Below(3) : 1,
                 RandomValue(definition, random));
    }
  }
  record.Normalize();
  return record;
}

TEST_CASE("what is written is read back without loss") {
  fdt::Fdt fdt = Define(
      "1,AA,3,A\n1,AB,0,A,NC\n1,AC,0,A,LB,NB,NU\n1,GA\n2,AD,8,W,NC,LA,NB\n2,AE,5,P,NC\n1,AF,29,U\n"
      "1,AG,8,B\n1,AH,20,B\n1,AI,8,F\n1,AJ,4,G\n1,AK,8,G\n1,AL,8,U,DT=E(DATE)\n1,AM,4,A,MU\n"
      "1,PE,PE\n2,PA,4,A\n2,PG\n3,PM,3,P,MU\n3,PN,4,A,MU,NU\n");
  fdt.fields[fdt.FindField(fdt::FieldName("AE"))].decimals = 3;
  testing::Random random(testing::TestSeed());
  const bool as_csv = GENERATE(false, true);
  RecordWriter writer(fdt);
  std::vector<fdt::Record> records;
  std::string text;
  if (as_csv) writer.AppendCsvHeader(text);
  for (uint32_t isn = 1; isn <= 400; ++isn) {
    const fdt::Record& record = records.emplace_back(RandomRecord(fdt, random));
    as_csv ? writer.AppendCsvRow(record, isn, text) : writer.AppendJson(record, isn, text += '\n');
  }

  const testing::TempDir folder;
  const auto reader = RecordReader::Open(folder.Write("data", text), fdt);
  REQUIRE(reader.ok());
  for (uint32_t isn = 1; isn <= records.size(); ++isn) {
    const absl::StatusOr<bool> more = (*reader)->Next();
    INFO(more.status().ToString() << "\n" << RecordToJson(records[isn - 1]));
    REQUIRE(more.value_or(false));
    INFO(RecordToJson((*reader)->record()));
    REQUIRE((*reader)->isn() == isn);
    REQUIRE(((*reader)->record() == records[isn - 1]));
  }
  CHECK_FALSE((*reader)->Next().value_or(true));
}

}  // namespace
}  // namespace adamini::api
