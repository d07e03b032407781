// The limits of values, records, calls and sessions.
#include <malloc.h>

#include "adabas.h"
#include "tests/limits/capped.h"
#include "tests/support/seed.h"

namespace adamini::testing {
namespace {

constexpr uint32_t kGenerate = 0xFFFFFFFF;

struct Running : Capped {
  explicit Running(const std::string& parameters = "")
      : database(kDatabase, Folder(), "WARNINGS=OFF," + parameters) {}

  std::string Folder() const {
    folder.Write("1.fdt",
                 "1,AA,1,A,DE%1,MF,1,A,MU%1,MN,1,A,MU,NU%1,GB,PE%2,BM,1,A,MU%2,BN,1,A,MU,NU%"
                 "1,LA,0,A,LA,NU%1,LD,0,A,LA,DE,NU%1,LB,0,A,LB,NU%"
                 "1,LT,0,A,LA,DE,NU,TR%1,NB,1,B%1,NP,1,P%1,NU,1,U");
    folder.Write("1.jsonl", Repeat("{\"AA\":\"A\"}\n", 3));
    folder.Write("2.fdt", "1,MN,1,A,MU,NU%1,ML,253,A,MU,FI");
    folder.Write("2.fdu", "spanned\nmupex\n");
    return folder.path();
  }

  int Read(const std::string& format, size_t room = 100) {
    return user({.command = "L1", .file = 1, .isn = 1, .fb = format, .rb_size = room}).response;
  }
  int Add(const std::string& format, const std::string& values, uint32_t file = 1) {
    return user({.command = "N1", .file = file, .fb = format, .rb = values}).response;
  }
  int Find(const std::string& search, const std::string& values) {
    return user({.command = "S1", .file = 1, .sb = search, .vb = values}).response;
  }

