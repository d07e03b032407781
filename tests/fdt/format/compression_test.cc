#include "tests/fdt/format/example_file.h"
#include "tests/support/catch.h"
#include "tests/support/seed.h"

namespace adamini::fdt {
namespace {

using testing::Random;

TEST_CASE("Values compress as the manuals show") {
  const std::array<const char*, 4> rows[] = {
      {"5,A,FI", "AA", "[ABC__]", "[ABC__]"},
      {"5,A", "AA", "[ABC__]", "04[ABC]"},
      {"5,A,NU", "AA", "[ABCD_]", "05[ABCD]"},
      {"5,A", "AA", "[ABCDE]", "06[ABCDE]"},
      {"5,A,FI", "AA", "_5", "_5"},
      {"5,A", "AA", "_5", "01"},
      {"5,A,NU", "AA", "_5", "C1"},
      {"1,A,FI", "AA", "[X]", "[X]"},
      {"1,A", "AA", "[X]", "02[X]"},
      {"3,P", "AA", "33 10 4C", "04 33 10 4C"},
      {"3,P", "AA", "00 00 3C", "02 3C"},
      {"3,P,FI", "AA", "00 00 3F", "00 00 3C"},
      {"2,B", "AA", "00 00", "01"},
      {"2,B,FI", "AA", "00 00", "00 00"},
      {"2,B,NU", "AA", "00 00", "C1"},
      {"2,B,NC", "AA", "05 00", "02 05"},
      {"2,B,NC", "AA", "00 00", "01"},
      {"2,B,NC", "AAS", "FF FF", "C1"},
      {"5,A,MU,NU", "AA1-3,1", "[ABC]", "03 02[A] 02[B] 02[C]"},
      {"5,A,MU,NU", "AA1-3,1", "[A_C]", "02 02[A] 02[C]"},
      {"5,A,MU", "AA1-3,1", "[A_C]", "03 02[A] 01 02[C]"},
      {"0,A,LA", "AA,5", "[HELLO]", "06[HELLO]"},
      {"0,A,LA", "AA,2000", "_1999 [X]", "87 D2 _1999 [X]"},
      {"6,U", "AA", "[001234]", "04 01 23 4C"},
      {"6,U", "AA", "[00000u]", "02 5D"},
      {"253,A", "AA,126", "_125 [X]", "7F _125 [X]"},
      {"253,A", "AA,127", "_126 [X]", "80 81 _126 [X]"},
      {"4,F", "AA", "FB FF FF FF", "02 FB"},
      {"4,F", "AA", "80 00 00 00", "03 00 80"},
      {"4,G", "AA", "00 00 C0 3F", "03 3F C0"}};
  for (const auto& [definition, element, data, expected] : rows) {
    CAPTURE(definition, data);
    ExampleFile file(std::string("1,AA,") + definition + "%1,ZZ,1,A,FI");
    file.context.large_objects = nullptr;
    REQUIRE(file.Add(std::string("ZZ,") + element + ".", std::string("[!]") + data) == kOk);
    CHECK(Hex(file.stored) == Expected(expected) + "21");
  }
}

TEST_CASE("A run of empty fields takes a byte per 63") {
  std::string definition;
  for (int i = 0; i < 64; ++i) {
    definition += {'1', ',', static_cast<char>('F' + i / 10), static_cast<char>('0' + i % 10)};
    definition += ",1,A,NU%";
  }
  ExampleFile file(definition + "1,ZZ,1,A");
  REQUIRE(file.Add("ZZ.", "[A]") == kOk);
  CHECK(Hex(file.stored) == "FFC10241");
  CHECK(file.Read("L3,ZZ.") == "2041");
}

TEST_CASE("Appended fields and the mainframe's null form read as empty") {
  ExampleFile file("1,AA,2,A%1,AB,2,B%1,FI,2,P,FI%1,MF,1,A,MU%1,GB,PE%2,BA,1,A%1,NC,1,A,NC");
  file.stored = Bytes("02 20 02 00");
  CHECK(file.Read("AA,AB,FI,MFC,GBC,NCS.") == Expected("_2 00 00 00 0C 00 00 FF FF"));
  Record record;
  REQUIRE(Decompress(file.fdt, file.stored, &record).ok());
  CHECK((record == Record(file.fdt)));
}

TEST_CASE("Malformed records are reported") {
  const Fdt fdt = ParseFdt("1,AA,2,P,NU%1,MF,1,A,MU%1,GB,PE%2,BA,1,A,NU%1,FI,2,A,FI").value();
  for (const char* bytes :
       {"00", "03 1C", "02 AC", "02 11", "80", "80 01", "C0 0C 00", "C0 05", "C1 02 01", "C1 01 C1",
        "C1 C0 02 FF FF", "C1 00 02 C2", "C1 00 02 C1", "C1 00 00 [A]", "C4", "C1 00 00 [ABC]"}) {
    CAPTURE(bytes);
    Record record;
    CHECK(Describe(Decompress(fdt, Bytes(bytes), &record)) == "rsp 173/0");
  }
}

TEST_CASE("Annotation names every byte") {
  const Fdt fdt = ParseFdt("1,AA,2,A,NU%1,AB,2,A,NU%1,GB,PE%2,BM,2,A,MU%2,FI,2,A,FI").value();
  const std::string stored = Bytes("C2 01 02 01 03[XY] [Z_]");
  std::vector<RecordPiece> pieces;
  REQUIRE(Annotate(fdt, stored, &pieces).ok());
  std::string listing;
  for (const RecordPiece& piece : pieces) {
    listing += "CLVER"[static_cast<int>(piece.kind)];
    for (const uint32_t number :
         {piece.offset, piece.size, piece.occurrence, piece.index, piece.number}) {
      listing += std::to_string(number);
    }
    listing +=
        std::string(fdt.fields[piece.field].name.text()) + std::string(piece.value.bytes()) + " ";
  }
  CHECK(listing == "E01002AA C11001GB C21102BM L31110BM L41122BM V52122BMXY V72102FIZ ");
}

TEST_CASE("Long values move out of a record and back") {
  const Fdt fdt = ParseFdt("1,LB,0,A,LB,MU%1,SY,1,A,MU").value();
  Record record(fdt);
  record.Set(0, 1, 1, std::string(253, 'a'));
  record.Set(0, 1, 2, std::string(70000, 'b'));
  for (const char* value : {"1", "2", "3"}) record.Prepend(1, value, 2);
  CHECK(record.Count(1) == 2);
  CHECK(record.Get(1, 1, 2).bytes() == "2");

  const Record original = record;
  MemoryObjects objects;
  std::string stored;
  for (const bool out : {true, false}) {
    REQUIRE((out ? MoveLongValuesOut(&record, objects) : MoveLongValuesIn(&record, objects)).ok());
    record.Detach();
    Compress(record, &stored);
    REQUIRE(Decompress(fdt, stored, &record).ok());
    std::vector<ObjectReference> references;
    ListReferences(record, &references);
    CHECK(references.size() == (out ? 1 : 0));
    CHECK((record == original) == !out);
  }
}

// A random file, a format that names all of it, and a record buffer that reads back unchanged.
class RandomCase {
 public:
  RandomCase(Random& random, bool flat) : random_(random) {
    for (int fields = random.Between(1, 12); fields > 0; --fields) {
      if (flat || !random.Percent(15)) {
        AddField(1, 0, !flat);
        continue;
      }
      definition += "1," + NextName() + ",PE%";
      const int occurrences = random.Between(1, 3);
      for (int members = random.Between(1, 3); members > 0; --members)
        AddField(2, occurrences, true);
    }
    definition.pop_back();
    format.back() = '.';
  }

