// The control API, through its installed headers.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <functional>
#include <thread>

#include "adamini.hpp"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/user.h"
#include "tests/support/variable.h"

namespace adamini::testing {
namespace {

using Lines = Database::Lines;
using namespace std::chrono_literals;

constexpr const char* kPeople = "1,AA,4,A,DE,UQ ; NAME\n1,AB,3,U,NU\n1,AC,2,A,MU,NU\n";

Database People(unsigned dbid = 1, const std::string& parameters = "WARNINGS=OFF") {
  const TempDir dir;
  dir.Write("1.fdt", kPeople);
  dir.Write("1.csv", "AA,AB\nKim,30\nLee,40\n");
  return {dbid, dir.path(), parameters};
}

int SetAge(User& user, uint32_t isn, std::string_view age) {
  return user({.command = "A1", .file = 1, .isn = isn, .options = "H", .fb = "AB.", .rb = age})
      .response;
}
Reply ReadAge(User& user, uint32_t isn) {
  return user({.command = "L1", .file = 1, .isn = isn, .fb = "AB."});
}
int Commit(User& user) { return user({.command = "ET"}).response; }

void CheckError(const std::function<void()>& action, int response, const std::string& words) {
  try {
    action();
    FAIL_CHECK("no error; expected " << words);
  } catch (const Error& error) {
    INFO(error.what());
    CHECK(error.response() == response);
    CHECK(std::string(error.what()).find(words) != std::string::npos);
  }
}

TEST_CASE("a snapshot keeps the committed state, through resets") {
  Database db = People();
  User user(1);
  REQUIRE(SetAge(user, 1, "031") == 0);
  REQUIRE(Commit(user) == 0);
  REQUIRE(SetAge(user, 2, "041") == 0);
  db.Snapshot("older");
  CHECK(ReadAge(user, 2).rb == "041");

  db.Reset();
  CHECK(ReadAge(user, 1).rb == "030");
  for (int round = 0; round < 2; ++round) {
    db.Restore("older");
    CHECK(ReadAge(user, 1).rb == "031");
    CHECK(ReadAge(user, 2).rb == "040");
    REQUIRE(SetAge(user, 1, "099") == 0);
    REQUIRE(Commit(user) == 0);
  }
  CheckError([&] { db.Restore("newer"); }, 22, "newer");
  CheckError([&] { db.Diff("newer"); }, 22, "newer");
}

TEST_CASE("a diff shows added, changed and deleted records field by field") {
  Database db = People();
  User user(1);
  CHECK(db.Diff().empty());
  REQUIRE(SetAge(user, 1, "030") == 0);
  CHECK(db.Diff().empty());
  REQUIRE(user({.command = "A1", .file = 1, .isn = 1, .fb = "AB,AC1.", .rb = "031d\n"}).response ==
          0);
  REQUIRE(user({.command = "E1", .file = 1, .isn = 2}).response == 0);
  REQUIRE(user({.command = "N1", .file = 1, .fb = "AA.", .rb = "Ann "}).response == 0);
  const Lines expected = {R"(file 1 ISN 1 changed: AB 30 -> 31, AC(1) none -> "d\n")",
                          R"(file 1 ISN 2 deleted: AA "Lee", AB 40)",
                          R"(file 1 ISN 3 added: AA "Ann")"};
  CHECK(db.Diff() == expected);
  REQUIRE(Commit(user) == 0);
  db.Snapshot("later");
  REQUIRE(SetAge(user, 3, "005") == 0);
  CHECK(db.Diff("later") == Lines{"file 1 ISN 3 changed: AB 0 -> 5"});
  REQUIRE(user({.command = "BT"}).response == 0);
  CHECK(db.Diff("later").empty());
  CHECK(db.Diff() == expected);
}

TEST_CASE("files and records can be made from code") {
  Database db(1, "memory:", "OPEN_REQUIRED=YES");
  db.DefineFile(1, kPeople, "access_level=3");
  CHECK(db.AddRecords(1, R"({"name": "Kim"} {"ISN": 7, "AA": "Lee"})") == 7);
  CHECK(db.AddRecords(1, "AA,AC1\nAnn,de\n") == 8);
  CHECK(db.AddRecords(1, "") == 0);
  CheckError([&] { db.AddRecords(1, "AA\nBob\nKim\n"); }, 98, "records:3: ");
  CheckError([&] { db.AddRecords(1, "AA,AB\nBob,1\nEve,x\n"); }, 22, "records:3: field AB");
  CheckError([&] { db.AddRecords(2, "{}"); }, 17, "file 2");
  CheckError([&] { db.DefineFile(1, kPeople); }, 48, "file 1");
  CheckError([&] { db.DefineFile(65537, kPeople); }, 17, "65537");
  CheckError([&] { db.DefineFile(2, "1,AA,4,Q"); }, 22, "definition:1: field AA");
  CHECK(db.Diff() == Lines{R"(file 1 ISN 1 added: AA "Kim")", R"(file 1 ISN 7 added: AA "Lee")",
                           R"(file 1 ISN 8 added: AA "Ann", AC(1) "de")"});
  CHECK(db.Count("calls") == 0);
  db.Reset();
  CheckError([&] { db.AddRecords(1, "{}"); }, 17, "file 1");
}

TEST_CASE("records are added beside an open transaction without ending it") {
  Database db = People();
  User user(1);
  REQUIRE(SetAge(user, 1, "031") == 0);
  db.AddRecords(1, "AA\nAnn\n");
  REQUIRE(user({.command = "BT"}).response == 0);
  CHECK(db.Diff() == Lines{R"(file 1 ISN 3 added: AA "Ann")"});
}

TEST_CASE("an injected response 9 backs out and releases the holds") {
  Database db = People();
  User ann(1);
  User bob(1);
  db.AddFaults("response=9, command=et");
  REQUIRE(SetAge(ann, 1, "031") == 0);
  CHECK(db.UnfiredFaults() == Lines{"response=9, command=et"});
  CHECK(Commit(ann) == 9);
  CHECK(std::string(adamini_last_error()).find("response=9, command=et") != std::string::npos);
  CHECK(db.UnfiredFaults().empty());
  CHECK(db.Diff().empty());
  CHECK(bob({.command = "L4", .file = 1, .isn = 1, .options = "R", .fb = "."}).response == 0);
  CHECK(SetAge(ann, 2, "041") == 0);
  CHECK(Commit(ann) == 0);
}

TEST_CASE("a rule fires on the chosen calls only, which are not carried out") {
  Database db = People();
  User user(1);
  db.AddFaults("response=145,subcode=2,file=1,isn=2,nth=2,times=2; response=148,dbid=2");
  CHECK(user({.command = "ET", .file = 1, .isn = 2}).response == 0);
  CHECK(ReadAge(user, 2).response == 0);
  CHECK(ReadAge(user, 1).response == 0);
  CHECK(SetAge(user, 2, "041") == 145);
  CHECK(ReadAge(user, 2).subcode == 2);
  CHECK(ReadAge(user, 2).rb == "040");
  CHECK(db.UnfiredFaults() == Lines{"response=148,dbid=2"});

  db.AddFaults("response=148,times=all;response=17");
  for (int call = 0; call < 3; ++call) CHECK(Commit(user) == 148);
  db.Reset();
  CHECK(Commit(user) == 0);
  CHECK(db.UnfiredFaults().empty());
}

TEST_CASE("a rule for an ISN stops the read that comes to it, which can be tried again") {
  Database db = People();
  db.AddRecords(1, "AA\nMax\n");
  User user(1);
  const int response = GENERATE(9, 145, 148);
  const auto [command, options] = GENERATE(table<std::string, std::string>(
      {{"L2", ""}, {"L5", ""}, {"L3", ""}, {"L6", ""}, {"L1", " N"}, {"L4", " N"}}));
  INFO(command << " with response " << response);
  Request read{.command = command,
               .file = 1,
               .cid = Cid("SCAN"),
               .options = options,
               .add1 = "AA",
               .fb = "AA."};
  if (options == " N") {
    user({.command = "S1",
          .file = 1,
          .cid = read.cid,
          .options = "H",
          .sb = "AA,GE.",
          .vb = "A   "});
  }
  db.AddFaults("isn=2,response=" + std::to_string(response));
  const Reply first = user(read);
  REQUIRE(first.rb == "Kim ");
  read.add1 = first.add1;
  CHECK(user(read).response == response);
  User other(1);
  CHECK(other({.command = "HI", .file = 1, .isn = 2, .options = "R"}).response == 0);
  REQUIRE(Commit(other) == 0);
  CHECK(user(read).rb == "Lee ");
  CHECK(user(read).rb == "Max ");
}

TEST_CASE("a rule for an ISN matches the record that is found, not the ISN that is given") {
  Database db = People();
  User user(1);
  db.AddFaults("response=148,isn=2,times=all");
  const std::string format = GENERATE("", "AA.");
  Request find{.command = "S1", .file = 1, .isn = 2, .fb = format, .sb = "AA.", .vb = "Kim "};
  CHECK(user(find).response == 0);
  find.vb = "Lee ";
  CHECK(user(find).response == 148);
  REQUIRE(user({.command = "E1", .file = 1, .isn = 1}).response == 0);
  CHECK(user({.command = "L1", .file = 1, .isn = 1, .options = " I", .fb = "AA."}).response == 148);
}

TEST_CASE("a rule for an ISN costs a multifetch none of its records") {
  Database db = People();
  User user(1);
  const Request read{.command = "L5",
                     .file = 1,
                     .cid = Cid("SCAN"),
                     .options = "O",
                     .fb = "AA.",
                     .multifetch_room = 2};
  const bool held = GENERATE(false, true);
  db.AddFaults(held ? "response=145,isn=2" : "response=148,isn=2");
  const Reply first = user(read);
  CHECK(first.rb == "Kim ");
  REQUIRE(first.entries.size() == (held ? 2 : 1));
  CHECK((held ? first.entries[1].response == 145 : user(read).response == 148));
  CHECK(user(read).rb == "Lee ");
}

TEST_CASE("a bad rule is refused, with those beside it") {
  Database db = People();
  const auto [rule, words] = GENERATE(table<std::string, std::string>({
      {"command=L1", "needs a response"},
      {"response=0", "from 1 to 65535"},
      {"response=9,nth=0", "nth"},
      {"response=9,comand=L1", "comand"},
      {"response=9,command=L7", "not a command code"},
      {"response=9,response=145", "given twice"},
      {"response=9,command=ET,file=1", "could never fire"},
      {"response=9,command=N1,isn=1", "could never fire"},
  }));
  CheckError([&db, text = "response=17;" + rule] { db.AddFaults(text); }, 22, words);
  CHECK(db.UnfiredFaults().empty());
}

TEST_CASE("rules from the environment start afresh at a reset") {
  {
    const Variable bad("ADAMINI_FAULTS", "response=x");
    CheckError([] { People(); }, 148, "ADAMINI_FAULTS");
  }
  const Variable rules("ADAMINI_FAULTS", "response=148,nth=2;response=9,dbid=2");
  Database db = People();
  User user(1);
  for (int round = 0; round < 2; ++round) {
    db.Reset();
    for (const int response : {0, 148, 0}) CHECK(ReadAge(user, 1).response == response);
    CHECK(db.UnfiredFaults().empty());
  }
}

TEST_CASE("the clock drives time limits and system fields") {
  Database db = People(1, "TT=60");
  db.SetClock(86'400s);
  db.DefineFile(2, "1,AA,14,U,SY=TIME,CR,DT=E(DATETIME)");
  User user(1);
  REQUIRE(user({.command = "N1", .file = 2, .fb = "."}).response == 0);
  db.AdvanceClock(59s);
  CHECK(db.Diff() == Lines{"file 2 ISN 1 added: AA 1970-01-02 00:00:00"});
  db.AdvanceClock(2s);
  CHECK(Commit(user) == 9);
  CHECK(db.Diff().empty());
}

TEST_CASE("warnings are listed, and fail in strict mode") {
  const bool strict = GENERATE(false, true);
  Database db = People(1, strict ? "WARNINGS=OFF,STRICT=ON" : "WARNINGS=OFF");
  User user(1);
  Request read{.command = "L1", .file = 1, .isn = 1, .cid = Cid("SAME"), .fb = "AA."};
  REQUIRE(user(read).response == 0);
  CHECK(db.Warnings().empty());
  read.fb = "AB.";
  CHECK((user(read).response != 0) == strict);
  REQUIRE(db.Warnings().size() == 1);
  CHECK(db.Warnings()[0].find("SAME") != std::string::npos);
  db.Reset();
  CHECK(db.Warnings().empty());

  if (GENERATE(false, true)) {
    db.AddFaults("response=9");
  } else {
    REQUIRE(SetAge(user, 1, "031") == 0);
  }
  if (strict) {
    CHECK_THROWS_AS(db.Detach(), Error);
  } else {
    CHECK_NOTHROW(db.Detach());
  }
}

TEST_CASE("counters show a search that scans a file") {
  Database db = People();
  User user(1);
  REQUIRE(user({.command = "S1", .file = 1, .sb = "AA.", .vb = "Lee "}).isn_quantity == 1);
  CHECK(db.Count("non_descriptor_searches") == 0);
  REQUIRE(user({.command = "S1", .file = 1, .sb = "AB.", .vb = "040"}).isn_quantity == 1);
  REQUIRE(ReadAge(user, 1).response == 0);
  REQUIRE(user({.command = "CL"}).response == 0);
  CHECK(db.Count("non_descriptor_searches", "S1", 1) == 1);
  CHECK(db.Count("records", "S1") == 2);
  CHECK(db.Count("blocks", "L1") == 1);
  CHECK(db.Count("waits") == 0);
  CHECK(db.Count("calls") == 4);
  CHECK(db.Count("calls", nullptr, 1) == 3);
  CheckError([&] { db.Count("scans"); }, 22, "non_descriptor_searches");
  CheckError([&] { db.Count("calls", "S7"); }, 22, "not a command code");
  db.Reset();
  CHECK(db.Count("calls") == 0);
}

int Initials(const adamini_hyper_call* call, void* refuse) {
  for (size_t i = 0; i < call->parent_count; ++i) call->add(call, 0, call->parents[i].bytes, 1);
  return *static_cast<int*>(refuse);
}

TEST_CASE("a hyperexit computes its descriptor, also while a fixture is loaded") {
  const TempDir dir;
  dir.Write("1.fdt", "1,AA,4,A,MU,NU\nHY,1,A,MU=HYPER(3,AA)\n");
  dir.Write("1.csv", "AA1,AA2\nKim,Lee\nLou,\n");
  int refuse = 0;
  REQUIRE(adamini_set_hyper_exit(3, Initials, &refuse) == 0);
  Database db(1, dir.path());
  db.AddRecords(1, R"({"AA": "Kay"})");
  User user(1);
  CHECK(user({.command = "S1", .file = 1, .sb = "HY.", .vb = "K", .isn_room = 4}).isns ==
        std::vector<uint32_t>{1, 3});
  const Request add{.command = "N1", .file = 1, .fb = "AA1.", .rb = "Ann "};
  refuse = 1;
  CHECK(user(add).response == 86);
  REQUIRE(adamini_set_hyper_exit(3, nullptr, nullptr) == 0);
  CHECK(user(add).response == 79);
  CHECK(adamini_set_hyper_exit(256, Initials, nullptr) != 0);
  db.Reset();
}

TEST_CASE("null pointers and unknown databases are refused") {
  const Database db = People();
  const char* text = nullptr;
  uint64_t count = 0;
  CHECK(adamini_warnings(2, &text) == 148);
  CHECK(std::string(text).empty());
  for (const int response :
       {adamini_snapshot(1, nullptr), adamini_restore(1, nullptr),
        adamini_diff(1, nullptr, nullptr), adamini_define_file(1, 2, nullptr, nullptr),
        adamini_add_records(1, 1, nullptr, nullptr), adamini_add_faults(1, nullptr),
        adamini_count(1, nullptr, nullptr, 0, &count),
        adamini_count(1, "calls", nullptr, 0, nullptr)}) {
    CHECK(response == 22);
  }
}

// Two users that call without pause, for as long as this lives.
class Traffic {
 public:
  Traffic() {
    for (const uint32_t isn : {1, 2}) {
      threads_.emplace_back([this, isn](const std::stop_token& stop) {
        for (User user(1); !stop.stop_requested(); ++rounds) {
          const int response = SetAge(user, isn, "077");
          surprises += response != 0 && response != 9 && response != 145 ? 1 : 0;
          Commit(user);
        }
      });
    }
  }

  std::atomic<int> rounds = 0;
  std::atomic<int> surprises = 0;

 private:
  std::vector<std::jthread> threads_;
};

TEST_CASE("the database can be controlled while other threads call", "[threads]") {
  Database db = People();
  Traffic traffic;
  for (int round = 0; round < 30 || traffic.rounds < 200; ++round) {
    db.AddFaults("response=145,command=A1,nth=2;response=9,command=ET");
    db.AddRecords(1, "AA\nAnn\n");
    db.Snapshot("busy");
    REQUIRE(db.Diff().back() == R"(file 1 ISN 3 added: AA "Ann")");
    db.Restore("busy");
    db.Count("calls");
    db.Reset();
  }
  CHECK(traffic.surprises == 0);
}

TEST_CASE("a rule fires as often as it says, whichever threads call", "[threads]") {
  Database db = People();
  db.AddFaults("response=148,nth=50,times=70");
  std::atomic<int> failures = 0;
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        User user(1);
        for (int call = 0; call < 100; ++call) failures += ReadAge(user, 1).response == 148 ? 1 : 0;
      });
    }
  }
  CHECK(failures == 70);
  CHECK(db.Count("calls") == 330);
}

TEST_CASE("a forked child has its own copy, even if other threads were calling") {
  Database db = People();
  db.AddFaults("response=17,file=9,times=all");
  Traffic traffic;
  for (int round = 0; round < 20; ++round) {
    const pid_t child = fork();
    if (child == 0) {
      alarm(30);
      db.Reset();
      db.AddRecords(1, "AA\nAnn\n");
      User user(1);
      _exit(SetAge(user, 1, "001") == 0 && Commit(user) == 0 && db.Diff().size() == 2 ? 0 : 1);
    }
    int status = -1;
    REQUIRE(waitpid(child, &status, 0) == child);
    REQUIRE(status == 0);
  }
  User user(1);
  CHECK(ReadAge(user, 3).response == 113);
}

}  // namespace
}  // namespace adamini::testing
