// Databases that earlier versions wrote must open for ever, and later formats must be refused.
//
// Each version-<n>.tar.xz holds a database as a kill left it: with flushed work, a transaction that
// was open at the flush, and commits that are only in the log. When the format gets a new version,
// add its sample and keep the old ones:
//
//   formats_tests '[write]' && cmake -E tar cJf version-<n>.tar.xz version-<n>
#include <lmdb.h>
#include <xxhash.h>

#include <cstring>
#include <filesystem>
#include <fstream>

#include "adamini.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tests/support/user.h"

namespace adamini {
namespace {

namespace fs = std::filesystem;
using testing::Attached;
using testing::Request;
using testing::TempDir;
using testing::User;
using Isns = std::vector<uint32_t>;

constexpr unsigned kDbid = 3;
constexpr uint32_t kFile = 11;
constexpr uint32_t kCurrentVersion = 1;
constexpr uint32_t kLoadedRecords = 400;  // Enough for several data and index blocks.
constexpr uint32_t kFarIsn = 100000;

constexpr std::string_view kFdt = R"(1,ID,8,A,DE,UQ
1,NA,20,A,DE,NU
1,SA,4,P,DE
1,FL,2,F,FI
1,OP,3,U,NC
1,LG,3,A,DE,MU,NU
1,JB,PE
2,YR,4,U,DE,NU
2,TI,6,A,NU
1,WN,10,W,NU
1,LT,0,A,LA,DE,NU
1,LO,0,A,LB,NB,NU
SU=NA(1,3)
SP=NA(1,2),ID(1,2)
PH=PHON(NA)
CO=COLLATING(WN,'de',PRIMARY)
)";

constexpr std::string_view kRichFormat =
    "ID,NA,SA,4,U,FL,3,U,OP,LG1-2,YR1-2,TI1-2,WN,LT,700,LO,9000.";

std::string RichRecord(std::string_view id) {
  return std::string(id) + "MEYER               123t07700" +
         "0ENGGER19992004CLERK CHIEF M\xC3\xBCller   " + std::string(700, 'T') +
         std::string(9000, 'L');
}

std::string LoadedId(uint32_t isn) { return std::to_string(10000000 + isn); }

testing::Reply Do(User& user, Request request) {
  request.file = kFile;
  request.rb_size = 16384;
  testing::Reply reply = user(request);
  INFO(request.command << ": " << adamini_last_error());
  REQUIRE(reply.response == 0);
  return reply;
}

void WriteSample(const fs::path& target) {
  const TempDir folder;
  folder.Write("fixture/11-staff.fdt", kFdt);
  std::string records = "ID,NA,SA\n";
  for (uint32_t isn = 1; isn <= kLoadedRecords; ++isn) {
    records +=
        LoadedId(isn) + (isn % 100 == 0 ? ",SMITH," : ",JONES,") + std::to_string(isn) + "\n";
  }
  folder.Write("fixture/11-staff.csv", records);
  REQUIRE(testing::RunAdamini({"create", folder / "db", "--from", folder / "fixture"}).status == 0);
  const Attached database(kDbid, folder / "db", "MAPSIZE=128K");
  User ann(kDbid), bob(kDbid), eve(kDbid);
  Do(ann, {.command = "OP", .add1 = "ANN", .rb = "UPD."});
  Do(bob, {.command = "OP", .add1 = "BOB", .rb = "UPD."});
  Do(ann, {.command = "N2", .isn = kFarIsn, .fb = kRichFormat, .rb = RichRecord("FLUSHED ")});
  Do(ann, {.command = "ET", .options = " E", .rb = "ann was flushed"});
  Do(eve, {.command = "E1", .isn = 1});
  Do(eve,
     {.command = "A1", .isn = 2, .options = "H", .fb = kRichFormat, .rb = RichRecord("NEVER   ")});
  Do(bob, {.command = "E1", .isn = 100});
  Do(ann, {.command = "C1", .cid = testing::Cid("KEPT"), .options = "F"});
  Do(bob, {.command = "N2", .isn = kFarIsn + 1, .fb = kRichFormat, .rb = RichRecord("LOGGED  ")});
  Do(bob, {.command = "A1", .isn = 3, .options = "H", .fb = "NA,5.", .rb = "SMITH"});
  Do(bob, {.command = "C5", .rb = "a note"});
  Do(bob, {.command = "ET", .options = " E", .rb = "bob was logged"});
  fs::copy(folder / "db", target);
}

void CheckSample(const std::string& location) {
  const Attached database(kDbid, location);
  User user(kDbid);
  const auto find = [&](std::string_view sb, std::string_view vb) {
    return Do(user, {.command = "S1", .sb = sb, .vb = vb, .isn_room = 1000}).isns;
  };
  for (uint32_t isn = 1; isn <= kLoadedRecords; ++isn) {
    CHECK(user({.command = "L1", .file = kFile, .isn = isn, .fb = "ID."}).rb ==
          (isn == 100 ? "" : LoadedId(isn)));
  }
  CHECK(Do(user, {.command = "L1", .isn = kFarIsn, .fb = kRichFormat}).rb ==
        RichRecord("FLUSHED "));
  CHECK(Do(user, {.command = "L1", .isn = kFarIsn + 1, .fb = kRichFormat}).rb ==
        RichRecord("LOGGED  "));
  CHECK(find("NA,5.", "SMITH") == Isns{3, 200, 300, 400});
  CHECK(find("SA,3,U,S,SA,3,U.", "001002") == Isns{1, 2});
  const std::pair<std::string_view, std::string> searches[] = {{"SA,4,U.", "123t"},
                                                               {"LG.", "GER"},
                                                               {"YR2.", "2004"},
                                                               {"SU.", "MEY"},
                                                               {"PH,5.", "MEYER"},
                                                               {"SP,S,SP.", "MEAAMEZZ"},
                                                               {"LT,700.", std::string(700, 'T')}};
  for (const auto& [sb, vb] : searches) CHECK(find(sb, vb) == Isns{kFarIsn, kFarIsn + 1});
  CHECK(
      Do(user, {.command = "RE", .options = "I", .add1 = "ANN"}).rb.starts_with("ann was flushed"));
  CHECK(
      Do(user, {.command = "RE", .options = "I", .add1 = "BOB"}).rb.starts_with("bob was logged"));
  CHECK(user({.command = "N1", .file = kFile, .fb = "ID.", .rb = "LOGGED  "}).response == 98);
  CHECK(Do(user, {.command = "N1", .fb = "ID.", .rb = "NEVER   "}).isn == kFarIsn + 2);
}

// The build unpacks the samples beside this program's objects.
fs::path KeptSample(uint32_t version) {
  return fs::path(ADAMINI_SAMPLES_DIR) / ("version-" + std::to_string(version));
}

void RaiseLogVersion(const std::string& path) {
  constexpr size_t kVersionAt = 8, kChecksumAt = 40;
  std::string log = testing::ReadFile(path);
  ++log[kVersionAt];
  const uint64_t checksum = XXH3_64bits(log.data(), kChecksumAt);
  std::memcpy(&log[kChecksumAt], &checksum, sizeof checksum);
  std::ofstream(path, std::ios::binary) << log;
}

// The label is the first block. Its key, checksum and version stay in place in every format.
void RaiseDatabaseVersion(const std::string& path) {
  constexpr size_t kVersionAt = 28;
  MDB_env* environment = nullptr;
  MDB_txn* transaction = nullptr;
  MDB_dbi blocks = 0;
  REQUIRE(mdb_env_create(&environment) == 0);
  REQUIRE(mdb_env_open(environment, path.c_str(), MDB_NOSUBDIR | MDB_NOLOCK, 0666) == 0);
  REQUIRE(mdb_txn_begin(environment, nullptr, 0, &transaction) == 0);
  REQUIRE(mdb_dbi_open(transaction, nullptr, 0, &blocks) == 0);
  char key_bytes[12] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};
  MDB_val key{sizeof key_bytes, key_bytes}, value{};
  REQUIRE(mdb_get(transaction, blocks, &key, &value) == 0);
  std::string label(static_cast<const char*>(value.mv_data), value.mv_size);
  ++label[kVersionAt];
  const uint64_t checksum =
      XXH3_64bits_withSeed(&label[8], label.size() - 8, XXH3_64bits(key_bytes, sizeof key_bytes));
  std::memcpy(label.data(), &checksum, sizeof checksum);
  value.mv_data = label.data();
  REQUIRE(mdb_put(transaction, blocks, &key, &value, 0) == 0);
  REQUIRE(mdb_txn_commit(transaction) == 0);
  mdb_env_close(environment);
}

