// A Catch2 suite in which each test starts from the same data, and in which a retry loop meets the
// failures that a real server gives only by bad luck.
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
#endif

#include <adabas.h>

#include <adamini.hpp>

namespace {

// The code under test. It knows only adabas.h.

int Call(const char* command, unsigned isn = 0, int* salary = nullptr) {
  char format[] = "AS,4,F.";
  CB_PAR cb{};
  CB_SET_FD(&cb, 1, 11);
  memcpy(cb.cb_cmd_code, command, 2);
  cb.cb_isn = isn;
  if (salary != nullptr) {
    cb.cb_cop1 = ADA_RETURN_OPT;
    cb.cb_fmt_buf_lng = sizeof format;
    cb.cb_rec_buf_lng = sizeof *salary;
  }
  adabas(&cb, format, salary, nullptr, nullptr, nullptr);
  return cb.cb_return_code;
}

int AddToSalary(unsigned isn, int amount) {
  int salary = 0;
  if (const int response = Call("L4", isn, &salary); response != ADA_NORMAL) return response;
  salary += amount;
  return Call("A1", isn, &salary);
}

// Moves salary between two employees in one transaction, and tries three times.
int Transfer(unsigned from, unsigned to, int amount) {
  int response = ADA_NORMAL;
  for (int attempt = 0; attempt < 3; ++attempt) {
    response = AddToSalary(from, -amount);
    if (response == ADA_NORMAL) response = AddToSalary(to, amount);
    if (response == ADA_NORMAL) response = Call("ET");
    if (response == ADA_NORMAL) break;
    Call("BT");
    if (response != ADA_TABT && response != ADA_ALOCK) break;
  }
  return response;
}

// The tests.

// The fixture folder is loaded once; a reset costs only what the last test changed.
adamini::Database& FreshDatabase() {
  static adamini::Database database(1, FIXTURE);
  database.Reset();
  return database;
}

const adamini::Database::Lines kTransferred = {"file 11 ISN 1 changed: AS 41000 -> 40500",
                                               "file 11 ISN 2 changed: AS 52000 -> 52500"};

TEST_CASE("a transfer changes two salaries and nothing else") {
  adamini::Database& database = FreshDatabase();
  CHECK(Transfer(1, 2, 500) == ADA_NORMAL);
  CHECK(database.Diff() == kTransferred);
}

TEST_CASE("a transaction that times out half-way is made again, once") {
  adamini::Database& database = FreshDatabase();
  database.AddFaults("response=9,command=A1,isn=2");
  CHECK(Transfer(1, 2, 500) == ADA_NORMAL);
  CHECK(database.UnfiredFaults().empty());
  CHECK(database.Diff() == kTransferred);
}

TEST_CASE("a record that stays held makes the transfer give up without a trace") {
  adamini::Database& database = FreshDatabase();
  database.AddFaults("response=145,command=L4,isn=2,times=3");
  CHECK(Transfer(1, 2, 500) == ADA_ALOCK);
  CHECK(database.Count("calls", "BT") == 3);
  CHECK(database.Diff().empty());
}

}  // namespace
