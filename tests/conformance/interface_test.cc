// The rules about control blocks and ABDs that a call script hides.

#include <chrono>
#include <cstring>
#include <thread>
#include <vector>

#include "api/include/adabas.h"
#include "api/include/adamini.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

constexpr unsigned kDbid = 7;

struct Example {
  Attached database{kDbid, SourcePath("tests/conformance/fixtures")};
};

// An ABD that its data follows directly.
struct DirectBuffer {
  DirectBuffer(char type, std::string_view text) {
    SETABD(&abd);
    abd.abdid = type;
    abd.abdloc = ' ';
    abd.abdsize = sizeof data;
    abd.abdsend = text.copy(data, sizeof data);
  }
  std::string received() const { return std::string(data, abd.abdrecv); }

  ABD abd;
  char data[16] = {};
};

ACBX Extended(const char* command) {
  ACBX acbx;
  SETACBX(&acbx);
  std::memcpy(acbx.acbxcmd, command, 2);
  acbx.acbxdbid = kDbid;
  acbx.acbxfnr = 3;
  acbx.acbxisn = 2;
  return acbx;
}

// For record 2 of file 3, with the one-byte file number and database ID.
CB_PAR Classic(const char* command) {
  CB_PAR acb = {};
  std::memcpy(acb.cb_cmd_code, command, 2);
  acb.cb_file_nr = 3;
  acb.cb_db_id = kDbid;
  acb.cb_isn = 2;
  return acb;
}

int Send(ACBX& acbx, std::vector<ABD*> abds = {}) {
  adabasx(&acbx, static_cast<int>(abds.size()), abds.data());
  return acbx.acbxrsp;
}

TEST_CASE("the control blocks have the documented lengths") {
  CHECK(sizeof(CB_PAR) == 80);
  CHECK(sizeof(ACBX) == 192);
}

TEST_CASE_METHOD(Example, "an F at offset 2 makes a call an ACBX call") {
  DirectBuffer format('F', "AA."), record('R', "");
  ABD* abds[] = {&format.abd, &record.abd};
  ACBX acbx = Extended("L1");
  adabas(&acbx, 2, abds);
  CHECK(acbx.acbxrsp == 0);
  CHECK(record.received() == "R2");
}

TEST_CASE_METHOD(Example, "an ACB has its database ID beside the file number or in the response") {
  CB_PAR acb = Classic("L1");
  acb.cb_fmt_buf_lng = 3;
  acb.cb_rec_buf_lng = 2;
  char format[] = "AA.", record[3] = {};
  adabas(&acb, format, record, nullptr, nullptr, nullptr);
  CHECK(acb.cb_return_code == 0);
  CHECK(std::string(record) == "R2");

  acb.cb_call_type = 0x30;
  acb.alt_cb_file_nr = 300;
  acb.alt_cb_db_id = kDbid;
  acb.cb_isn = 1;
  adabas(&acb, format, record, nullptr, nullptr, nullptr);
  CHECK(acb.cb_return_code == 0);
  CHECK(std::string(record) == "R1");
}

TEST_CASE_METHOD(Example, "database ID 0 reaches the default database") {
  const Attached fallback(0, "memory:");
  ACBX acbx = Extended("HI");
  acbx.acbxdbid = 0;
  CHECK(Send(acbx) == 17);
}

TEST_CASE_METHOD(Example, "ABDs come in any order, with a performance and a user buffer") {
  DirectBuffer format1('F', "AA."), format2('F', "AB."), record1('R', ""), record2('R', "");
  DirectBuffer performance('P', "review"), user('U', "mine");
  ACBX acbx = Extended("L1");
  CHECK(Send(acbx, {&record1.abd, &format1.abd, &format2.abd, &record2.abd, &performance.abd,
                    &user.abd}) == 0);
  CHECK(record1.received() == "R2");
  CHECK(record2.received() == "2");
  CHECK(std::string(user.data) == "mine");
}

TEST_CASE_METHOD(Example, "an unknown buffer type gives 253, and a repeated one 146") {
  const char type = GENERATE('Q', 'P', 'U');
  DirectBuffer first(type, "a"), second(type, "b");
  ACBX acbx = Extended("RC");
  CHECK(Send(acbx, {&first.abd, &second.abd}) == (type == 'Q' ? 253 : 146));
}

TEST_CASE_METHOD(Example, "the number of the buffer in error is at offset 75 hex") {
  DirectBuffer good('F', "AA."), bad('F', "ZZ."), record1('R', ""), record2('R', "");
  ACBX acbx = Extended("L1");
  CHECK(Send(acbx, {&good.abd, &bad.abd, &record1.abd, &record2.abd}) == 41);
  CHECK(reinterpret_cast<char*>(&acbx)[0x75] == 2);
}

TEST_CASE_METHOD(Example, "the reserved fields of an ACBX must be zero") {
  const size_t offset = GENERATE(0x01, 0x08, 0x64);
  ACBX acbx = Extended("RC");
  reinterpret_cast<char*>(&acbx)[offset] = 1;
  CHECK(Send(acbx) == 253);
}

TEST_CASE_METHOD(Example, "an ACBX states its version and length") {
  ACBX acbx = Extended("RC");
  SECTION("version") { acbx.acbxver[1] = '9'; }
  SECTION("length") { acbx.acbxlen = 80; }
  CHECK(Send(acbx) == 253);
}

// A wait gives a call a duration that is known from both sides, whatever the machine's speed.
TEST_CASE_METHOD(Example, "command time is in units of 16 or 1/4096 microseconds") {
  const bool extended = GENERATE(false, true);
  User holder(kDbid);
  REQUIRE(holder({.command = "HI", .file = 3, .isn = 2}).response == 0);
  double reported = 0;
  std::chrono::duration<double, std::micro> measured{};
  std::thread waiter([&] {
    CB_PAR acb = Classic("HI");
    ACBX acbx = Extended("HI");
    const auto start = std::chrono::steady_clock::now();
    extended ? adabasx(&acbx, 0, nullptr)
             : adabas(&acb, nullptr, nullptr, nullptr, nullptr, nullptr);
    measured = std::chrono::steady_clock::now() - start;
    reported = extended ? acbx.acbxcmdt / 4096.0 : acb.cb_cmd_time * 16.0;
  });
  for (uint64_t waits = 0; waits == 0; std::this_thread::yield()) {
    adamini_count(kDbid, "waits", nullptr, 0, &waits);
  }
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  holder({.command = "ET"});
  waiter.join();
  constexpr double kTick = 10'000;  // of the coarsest clock
  CHECK(reported >= 100'000 - kTick);
  CHECK(reported <= measured.count() + kTick);
}

}  // namespace
}  // namespace adamini::testing
