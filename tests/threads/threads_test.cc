// Users on threads of their own. Run under ThreadSanitizer, these also show unguarded state.
// Catch2's checks are not thread-safe, so threads return their findings.
#include <algorithm>
#include <chrono>
#include <future>
#include <optional>
#include <set>
#include <thread>

#include "adamini.h"
#include "tests/crash/tellers.h"
#include "tests/serve/server_process.h"
#include "tests/support/catch.h"

namespace adamini {
namespace {

using crash::kDbid;
using testing::Attached;
using testing::Random;
using testing::Reply;
using testing::User;

constexpr int kBackedOut = 9;
constexpr int kNotActive = 148;
constexpr uint32_t kAccounts = 6;
constexpr int kOpeningBalance = 1000;

uint64_t Rounds(uint64_t short_form) {
  return short_form * testing::NumberFromEnvironment("ADAMINI_TEST_THREAD_FACTOR", 1);
}

template <typename Function>
auto InThread(Function function) {
  return std::async(std::launch::async, std::move(function));
}

// Long enough for a call that wrongly does not wait to return, most of the time.
template <typename Result>
bool IsWaiting(std::future<Result>& call) {
  return call.wait_for(std::chrono::milliseconds(30)) == std::future_status::timeout;
}

// Accounts whose two fields always agree: the balance, and the same number repeated as text.
class Bank {
 public:
  explicit Bank(const std::string& parameters = "") {
    folder_.Write("1.fdt", "1,BL,6,U,DE\n1,TX,0,A,LA\n");
    std::string records;
    for (uint32_t i = 0; i < kAccounts; ++i) {
      records += R"({"BL": 1000, "TX": ")" + RecordOf(kOpeningBalance).substr(8) + "\"}\n";
    }
    folder_.Write("1.jsonl", records);
    database_.emplace(kDbid, folder_.path(), parameters);
  }

  // The length varies with the balance, so that records move within and between blocks.
  static std::string RecordOf(int balance) {
    const std::string digits = std::to_string(1000000 + balance).substr(1);
    std::string text;
    for (int i = 0; i <= balance % 7 * 50; ++i) text += digits;
    const size_t size = text.size() + 2;
    return digits + static_cast<char>(size) + static_cast<char>(size >> 8) + text;
  }

  static bool IsWhole(const Reply& reply) {
    return reply.response == 0 && reply.rb == RecordOf(std::stoi(reply.rb.substr(0, 6)));
  }

  static Reply Hold(User& user, uint32_t isn, std::string_view options = "") {
    return user({.command = "L4", .file = 1, .isn = isn, .options = options, .fb = "BL,TX."});
  }

  static int Add(User& user, uint32_t isn, int amount) {
    const Reply old = Hold(user, isn);
    if (old.response != 0) return old.response;
    const int balance = std::stoi(old.rb.substr(0, 6)) + amount;
    // Deadlocks favour transfers in one direction, so a long run empties an account.
    if (balance < 0) return user({.command = "BT"}).response == 0 ? kBackedOut : -1;
    const std::string record = RecordOf(balance);
    return user({.command = "A1", .file = 1, .isn = isn, .fb = "BL,TX.", .rb = record}).response;
  }

  // Takes holds in any order, so that it deadlocks now and then.
  static int Transfer(User& user, Random& random) {
    const uint32_t from = 1 + random.Below(kAccounts);
    int response = random.Percent(20) ? Hold(user, from, "  S").response : 0;
    if (response == 0) response = Add(user, from, -1);
    std::this_thread::yield();
    if (response == 0) response = Add(user, 1 + random.Below(kAccounts), 1);
    return response != 0 ? response : user({.command = random.Percent(80) ? "ET" : "BT"}).response;
  }

  // The sum under shared holds, or -1 if they were not all granted.
  static int Total(User& user) {
    int total = 0;
    for (uint32_t isn = 1; isn <= kAccounts; ++isn) {
      const Reply reply = Hold(user, isn, "  S");
      if (reply.response != 0) return -1;
      total += std::stoi(reply.rb.substr(0, 6));
    }
    user({.command = "ET"});
    return total;
  }

