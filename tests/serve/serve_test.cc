// The program's server, through the library's adatcp:// locations.
#include <sys/resource.h>

#include <atomic>
#include <deque>
#include <latch>
#include <string>
#include <thread>
#include <vector>

#include "tests/serve/server_process.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

constexpr unsigned kAccounts = 10;

// File 1 has ten counters at 0; file 2 is empty and protected.
struct Bank {
  Bank() {
    folder.Write("fixture/1.fdt", "1,NR,6,U\n");
    std::string rows = "NR\n";
    for (unsigned i = 0; i < kAccounts; ++i) rows += "0\n";
    folder.Write("fixture/1.csv", rows);
    folder.Write("fixture/2.fdt", "1,TX,4,A\n");
    folder.Write("fixture/2.fdu", "access_level=1\nupdate_level=1\n");
    folder.Write("fixture/passwords.csv", "password,file,access,update\nSESAME,2,1,1\n");
  }

  std::string Create() const {
    REQUIRE(RunAdamini({"create", folder / "db", "--from", fixture}).status == 0);
    return folder / "db";
  }

  const TempDir folder;
  const std::string fixture = folder / "fixture";
};

int Set(User& user, uint32_t isn, std::string_view digits) {
  return user({.command = "A1", .file = 1, .isn = isn, .options = "H", .fb = "NR.", .rb = digits})
      .response;
}

std::string Get(User& user, uint32_t isn, std::string_view command = "L1") {
  return user({.command = command, .file = 1, .isn = isn, .fb = "NR."}).rb;
}

TEST_CASE("500 connections commit at once and lose nothing") {
  constexpr int kUsers = 500;
  constexpr int kRounds = 3;
  const Bank bank;
  const std::string directory = bank.Create();
  ServerProcess server(directory, "SYNC=ON");
  {
    const Attached db(1, server.address());
    std::latch connected(kUsers);
    std::atomic<int> commits = 0;
    std::vector<std::jthread> threads;
    for (int number = 0; number < kUsers; ++number) {
      threads.emplace_back([&, number] {
        User user(1);
        user({.command = "OP", .rb = "."});
        connected.arrive_and_wait();
        for (int round = 0; round < kRounds; ++round) {
          const uint32_t isn = 1 + (number + round) % kAccounts;
          const int next = std::atoi(Get(user, isn, "L4").c_str()) + 1;
          Set(user, isn, std::to_string(1'000'000 + next).substr(1));
          commits += user({.command = "ET"}).response == 0;
        }
      });
    }
    threads.clear();
    CHECK(commits == kUsers * kRounds);
  }
  server.End(SIGKILL);
  const Attached db(1, directory);
  User auditor(1);
  for (uint32_t isn = 1; isn <= kAccounts; ++isn) CHECK(Get(auditor, isn) == "000150");
}

TEST_CASE("A client that dies while it waits is backed out") {
  const Bank bank;
  const ServerProcess server(bank.fixture);
  const Attached db(1, server.address());
  User ann(1);
  REQUIRE(Set(ann, 1, "000001") == 0);
  const pid_t child = fork();
  if (child == 0) {
    User bob(1);
    Set(bob, 2, "000002");
    Get(bob, 1, "L4");
    _exit(0);
  }
  for (int tries = 0; tries < 6000 && Get(ann, 2) != "000002"; ++tries) usleep(10'000);
  CHECK(ann({.command = "HI", .file = 1, .isn = 2, .options = "R"}).response == 145);
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  User cat(1);
  CHECK(Get(cat, 2, "L4") == "000000");
  CHECK(Get(cat, 1) == "000001");
}

TEST_CASE("SIGTERM keeps what is committed, backs out the rest, and gives 149 then 148") {
  const Bank bank;
  const std::string directory = bank.Create();
  ServerProcess server(directory);
  CHECK(server.address().starts_with("adatcp://127.0.0.1:"));
  const Attached served(1, server.address());
  User ann(1);
  Set(ann, 1, "000001");
  ann({.command = "ET"});
  Set(ann, 2, "000002");
  CHECK(server.End(SIGTERM) == 0);
  CHECK(ann({.command = "ET"}).response == 149);
  CHECK(ann({.command = "ET"}).response == 148);

  const Attached db(2, directory);
  User auditor(2);
  CHECK(Get(auditor, 1) == "000001");
  CHECK(Get(auditor, 2) == "000000");
}

TEST_CASE("Passwords hold as they do in-process") {
  const Bank bank;
  const ServerProcess server(bank.fixture);
  for (const std::string& location : {bank.fixture, server.address()}) {
    const Attached db(1, location);
    User ann(1);
    const auto add = [&](std::string_view password) {
      return ann({.command = "N1", .file = 2, .add3 = password, .fb = "TX.", .rb = "abcd"})
          .response;
    };
    CHECK(add("WRONG") == 201);
    CHECK(add("") >= 200);
    CHECK(add("SESAME") == 0);
  }
}

TEST_CASE("A thousand users are served, and one more is refused") {
  rlimit files{};
  REQUIRE(getrlimit(RLIMIT_NOFILE, &files) == 0);
  files.rlim_cur = files.rlim_max;
  REQUIRE(setrlimit(RLIMIT_NOFILE, &files) == 0);
  const Bank bank;
  const ServerProcess server(bank.fixture);
  const Attached db(1, server.address());
  std::deque<User> users;
  while (users.size() < 1000) REQUIRE(Get(users.emplace_back(1), 1) == "000000");
  CHECK(User(1)({.command = "ET"}).response == 148);
  CHECK(Get(users.front(), 2) == "000000");
}

TEST_CASE("Bad options are refused before anything listens") {
  const auto refusal = [](std::vector<std::string> options) {
    options.insert(options.begin(), {"serve", "memory:"});
    const ProgramResult result = RunAdamini(options);
    CHECK(result.status != 0);
    return result.output;
  };
  CHECK(refusal({"--port", "65536"}).find("from 0 to 65535") != std::string::npos);
  CHECK(refusal({"--port", "0", "--params", "TT=soon"}).find("TT") != std::string::npos);
  CHECK(refusal({"--port", "0", "--tls-client-ca", "ca.pem"}).find("--tls-key") !=
        std::string::npos);
  const ServerProcess first("memory:");
  const std::string port = first.address().substr(first.address().rfind(':') + 1);
  CHECK(refusal({"--port", port}).find("in use") != std::string::npos);
}

}  // namespace
}  // namespace adamini::testing