  std::string definition;
  std::string format;
  std::string data;

 private:
  std::string NextName() {
    return {static_cast<char>('F' + names_ / 10), static_cast<char>('0' + names_++ % 10)};
  }

  void AddField(int level, int occurrences, bool may_repeat) {
    const char type = "AAAWBFPU"[random_.Below(8)];
    const int longest = type == 'A' ? (random_.Percent(10) ? 253 : 40) : 15;
    const int length = type == 'F' ? 1 << random_.Below(4) : random_.Between(1, longest);
    const int values = may_repeat && random_.Percent(25) ? random_.Between(1, 4) : 0;
    const std::string option = std::array{"", ",NU", ",FI"}[random_.Below(3)];
    const std::string name = NextName();
    definition += std::to_string(level) + "," + name + "," + std::to_string(length) + "," + type +
                  option + (values > 0 ? ",MU%" : "%");
    format += name + (occurrences > 0 ? "1-" + std::to_string(occurrences) : "");
    if (values > 0)
      format +=
          occurrences > 0 ? "(1-" + std::to_string(values) + ")" : "1-" + std::to_string(values);
    format += ',';
    for (int item = std::max(occurrences, 1) * std::max(values, 1); item > 0; --item) {
      const bool may_be_null = values == 0 || option != ",NU";
      AddValue(type, length, may_be_null && random_.Percent(30) ? 0 : random_.Between(1, length));
    }
  }

