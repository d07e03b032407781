// The limits of what users keep in the nucleus: holds, formats and command IDs.
#include <malloc.h>

#include "tests/limits/capped.h"
#include "tests/support/seed.h"

namespace adamini::testing {
namespace {

constexpr uint32_t kGenerate = 0xFFFFFFFF;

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

TEST_CASE("a time limit in OP that is too long is left aside") {
  Running timed("TT=10");
  const auto after_a_minute = [&](uint32_t limit) {
    REQUIRE(timed.user({.command = "OP", .isn_quantity = limit, .rb = "."}).response == 0);
    REQUIRE(timed.Add("AA.", "A") == 0);
    REQUIRE(adamini_clock_advance(kDatabase, 60'000'000) == 0);
    return timed.user({.command = "ET"}).response;
  };
  CHECK(after_a_minute(16'777'215) == 0);
  CHECK(after_a_minute(16'777'216) == 9);
}

TEST_CASE_METHOD(Running, "global formats") {
  const auto read = [&](int number, std::string_view format) {
    return user({.command = "L1",
                 .file = 1,
                 .isn = 1,
                 .add5 = std::to_string(10'000'000 + number),
                 .fb = format});
  };
  for (int i = 1; i <= 16385; ++i) {
    if (read(i, "AA.").rb != "A") FAIL(i << ": " << adamini_last_error());
  }
  CHECK(read(16384, "").rb == "A");
  CHECK(read(16385, "").rb.empty());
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