 private:
  testing::TempDir folder_;
  std::optional<Attached> database_;
};

// Returns the responses other than 0 that the transfers got.
std::set<int> TransferWhile(uint64_t seed, const std::function<bool()>& go_on) {
  Random random(seed);
  User user(kDbid);
  std::set<int> responses;
  while (go_on()) responses.insert(Bank::Transfer(user, random));
  responses.erase(0);
  user({.command = "CL"});
  return responses;
}

// Returns how many answers were wrong.
int ReadWhile(const std::atomic<bool>& go_on) {
  User user(kDbid);
  int wrong = 0;
  while (go_on) {
    for (uint32_t isn = 1; isn <= kAccounts; ++isn) {
      wrong += !Bank::IsWhole(user({.command = "L1", .file = 1, .isn = isn, .fb = "BL,TX."}));
    }
    wrong += user({.command = "S1", .file = 1, .sb = "BL,GE.", .vb = "000000"}).isn_quantity !=
             kAccounts;
    const int total = Bank::Total(user);
    wrong += total != -1 && total != kAccounts * kOpeningBalance;
  }
  return wrong;
}

TEST_CASE("A hold waits for the holder and then reads what was left", "[threads]") {
  const Bank bank;
  const std::string_view ending = GENERATE("ET", "BT", "CL");
  User ann(kDbid), bob(kDbid);
  REQUIRE(Bank::Add(ann, 1, 5) == 0);
  auto waiter = InThread([&] { return Bank::Hold(bob, 1); });
  CHECK(IsWaiting(waiter));
  CHECK(ann({.command = ending}).response == 0);
  CHECK(waiter.get().rb == Bank::RecordOf(kOpeningBalance + (ending == "BT" ? 0 : 5)));
}

TEST_CASE("A hold that waits for a deleted record finds none", "[threads]") {
  const Bank bank;
  User ann(kDbid), bob(kDbid);
  REQUIRE(ann({.command = "E1", .file = 1, .isn = 1}).response == 0);
  auto waiter = InThread([&] { return Bank::Hold(bob, 1).response; });
  CHECK(IsWaiting(waiter));
  CHECK(ann({.command = "ET"}).response == 0);
  CHECK(waiter.get() == 113);
}

TEST_CASE("A holder's time limit frees the user who waits", "[threads]") {
  const Bank bank("TT=60");
  User ann(kDbid), bob(kDbid);
  REQUIRE(Bank::Add(ann, 1, 5) == 0);
  auto waiter = InThread([&] { return Bank::Hold(bob, 1); });
  CHECK(IsWaiting(waiter));
  CHECK(adamini_clock_advance(kDbid, 61'000'000) == 0);
  CHECK(waiter.get().rb == Bank::RecordOf(kOpeningBalance));
  CHECK(ann({.command = "ET"}).response == kBackedOut);
}

TEST_CASE("A ring of waiting users loses exactly one", "[threads]") {
  const Bank bank;
  const uint32_t size = GENERATE(2, 3, 5);
  std::vector<User> users;
  for (uint32_t i = 0; i < size; ++i) REQUIRE(Bank::Add(users.emplace_back(kDbid), 1 + i, -1) == 0);
  std::vector<std::future<int>> calls;
  for (uint32_t i = 0; i < size; ++i) {
    calls.push_back(InThread([&, i] {
      const int response = Bank::Add(users[i], 1 + (i + 1) % size, 1);
      return response != 0 ? response : users[i]({.command = "ET"}).response;
    }));
  }
  std::multiset<int> responses;
  for (auto& call : calls) responses.insert(call.get());
  CHECK(responses.count(kBackedOut) == 1);
  CHECK(responses.count(0) == size - 1);
  CHECK(Bank::Total(users[0]) == kAccounts * kOpeningBalance);
}

TEST_CASE("Transfers keep the total, and readers see only whole records", "[threads]") {
  const Bank bank;
  const uint64_t seed = testing::TestSeed();
  std::atomic<bool> go_on = true;
  std::atomic<int64_t> transfers = static_cast<int64_t>(Rounds(3000));
  std::array readers = {InThread([&] { return ReadWhile(go_on); }),
                        InThread([&] { return ReadWhile(go_on); })};
  std::vector<std::future<std::set<int>>> writers;
  for (int i = 0; i < 4; ++i) {
    writers.push_back(
        InThread([&, i] { return TransferWhile(seed * 4 + i, [&] { return --transfers > 0; }); }));
  }
  std::set<int> responses = {kBackedOut};
  for (auto& writer : writers) responses.merge(writer.get());
  go_on = false;
  CHECK(responses == std::set{kBackedOut});
  for (auto& reader : readers) CHECK(reader.get() == 0);
  User auditor(kDbid);
  CHECK(Bank::Total(auditor) == kAccounts * kOpeningBalance);
}

TEST_CASE("Concurrent ETs and flushes keep every transaction", "[threads]") {
  const testing::TempDir folder;
  const std::string directory = crash::CreateLedger(folder);
  crash::Progress progress;
  for (const char* parameters :
       {"LBP=128K,LP=64K,MAPSIZE=128K,WARNINGS=OFF", "LBP=128K,LP=64K,SYNC=OFF,WARNINGS=OFF"}) {
    const Attached database(kDbid, directory, parameters);
    REQUIRE(crash::RunInThreads(testing::TestSeed(), Rounds(1000), progress) == 0);
  }
  CHECK(crash::AuditLocation(directory, progress.Now()).fault == "");
  CHECK(crash::VerifyFindings(directory) == "");
}

// A server in which ThreadSanitizer saw a race does not exit with 0.
TEST_CASE("A server keeps the transactions of concurrent clients", "[threads]") {
  const testing::TempDir folder;
  const std::string directory = crash::CreateLedger(folder);
  crash::Progress progress;
  testing::ServerProcess server(directory, "LBP=128K,LP=64K,WARNINGS=OFF");
  {
    const Attached database(kDbid, server.address());
    REQUIRE(crash::RunInThreads(testing::TestSeed(), Rounds(600), progress) == 0);
  }
  CHECK(server.End(SIGTERM) == 0);
  CHECK(crash::AuditLocation(directory, progress.Now()).fault == "");
}

TEST_CASE("Detach and reset end a call that waits", "[threads]") {
  const Bank bank;
  const bool detaches = GENERATE(true, false);
  User ann(kDbid), bob(kDbid);
  REQUIRE(Bank::Add(ann, 1, 5) == 0);
  auto waiter = InThread([&] { return Bank::Hold(bob, 1); });
  CHECK(IsWaiting(waiter));
  CHECK((detaches ? adamini_detach(kDbid) : adamini_reset(kDbid)) == 0);
  const Reply reply = waiter.get();
  // On a busy machine the call may have started only after the reset.
  const bool came_late = !detaches && reply.rb == Bank::RecordOf(kOpeningBalance);
  CHECK((reply.response == kNotActive || (!detaches && reply.response == kBackedOut) || came_late));
}

TEST_CASE("Reset and restore amid calls leave a sound database", "[threads]") {
  const Bank bank;
  REQUIRE(adamini_snapshot(kDbid, "start") == 0);
  const uint64_t seed = testing::TestSeed();
  std::atomic<bool> go_on = true;
  std::vector<std::future<std::set<int>>> writers;
  for (int i = 0; i < 3; ++i) {
    writers.push_back(
        InThread([&, i] { return TransferWhile(seed * 4 + i, [&] { return go_on.load(); }); }));
  }
  for (uint64_t round = Rounds(60); round > 0; --round) {
    std::this_thread::sleep_for(std::chrono::microseconds(500));
    CHECK((round % 2 == 0 ? adamini_reset(kDbid) : adamini_restore(kDbid, "start")) == 0);
  }
  go_on = false;
  const std::set expected = {kBackedOut, 144, kNotActive};
  std::set<int> responses = expected;
  for (auto& writer : writers) responses.merge(writer.get());
  CHECK(responses == expected);
  REQUIRE(adamini_reset(kDbid) == 0);
  User auditor(kDbid);
  for (uint32_t isn = 1; isn <= kAccounts; ++isn) {
    CHECK(Bank::Hold(auditor, isn, "R").rb == Bank::RecordOf(kOpeningBalance));
  }
}

TEST_CASE("Detach amid commits keeps every acknowledged one", "[threads]") {
  Random random(testing::TestSeed());
  const testing::TempDir folder;
  const std::string directory = crash::CreateLedger(folder);
  crash::Progress progress;
  for (uint64_t round = Rounds(4); round > 0; --round) {
    REQUIRE(adamini_attach(kDbid, directory.c_str(), crash::AnySizes(random).c_str()) == 0);
    auto tellers = InThread(
        [&, seed = random.Next()] { return crash::RunInThreads(seed, UINT64_MAX, progress); });
    std::this_thread::sleep_for(std::chrono::microseconds(random.Below(30000)));
    CHECK(adamini_detach(kDbid) == 0);
    CHECK(tellers.get() == kNotActive);
    const crash::Audit audit = crash::AuditLocation("scratch:" + directory, progress.Now());
    REQUIRE(audit.fault == "");
    progress.Set(audit.numbers);
  }
}

}  // namespace
}  // namespace adamini
