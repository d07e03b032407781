// The limits of values, records and calls.
#include "adabas.h"
#include "tests/limits/capped.h"

namespace adamini::testing {
namespace {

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
  const auto sort = [&](const char* descriptors) {
    return mainframe.user({.command = "S2", .file = 1, .add1 = descriptors, .sb = "AA.", .vb = "A"})
        .response;
  };
  CHECK(sort("AALDLT") == 0);
  CHECK(sort("AALDLTAA") == 28);
  CHECK(mainframe.user({.command = "C5", .rb = std::string(2048, 'x'), .rb_size = 0}).response ==
        0);
  CHECK(mainframe.user({.command = "C5", .rb = std::string(2049, 'x'), .rb_size = 0}).response ==
        54);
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
  std::string parts = "AA";
  const auto couple = [&](unsigned file) {
    REQUIRE(adamini_define_file(kDatabase, file, "1,AA,1,A,DE", nullptr) == 0);
    REQUIRE(Add("AA.", "A", file) == 0);
    links += (links.empty() ? "(1,AA," : ";1,AA,") + std::to_string(file) + ",AA";
    parts += ",D,/" + std::to_string(file) + "/AA";
    return Find(links + ")" + parts + ".", std::string(50, 'A'));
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

}  // namespace
}  // namespace adamini::testing