TEST_CASE("Write this version's sample into the current folder", "[.write]") {
  WriteSample("version-" + std::to_string(kCurrentVersion));
}

TEST_CASE("The database and log of every format version open") {
  const uint32_t version = GENERATE(range(uint32_t{1}, kCurrentVersion + 1));
  const TempDir folder;
  fs::copy(KeptSample(version), folder / "db");
  CheckSample("scratch:" + folder / "db");
  CheckSample(folder / "db");
  const testing::ProgramResult verified = testing::RunAdamini({"verify", folder / "db"});
  INFO(verified.output);
  CHECK(verified.status == 0);
}

TEST_CASE("A newer format version is refused and left alone") {
  const std::string name = GENERATE("data.mdb", "protection.log");
  const TempDir folder;
  WriteSample(folder / "db");
  const std::string path = folder / ("db/" + name);
  (name == "data.mdb" ? RaiseDatabaseVersion : RaiseLogVersion)(path);
  const std::string before = testing::ReadFile(path);
  CHECK(adamini_attach(kDbid, (folder / "db").c_str(), nullptr) == 148);
  const std::string message = adamini_last_error();
  INFO(message);
  CHECK(message.find(path + " has storage format version " + std::to_string(kCurrentVersion + 1)) !=
        std::string::npos);
  CHECK(message.find("newer adamini") != std::string::npos);
  CHECK((testing::ReadFile(path) == before));
}

}  // namespace
}  // namespace adamini
