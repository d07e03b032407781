// The limits of docs/limits.md: what is at a limit works, and what is past it is refused. It all
// runs within 1 GB of address space and the time that CMakeLists.txt allows.
#include <malloc.h>
#include <sys/resource.h>

#include <string>

#include "adabas.h"
#include "adamini.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/seed.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

#if defined(__has_feature)
constexpr bool kSanitized = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kSanitized = true;
#else
constexpr bool kSanitized = false;
#endif

constexpr unsigned kDatabase = 5;
constexpr uint32_t kGenerate = 0xFFFFFFFF;

std::string Repeat(std::string_view text, size_t count) {
  std::string out;
  while (count-- > 0) out += text;
  return out;
}

// A sanitizer reserves terabytes of address space, so it runs without the cap.
struct Capped {
  Capped() {
    const rlimit gigabyte{1 << 30, 1 << 30};
    if (!kSanitized) REQUIRE(setrlimit(RLIMIT_AS, &gigabyte) == 0);
  }

  // Why a fixture with these files is refused, or "".
  static std::string Refusal(const std::string& definition, const std::string& records = "",
                             const std::string& number = "1") {
    const TempDir folder;
    folder.Write(number + ".fdt", definition);
    if (!records.empty()) folder.Write(number + ".json", records);
    if (adamini_attach(kDatabase, folder.path().c_str(), "") != 0) return adamini_last_error();
    adamini_detach(kDatabase);
    return "";
  }
  static bool Mentions(const std::string& refusal, const std::string& part) {
    UNSCOPED_INFO(refusal);
    return refusal.size() < 1000 && refusal.find(part) != refusal.npos;
  }
};

struct Running : Capped {
  std::string Folder() const {
    folder.Write("1.fdt",
                 "1,AA,1,A,DE%1,MF,1,A,MU%1,MN,1,A,MU,NU%1,GB,PE%2,BM,1,A,MU%2,BN,1,A,MU,NU%"
                 "1,LA,0,A,LA,NU%1,LD,0,A,LA,DE,NU%1,LB,0,A,LB,NU");
    folder.Write("1.jsonl", Repeat("{\"AA\":\"A\"}\n", 3));
    return folder.path();
  }

  int Read(const std::string& format, size_t room = 100) {
    return user({.command = "L1", .file = 1, .isn = 1, .fb = format, .rb_size = room}).response;
  }
  int Add(const std::string& format, const std::string& values) {
    return user({.command = "N1", .file = 1, .fb = format, .rb = values}).response;
  }
  int Find(const std::string& search, const std::string& values) {
    return user({.command = "S1", .file = 1, .sb = search, .vb = values}).response;
  }

  const TempDir folder;
  const Attached database{kDatabase, Folder(), "WARNINGS=OFF"};
  User user{kDatabase};
};

TEST_CASE_METHOD(Capped, "definitions") {
  std::string all_names;
  const std::string letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  for (const char first : letters) {
    for (const char second : letters + (first == 'E' ? "" : "0123456789")) {
      all_names += std::string("1,") + first + second + ",1,A,NU\n";
    }
  }
  CHECK(Refusal(all_names, R"({"z9":"x"})").empty());
  CHECK(Mentions(Refusal(all_names + Repeat("1,AA,1,A\n", 100000)), "at most 3214"));
  const std::string groups = "1,G1%2,G2%3,G3%4,G4%5,G5%6,G6%";
  CHECK(Refusal(groups + "7,AA,1,A").empty());
  CHECK(Mentions(Refusal(groups + "7,G7%8,AA,1,A"), "level 7"));
  CHECK(Refusal("1,AA,1,A%S1=AA(1,1)" + Repeat(",AA(1,1)", 19)).empty());
  CHECK(Mentions(Refusal("1,AA,1,A%S1=AA(1,1)" + Repeat(",AA(1,1)", 20)), "2 to 20"));
  CHECK(Mentions(Refusal("S1=" + std::string(100000, '(')), ":1: field S1"));
  CHECK(Mentions(Refusal(std::string((1 << 20) + 1, ',')), "1 MB"));
  CHECK(Mentions(Refusal(std::string((16 << 20) + 1, ';')), "16 M"));
  CHECK(Refusal("1,AA,1,A", "", "32000").empty());
  CHECK(Mentions(Refusal("1,AA,1,A", "", "32001"), "32000"));
}

TEST_CASE_METHOD(Capped, "record files") {
  const std::string definition = "1,AA,8,A%1,MF,1,A,MU%1,NU,5,P";
  CHECK(Mentions(
      Refusal(definition, "{\"MF\":" + std::string(100000, '[') + std::string(100000, ']') + "}"),
      ":1"));
  CHECK(Mentions(Refusal(definition, Repeat("{\"AA\":", 100000) + "1" + std::string(100000, '}')),
                 ":1"));
  CHECK(Mentions(Refusal(definition, "{\"MF\":[1" + Repeat(",1", 65534) + "]}"), "65534"));
  CHECK(Mentions(Refusal(definition, "{\"NU\":1e999999999}"), "NU"));
  CHECK(Mentions(Refusal(definition, "{\"AA\":\"" + std::string(100000, 'x') + "\"}"), "AA"));
  CHECK(Refusal(definition, "{\"ISN\":4294967294}").empty());
  CHECK(Mentions(Refusal(definition, "{\"ISN\":4294967295}"), "ISN"));
}

TEST_CASE_METHOD(Running, "values and records") {
  CHECK(Add("AA,253.", std::string(253, 'x')) == 0);
  CHECK(Add("AA,254.", std::string(254, 'x')) == 55);
  CHECK(Add("LA,16381.", std::string(16381, 'x')) == 0);
  CHECK(Add("LA,16382.", std::string(16382, 'x')) == 55);
  CHECK(Add("LD,1144.", std::string(1144, 'x')) == 0);
  CHECK(Add("LD,1145.", std::string(1145, 'x')) == 56);
  CHECK(Add("MN1-16000.", std::string(16000, 'x')) == 0);
  CHECK(Add("MN1-16400.", std::string(16400, 'x')) == 49);
  CHECK(Add("MN65534.", "x") == 0);
  CHECK(Add("MN65535.", "x") == 41);
  CHECK(user({.command = "N2", .file = 1, .isn = 0xFFFFFFFE, .fb = "AA.", .rb = "Z"}).response ==
        0);
  CHECK(Add("AA.", "Z") == 78);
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
  CHECK(Find(Repeat("AA,D,AA,R,", 16383) + "AA,Y,AA.", std::string(32768, 'A')) == 0);
  CHECK(Find(Repeat("AA,O,", 1000000) + "AA.", "A") == 61);
  CHECK(Find("(" + Repeat("1,AA,2,AA;", 100000) + ")AA.", "A") == 61);
}

TEST_CASE_METHOD(Running, "ET data and buffer descriptions") {
  REQUIRE(user({.command = "OP", .add1 = "LIMITS", .rb = "UPD=1."}).response == 0);
  CHECK(user({.command = "ET", .options = " E", .rb = std::string(2000, 'x'), .rb_size = 0})
            .response == 0);
  CHECK(user({.command = "ET", .options = " E", .rb = std::string(2001, 'x'), .rb_size = 0})
            .response == 54);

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

}  // namespace
}  // namespace adamini::testing
