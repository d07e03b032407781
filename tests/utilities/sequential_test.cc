#include <filesystem>
#include <string>
#include <vector>

#include "absl/strings/escaping.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/sequential/container_reader.h"
#include "tools/utilities/sequential/container_writer.h"
#include "tools/utilities/sequential/dd_list.h"
#include "tools/utilities/sequential/record_reader.h"
#include "tools/utilities/sequential/record_writer.h"

namespace adamini::tools {
namespace {

using testing::ReadFile;
using testing::TempDir;
using Strings = std::vector<std::string>;

std::string Hex(const char* digits) { return absl::HexStringToBytes(digits); }

bool Says(const absl::Status& status, const char* words) {
  UNSCOPED_INFO(std::string(status.message()));
  return status.message().find(words) != absl::string_view::npos;
}

absl::StatusOr<std::vector<DataSet>> Eband(const Strings& statements) {
  ASSIGN_OR_FAIL(const DdList dds, DdList::Parse("ADACMP", statements));
  return dds.Input("EBAND");
}

absl::StatusOr<Strings> ReadAll(const Strings& statements) {
  ASSIGN_OR_FAIL(auto parts, Eband(statements));
  RecordReader reader(parts);
  Strings records;
  while (reader.Next()) records.emplace_back(reader.record());
  RETURN_IF_FAILED(reader.status());
  return records;
}

absl::StatusOr<Strings> Read(const std::string& bytes, const std::string& attributes) {
  const TempDir dir;
  return ReadAll({"EBAND=" + dir.Write("in", bytes) + attributes});
}

DataSet Ausba(const std::string& path_and_attributes) {
  return DdList::Parse("ADACMP", {"AUSBA=" + path_and_attributes})->Output("AUSBA").value();
}

std::string Write(const Strings& records, const std::string& attributes) {
  const TempDir dir;
  RecordWriter writer(Ausba(dir / "out" + attributes));
  REQUIRE(writer.Open().ok());
  for (const std::string& record : records) REQUIRE(writer.Write(record).ok());
  REQUIRE(writer.Publish().ok());
  return ReadFile(dir / "out");
}

TEST_CASE("Each record format has its documented bytes") {
  const Strings records = {"AB", "CDE", "F"};
  const std::pair<const char*, const char*> cases[] = {
      {"", "000600004142000700004344450005000046"},
      {",RECFM=VB,BDW=YES,BLKSIZE=17", "0011000000060000414200070000434445000900000005000046"},
      {",RECFM=V,BDW=YES", "000a0000000600004142000b000000070000434445000900000005000046"},
      {",RECFM=U", "000600004142000700004344450005000046"},
      {",RECFM=VBS,BLKSIZE=10", "00060000414200060100434400050200450005000046"},
      {",RECFM=ELENGTH_PREFIX", "020041420300434445010046"},
      {",RECFM=ILENGTH_PREFIX", "040041420500434445030046"},
      {",RECFM=E4LENGTH_PREFIX", "020000004142030000004344450100000046"},
      {",RECFM=I4LENGTH_PREFIX", "060000004142070000004344450500000046"},
  };
  for (const auto& [attributes, bytes] : cases) {
    INFO(attributes);
    CHECK(Write(records, attributes) == Hex(bytes));
    CHECK(Read(Hex(bytes), attributes).value() == records);
  }
  CHECK(Write(records, ",RECFM=FB,LRECL=3") == Hex("414200434445460000"));
  CHECK(Read("ABCDEF", ",RECFM=F,LRECL=3").value() == Strings{"ABC", "DEF"});
  CHECK(Read("ABCDE", ",RECFM=U,LRECL=3").value() == Strings{"ABC", "DE"});
  CHECK(Read("", "").value().empty());
}

TEST_CASE("BDWs are recognised, and can be denied") {
  const std::string blocked = Hex("0011000000060000414200070000434445");
  CHECK(Read(blocked, "").value() == Strings{"AB", "CDE"});
  CHECK(Read(blocked, ",RECFM=U").value() == Strings{"AB", "CDE"});
  CHECK(Read(Hex("8000000a000600004142"), "").value() == Strings{"AB"});
  CHECK(Read(blocked, ",BDW=NO").value() == Strings{blocked.substr(4)});
  // A record that begins with ISN 7 is no block.
  CHECK(Read(Hex("000900000000000741"), "").value() == Strings{Hex("0000000741")});
}

TEST_CASE("Bad framing is answered with its likely cause") {
  CHECK(Says(Read("plain text, no RDW", "").status(), "SITE RDW"));
  CHECK(Says(Read(Hex("0006000041420009000043"), "").status(), "record 2 at byte 6"));
  CHECK(Says(Read("ABCDE", ",RECFM=FB,LRECL=3").status(), "cut short"));
  CHECK(Says(Read(Hex("00110000000600004142"), "").status(), "cut short"));
  CHECK(Says(Read(Hex("000601004142"), "").status(), "cut short"));
  CHECK(Says(Read(Hex("ffffffff41"), ",RECFM=E4LENGTH_PREFIX").status(), "only 5 are left"));
  CHECK(Says(Read(Hex("00070000434445"), ",LRECL=6").status(), "exceeds LRECL=6"));
  CHECK(Says(Read("AB", ",RECFM=F").status(), "needs LRECL"));
}

TEST_CASE("BLKSIZE follows the manual's RECFM table") {
  const auto block = [](const char* attributes) { return Eband({Text("EBAND=x,", attributes)}); };
  CHECK(block("RECFM=F,LRECL=80,BLKSIZE=1000")->at(0).block_size == 80);
  CHECK(block("RECFM=FB,LRECL=80,BLKSIZE=1000")->at(0).block_size == 960);
  CHECK(block("RECFM=U,LRECL=80,BLKSIZE=1000")->at(0).block_size == 80);
  CHECK(block("RECFM=V,LRECL=80,BLKSIZE=1000")->at(0).block_size == 84);
  CHECK(block("RECFM=VB,LRECL=996,BLKSIZE=1000")->at(0).block_size == 1000);
  CHECK_FALSE(block("RECFM=U,LRECL=1001,BLKSIZE=1000").ok());
  CHECK_FALSE(block("RECFM=V,LRECL=997,BLKSIZE=1000").ok());
  CHECK_FALSE(block("RECFM=VB,LRECL=997,BLKSIZE=1000").ok());
}

TEST_CASE("The default BLKSIZE is the device's or QBLKSIZE, as the table says") {
  const auto output = [](const char* utility, const char* name, const char* attributes) {
    DdList dds = DdList::Parse(utility, {Text("DD", name, "=x", attributes)}).value();
    dds.set_defaults({.qblksize = 4000});
    return dds.Output(name).value();
  };
  CHECK(output("ADAULD", "OUT1", "").block_size == 27998);
  CHECK(output("ADAULD", "OUT1", ",UNIT=3380").block_size == 23476);
  CHECK(output("ADAVAL", "FEHL", ",UNIT=tape").record_length == 32756);
  CHECK(output("ADACMP", "FEHL", "").block_size == 4000);
  CHECK(output("ADASEL", "EXPA20", ",BLKSIZE=500").block_size == 500);
}

TEST_CASE("Concatenation takes every spelling, where the table allows it") {
  const TempDir dir;
  const std::string a = dir.Write("a", "AA"), b = dir.Write("b", "BB"), c = dir.Write("c", "CC");
  const std::string first = "DDEBAND=" + a + ",RECFM=F,LRECL=2";
  const Strings all = {"AA", "BB", "CC"};
  CHECK(ReadAll({"EBAND02=" + c, first, "DDEBAN01=" + b}).value() == all);
  CHECK(ReadAll({first, "ddeband01=" + b, "DDEBAN02=" + c}).value() == all);
  CHECK(ReadAll({first, "EBAND=" + b, "EBAND=" + c}).value() == all);
  CHECK(Says(ReadAll({first, "EBAND02=" + c}).status(), "part before it is missing"));
  CHECK(Says(ReadAll({first, "EBAND01=" + b + ",LRECL=1"}).status(), "same RECFM"));
  CHECK(Says(ReadAll({first, "FEHL=x", "FEHL01=y"}).status(), "cannot be concatenated"));
  CHECK(Says(ReadAll({first, "SIIN=x"}).status(), "AUSBA, EBAND, FEHL"));
  CHECK(Says(ReadAll({first, "AUSBA=" + dir / "./a"}).status(), "would overwrite"));

  const auto rest = DdList::Parse("ADASAV", {"DDREST1=a", "DDREST01=b", "REST102=c", "DDASSOR1=x"});
  CHECK(rest->Input("REST1")->size() == 3);
  CHECK_FALSE(DdList::Parse("ADASAV", {"REST2=a", "REST201=b"}).ok());
  CHECK_FALSE(DdList::Parse("ADASEL", {"EBAND=a", "EBAND01=b"}).ok());
}

TEST_CASE("Any path can be written as a DD statement") {
  for (const char* path : {"a,b", "a,RECFM=F", "'it''s", "DUMMY", "x=y z"}) {
    CHECK(ParseDdStatement(DdStatement("OUT", path))->path == path);
  }
  CHECK(Says(ParseDdStatement("OUT=x,DISP=OLD").status(), "unknown attribute DISP"));
}

TEST_CASE("An output has its name only when it is complete") {
  const TempDir dir;
  dir.Write("out", "old");
  {
    OutputFile file(Ausba(dir / "out"));
    REQUIRE(file.Open().ok());
    REQUIRE(file.Append(std::string(1 << 20, 'x')).ok());
    CHECK(ReadFile(dir / "out") == "old");
  }
  CHECK(ReadFile(dir / "out") == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(dir.path()), {}) == 1);
  OutputFile full(Ausba("/dev/full"));
  REQUIRE(full.Open().ok());
  REQUIRE(full.Append("x").ok());
  CHECK(Says(full.Publish(), "No space left"));
}

constexpr ContainerFormat kFormat = {"TEST", 2, "a test file"};

std::string Pack(const Strings& records) {
  const TempDir dir;
  ContainerWriter writer(Ausba(dir / "c,BLKSIZE=64"));
  REQUIRE(writer.Open().ok());
  REQUIRE(writer.Begin(kFormat).ok());
  for (const std::string& record : records) REQUIRE(writer.Write(record).ok());
  REQUIRE(writer.Publish().ok());
  return ReadFile(dir / "c");
}

absl::StatusOr<Strings> Unpack(const std::string& bytes, Direction direction = Direction::kForward,
                               const ContainerFormat& format = kFormat) {
  const TempDir dir;
  ASSIGN_OR_FAIL(auto reader, ContainerReader::Open({"IN", dir.Write("c", bytes)}, format));
  reader->Rewind(direction);
  Strings records;
  while (reader->Next()) records.emplace_back(reader->record());
  RETURN_IF_FAILED(reader->status());
  CHECK(reader->record_count() == records.size());
  return records;
}

TEST_CASE("A container is read in both directions") {
  Strings records;
  CHECK(Unpack(Pack(records)).value().empty());
  for (size_t size = 0; size < 150; ++size) records.emplace_back(size, static_cast<char>(size));
  CHECK(Unpack(Pack(records)).value() == records);
  CHECK(Unpack(Pack(records), Direction::kBackward).value() ==
        Strings(records.rbegin(), records.rend()));
}

TEST_CASE("A container whose end mark counts other records is damaged") {
  std::string bytes = Pack({"one", "two"});  // one block of records, so the end mark is block 2
  const size_t mark = bytes.size() - container::kLastBlockSize + container::kWordsSize;
  REQUIRE(bytes[mark + 23] == 2);
  bytes[mark + 23] = GENERATE(1, 3);
  bytes.resize(bytes.size() - container::kChecksumSize);
  AppendBigEndian(bytes, container::Checksum(bytes.substr(mark), 2), container::kChecksumSize);
  CHECK(Says(Unpack(bytes).status(), "it has 2 records"));
  CHECK(Says(Unpack(bytes, Direction::kBackward).status(), "it has 2 records"));
}

TEST_CASE("No change to a container goes unnoticed") {
  const std::string whole = Pack({"one", std::string(70, 'x')});
  for (size_t at = 0; at < whole.size(); ++at) {
    INFO(at);
    std::string flipped = whole;
    flipped[at] ^= 0x10;
    CHECK_FALSE(Unpack(flipped).ok());
    CHECK_FALSE(Unpack(whole.substr(0, at)).ok());
  }
  const std::string mixed = whole.substr(0, 100) + Pack({"one", std::string(70, 'y')}).substr(100);
  CHECK(Says(Unpack(mixed).status(), "blocks of another file"));
  CHECK(Says(Unpack(whole + whole).status(), "incomplete"));
  CHECK(Says(Unpack(Hex("000800000000c1c1")).status(), "decompress the data at the source"));
  CHECK(Says(Unpack(whole, Direction::kForward, {"TEST", 1, ""}).status(), "newer adamini"));
  CHECK(
      Says(Unpack(whole, Direction::kForward, {"SAVE", 1, "a save"}).status(), "own TEST format"));
  CHECK(Says(Read(whole, "").status(), "plain records are expected"));
}

}  // namespace
}  // namespace adamini::tools