  void AddValue(char type, int length, int significant) {
    std::string value(length, type == 'A' || type == 'W' ? ' ' : type == 'U' ? '0' : '\0');
    for (int i = 0; i < significant; ++i) {
      const int digit = random_.Between(1, 9);
      if (type == 'A' || type == 'W') value[i] = " !abcdefg"[i + 1 < significant ? digit - 1 : 1];
      if (type == 'B' || type == 'F') value[i] = static_cast<char>(random_.Between(1, 255));
      if (type == 'U') value[length - 1 - i] += digit;
      if (type == 'P') value[length - 1 - i] = static_cast<char>(digit << 4 | (i > 0 ? digit : 0));
    }
    const bool negative = significant > 0 && random_.Percent(30);
    if (type == 'P') value.back() |= negative ? 0x0D : 0x0C;
    if (type == 'U' && negative) value.back() |= 0x70;
    data += value;
  }

  Random& random_;
  int names_ = 0;
};

TEST_CASE("Any fields in any order are those pieces of the whole") {
  Random random(testing::TestSeed());
  for (int round = 0; round < 300; ++round) {
    const RandomCase sample(random, /*flat=*/true);
    ExampleFile file(sample.definition);
    REQUIRE(file.Store({sample.format}, {sample.data}, ApplyMode::kAdd) == kOk);
    std::vector<std::pair<std::string, std::string>> pieces;
    size_t offset = 0;
    for (const Field& field : file.fdt.fields) {
      pieces.emplace_back(field.name.text(), sample.data.substr(offset, field.length));
      offset += field.length;
      std::swap(pieces.back(), pieces[random.Below(pieces.size())]);
    }
    pieces.resize(1 + random.Below(pieces.size()));
    std::string format;
    std::string expected;
    for (const auto& [name, bytes] : pieces) {
      format += name + ",";
      expected += bytes;
    }
    format.back() = '.';
    CAPTURE(round, sample.definition, format);
    REQUIRE(file.Read(format, expected.size() + random.Below(40)) == Hex(expected));
  }
}

TEST_CASE("Short fields between many long ones are read in any order") {
  Random random(testing::TestSeed());
  std::string definition;
  std::string whole;
  std::vector<std::pair<std::string, std::string>> fields;
  std::string data;
  for (char letter = 'A'; letter <= 'Z'; ++letter) {
    const size_t length = letter % 2 == 0 ? 200 : random.Between(1, 40);
    std::string value(random.Below(length + 1), letter);
    value.resize(length, ' ');
    fields.emplace_back(std::string{'A', letter}, value);
    definition += "1," + fields.back().first + "," + std::to_string(length) + ",A,NU%";
    whole += fields.back().first + (letter == 'Z' ? "." : ",");
    data += value;
  }
  ExampleFile file(definition);
  REQUIRE(file.Store({whole}, {data}, ApplyMode::kAdd) == kOk);
  for (size_t count = 1; count <= fields.size(); ++count) {
    std::string format;
    std::string expected;
    for (size_t i = 0; i < count; ++i) {
      std::swap(fields[i], fields[i + random.Below(fields.size() - i)]);
      format += fields[i].first + (i + 1 == count ? "." : ",");
      expected += fields[i].second;
    }
    CAPTURE(format);
    REQUIRE(file.Read(format, expected.size()) == Hex(expected));
  }
}

TEST_CASE("What is stored reads back, and damage is never read past") {
  Random random(testing::TestSeed());
  Record view;  // keeps the rows of earlier rounds
  for (int round = 0; round < 400; ++round) {
    const RandomCase sample(random, round % 2 == 0);
    CAPTURE(round, sample.definition, sample.format);
    ExampleFile file(sample.definition);
    REQUIRE(file.Store({sample.format}, {sample.data}, ApplyMode::kAdd) == kOk);
    REQUIRE(file.Read(sample.format, sample.data.size() + 40) == Hex(sample.data));
    Record record;
    std::string again;
    REQUIRE(Decompress(file.fdt, file.stored, &record).ok());
    Compress(record, &again);
    REQUIRE(Hex(again) == Hex(file.stored));
    view.Reset(record);
    REQUIRE(view == record);

    for (int damage = 0; damage < 4 && !file.stored.empty(); ++damage) {
      file.stored[random.Below(file.stored.size())] = static_cast<char>(random.Next());
      if (random.Percent(30)) file.stored.resize(random.Below(file.stored.size()));
      const std::vector<char> exact(file.stored.begin(), file.stored.end());
      const bool well_formed = Decompress(file.fdt, {exact.data(), exact.size()}, &record).ok();
      const std::string result = file.Read(sample.format, sample.data.size());
      if (well_formed) REQUIRE(result != "rsp 173/0");
    }
  }
}

}  // namespace
}  // namespace adamini::fdt