  const TempDir folder;
  const Attached database;
  User user{kDatabase};
};

TEST_CASE_METHOD(Running, "values and records") {
  CHECK(Add("AA,253.", std::string(253, 'x')) == 0);
  CHECK(Add("AA,254.", std::string(254, 'x')) == 55);
  CHECK(Add("LA,16381.", std::string(16381, 'x')) == 0);
  CHECK(Add("LA,16382.", std::string(16382, 'x')) == 55);
  CHECK(Add("LD,1144.", std::string(1144, 'x')) == 0);
  CHECK(Add("LD,1145.", std::string(1145, 'x')) == 56);
  CHECK(Add("LT,1145.", std::string(1145, 'x')) == 2);
  CHECK(Add("MN1-16000.", std::string(16000, 'x')) == 0);
  CHECK(Add("MN1-16400.", std::string(16400, 'x')) == 49);
  CHECK(Add("MN65534.", "x") == 0);
  CHECK(Add("MN65535.", "x") == 41);
  CHECK(Add("ML1-645.", std::string(645UL * 253, 'x'), 2) == 0);
  CHECK(Add("ML1-650.", std::string(650UL * 253, 'x'), 2) == 49);
  CHECK(Add("MN1-65534.", std::string(65534, 'x'), 2) == 0);
  CHECK(user({.command = "A1", .file = 2, .isn = 2, .fb = "MNN.", .rb = "y"}).response == 45);
  CHECK(Add("AA.", "Z", 32001) == 17);
  CHECK(user({.command = "N2", .file = 1, .isn = 0xFFFFFFFF, .fb = "AA.", .rb = "Z"}).response ==
        113);
  CHECK(user({.command = "N2", .file = 1, .isn = 0xFFFFFFFE, .fb = "AA.", .rb = "Z"}).response ==
        0);
  CHECK(Add("AA.", "Z") == 78);
}

TEST_CASE_METHOD(Running, "numbers") {
  CHECK(Add("NB,126.", std::string(126, '\xFF')) == 0);
  CHECK(Add("NB,127.", std::string(127, '\xFF')) == 41);
  CHECK(Add("NP,15.", std::string(14, '\x99') + "\x9C") == 0);
  CHECK(Add("NP,16.", std::string(15, '\x99') + "\x9C") == 41);
  CHECK(Add("NU,29.", std::string(29, '9')) == 0);
  CHECK(Add("NU,30.", std::string(30, '9')) == 41);
  CHECK(Add("NU,0.", "\x1F" + std::string(30, '9')) == 55);
}

TEST_CASE("the mainframe's limits") {
  Running mainframe("DIALECT=MAINFRAME");
  CHECK(mainframe.Add("LD,253.", std::string(253, 'x')) == 0);
  CHECK(mainframe.Add("LD,254.", std::string(254, 'x')) == 56);
  CHECK(mainframe.Add("MF192.", "x") == 41);
  CHECK(mainframe.Add("MF191.", "x") == 0);
  CHECK(mainframe.user({.command = "A1", .file = 1, .isn = 5, .fb = "MFN.", .rb = "y"}).response ==
        45);
  CHECK(mainframe.Add("MN192.", "x", 2) == 0);
}

TEST_CASE("the limits that parameters set") {
  Running limited("NU=2,NH=3,NISNHQ=2,NQCID=1");
  User second(kDatabase);
  const auto hold = [](User& user, uint32_t isn) {
    return user({.command = "HI", .file = 1, .isn = isn, .options = "R"}).response;
  };
  CHECK(hold(limited.user, 1) == 0);
  CHECK(hold(limited.user, 2) == 0);
  CHECK(hold(limited.user, 3) == 47);
  CHECK(hold(second, 3) == 0);
  CHECK(hold(second, 4) == 145);
  CHECK(User(kDatabase)({.command = "OP", .rb = "."}).response == 72);
  CHECK(second({.command = "L2", .file = 1, .cid = Cid("ONE"), .fb = "AA."}).response == 0);
  CHECK(second({.command = "L2", .file = 1, .cid = Cid("TWO"), .fb = "AA."}).response == 46);
}

TEST_CASE_METHOD(Running, "a few bytes that ask for billions of values") {
  CHECK(Add("BM1-65534(65534).", std::string(65534, 'x')) == 49);
  CHECK(Add("BN1-9000(65534).", std::string(9000, 'x')) == 49);
  CHECK(Read("BM1-65534(1-65534).") == 42);
  CHECK(Read("AA,2147483647,A.") == 53);
  CHECK(Read("LB(1,2147483000).") == 53);
  CHECK(Read("AA.") == 0);
}

TEST_CASE_METHOD(Running, "a large object that memory cannot hold is refused, and the rest stays") {
  CHECK(Add("LB(2147483643,2).", "xx") == 41);
  if (kSanitized) return;
  CHECK(Add("AA.", "K") == 0);
  CHECK(Add("LB(2000000000,1).", "x") == 88);
  CHECK(user({.command = "S1", .file = 1, .sb = "AA.", .vb = "K"}).isn_quantity == 1);
  CHECK(Add("LB(1000000,1).", "x") == 0);
}

TEST_CASE_METHOD(Running, "format and search buffers") {
  CHECK(Read(Repeat("AA,", 65535) + "AA.", 65536) == 0);
  CHECK(Read(Repeat("AA,", 1000000) + "AA.") == 42);
  CHECK(Read("255X,'" + std::string(255, 'x') + "'.", 510) == 0);
  CHECK(Read("256X,AA.", 510) == 41);
  CHECK(Read("'" + std::string(256, 'x') + "'.", 510) == 40);
  CHECK(Read("AA,2147483648.") == 40);
  CHECK(Read("BM1-2048(1-2048).", 1 << 22) == 0);
  CHECK(Read("BM1-2048(1-2049).", 1 << 23) == 42);
  CHECK(Read(Repeat("AA,", 65536) + "AA.", 65537) == 42);
  CHECK(Find(Repeat("AA,O,", 32768) + "AA.", std::string(32769, 'A')) == 61);
  CHECK(Find(Repeat("AA,D,AA,R,", 16383) + "AA,Y,AA.", std::string(32768, 'A')) == 0);
  CHECK(Find(Repeat("AA,O,", 1000000) + "AA.", "A") == 61);
  CHECK(Find("(" + Repeat("1,AA,2,AA;", 100000) + ")AA.", "A") == 61);
}

TEST_CASE_METHOD(Running, "links of a soft coupling") {
  std::string links;
  const auto couple = [&](unsigned file) {
    REQUIRE(adamini_define_file(kDatabase, file, "1,AA,1,A,DE", nullptr) == 0);
    REQUIRE(Add("AA.", "A", file) == 0);
    links += (links.empty() ? "(1,AA," : ";1,AA,") + std::to_string(file) + ",AA";
    return Find(links + ")AA.", "A");
  };
  for (unsigned file = 101; file <= 142; ++file) CHECK(couple(file) == 0);
  CHECK(couple(143) == 61);
}

TEST_CASE_METHOD(Running, "the buffers of an ACB") {
  const auto read = [](const char* command, char option, uint16_t room) {
    std::string format = "AA.";
    std::string record(room, ' ');
    std::string entries(100, ' ');
    CB_PAR block{.cb_cmd_id = {'P', 'A', 'S', 'S'},
                 .cb_isn = 1,
                 .cb_fmt_buf_lng = 3,
                 .cb_rec_buf_lng = room,
                 .cb_isn_buf_lng = 100};
    memcpy(block.cb_cmd_code, command, 2);
    block.cb_cop1 = option;
    CB_SET_FD(&block, kDatabase, 1);
    adabas(&block, format.data(), record.data(), nullptr, nullptr, entries.data());
    return block.cb_return_code;
  };
  CHECK(read("L1", ' ', 65535) == 0);
  CHECK(read("L2", 'M', 32767) == 0);
  CHECK(read("L2", 'M', 32768) == 146);
}

TEST_CASE_METHOD(Running, "ET data and buffer descriptions") {
  REQUIRE(user({.command = "OP", .add1 = "LIMITS", .rb = "UPD=1."}).response == 0);
  CHECK(user({.command = "ET", .options = " E", .rb = std::string(2000, 'x'), .rb_size = 0})
            .response == 0);
  CHECK(user({.command = "ET", .options = " E", .rb = std::string(2001, 'x'), .rb_size = 0})
            .response == 54);

  CHECK(user({.command = "C5", .rb = std::string(2000, 'x'), .rb_size = 0}).response == 0);
  CHECK(user({.command = "C5", .rb = std::string(2001, 'x'), .rb_size = 0}).response == 54);

  ABD abd;
  SETABD(&abd);
  abd.abdid = ABDQRB;
  std::vector<ABD*> list(32768, &abd);
  const auto call = [&](int count) {
    ACBX block;
    SETACBX(&block);
    block.acbxdbid = kDatabase;
    memcpy(block.acbxcmd, "ET", 2);
    adabasx(&block, count, list.data());
    return block.acbxrsp;
  };
  CHECK(call(32767) == 0);
  CHECK(call(32768) == 253);
  abd.abdsize = 1ULL << 31;
  CHECK(call(1) == 146);
}

size_t HeapInUse() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

TEST_CASE_METHOD(Running, "abandoned command IDs neither fail nor pile up") {
  const Request abandoned[] = {
      {.command = "L1", .file = 1, .isn = 1, .cid = kGenerate, .fb = "AA.", .rb_size = 1},
      {.command = "L2", .file = 1, .cid = kGenerate, .fb = "AA.", .rb_size = 1},
      {.command = "L3", .file = 1, .cid = kGenerate, .add1 = "AA", .fb = "AA.", .rb_size = 1},
      {.command = "L9", .file = 1, .cid = kGenerate, .add1 = "AA", .fb = "AA.", .rb_size = 1},
      {.command = "S1", .file = 1, .cid = kGenerate, .options = "H", .sb = "AA.", .vb = "A"},
  };
  Request named = abandoned[1];
  named.cid = Cid("KEEP");
  REQUIRE(user(named).isn == 1);
  Request oldest = abandoned[1];
  oldest.cid = user(oldest).cid;

  // The table is at its fullest before half of them.
  const uint64_t count = NumberFromEnvironment("ADAMINI_TEST_COMMAND_IDS", 80'000);
  size_t peak[2] = {};
  for (uint64_t i = 0; i < count; ++i) {
    if (user(abandoned[i % 5]).response != 0) FAIL(i << ": " << adamini_last_error());
    if (i % 500 == 0) peak[2 * i / count] = std::max(peak[2 * i / count], HeapInUse());
  }
  CHECK(peak[1] <= peak[0] + peak[0] / 8);
  CHECK(user(named).isn == 2);
  CHECK(user(oldest).response == 21);
}

TEST_CASE_METHOD(Running, "the 8192 latest command IDs are kept, however many came before") {
  const Request start{.command = "L2", .file = 1, .cid = kGenerate, .fb = "AA."};
  std::vector<uint32_t> ids;
  for (int i = 0; i < 16400; ++i) ids.push_back(user(start).cid);
  Request next = start;
  next.cid = ids[ids.size() - 8192];
  CHECK(user(next).isn == 2);
}

TEST_CASE_METHOD(Running, "long ISN lists under generated command IDs are dropped sooner") {
  constexpr size_t kRecords = 1 << 14;
  constexpr size_t kListsKept = 1 << 10;
  REQUIRE(adamini_define_file(kDatabase, 3, "1,AA,1,A,DE", nullptr) == 0);
  REQUIRE(adamini_add_records(kDatabase, 3, ("AA\n" + Repeat("A\n", kRecords)).c_str(), nullptr) ==
          0);
  const Request find{
      .command = "S1", .file = 3, .cid = kGenerate, .options = "H", .sb = "AA.", .vb = "A"};
  std::vector<uint32_t> ids;
  for (size_t i = 0; i < 2 * kListsKept + 2; ++i) ids.push_back(user(find).cid);
  Request next{.command = "L1", .file = 3, .cid = ids[0], .options = " N", .fb = "AA."};
  CHECK(user(next).response == 21);
  next.cid = ids[ids.size() - kListsKept];
  CHECK(user(next).response == 0);
}

}  // namespace
}  // namespace adamini::testing
