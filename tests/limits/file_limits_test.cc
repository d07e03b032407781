// The limits of what users write into files, parameters and cards.
#include "tests/limits/capped.h"
#include "tests/support/program.h"

namespace adamini::testing {
namespace {

TEST_CASE_METHOD(Capped, "definitions") {
  std::string all_names;
  const std::string letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  for (const char first : letters) {
    for (const char second : letters + (first == 'E' ? "" : "0123456789")) {
      all_names += std::string("1,") + first + second + ",1,A,NU\n";
    }
  }
  CHECK(Refusal(all_names, R"({"z9":"x"})") == "");
  CHECK(Mentions(Refusal(all_names + Repeat("1,AA,1,A\n", 100000)), "at most 3214"));
  const std::string groups = "1,G1%2,G2%3,G3%4,G4%5,G5%6,G6%";
  CHECK(Refusal(groups + "7,AA,1,A") == "");
  CHECK(Mentions(Refusal(groups + "7,G7%8,AA,1,A"), "level 7"));
  CHECK(Refusal("1,AA,1,A%S1=AA(1,1)" + Repeat(",AA(1,1)", 19)) == "");
  CHECK(Mentions(Refusal("1,AA,1,A%S1=AA(1,1)" + Repeat(",AA(1,1)", 20)), "2 to 20"));
  CHECK(Mentions(Refusal("S1=" + std::string(100000, '(')), ":1: field S1"));
  CHECK(Mentions(Refusal(std::string((1 << 20) + 1, ',')), "1 MB"));
  CHECK(Mentions(Refusal(std::string((16 << 20) + 1, ';')), "16 M"));
  CHECK(Refusal("1,AA,1,A", "", "32000") == "");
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
  CHECK(Refusal(definition, "{\"ISN\":4294967294}") == "");
  CHECK(Mentions(Refusal(definition, "{\"ISN\":4294967295}"), "ISN"));
}

TEST_CASE_METHOD(Capped, "descriptors and DDMs") {
  std::string descriptors;
  for (int i = 0; i < 256; ++i) {
    descriptors += {'1', ',', static_cast<char>('F' + i / 16), static_cast<char>('A' + i % 16)};
    descriptors += ",1,A,DE\n";
  }
  CHECK(Refusal(descriptors) == "");
  CHECK(Mentions(Refusal(descriptors + "1,AA,1,A,DE"), "at most 256"));
  CHECK(Refusal("1,AA,253,A%S1=AA(253,253)") == "");
  CHECK(Mentions(Refusal("1,AA,253,A%S1=AA(253,254)"), "253"));
  const std::string collation = "1,AA,8,W%CN=COLLATING(AA,'de'";
  CHECK(Refusal(collation + ",PRIMARY)") == "");
  CHECK(Mentions(Refusal(collation + Repeat(",PRIMARY", 30) + ")"), "237"));

  std::string ddm =
      "DB: 000 FILE: 001  - MANY\n"
      "T L DB Name                              F Leng  S D Remark\n"
      "- - -- --------------------------------  - ----  - - ------\n";
  const auto row = [](int number) {
    return "  1 AA NAME-" + std::to_string(10000 + number) + std::string(24, ' ') + "A    8\n";
  };
  for (int i = 0; i < 10000; ++i) ddm += row(i);
  CHECK(Refusal(ddm) == "");
  CHECK(Mentions(Refusal(ddm + row(10000)), "10000 rows"));
}

TEST_CASE_METHOD(Capped, "titles and long rows of a record file") {
  CHECK(RefusalOf("1.csv", Repeat("A title\n", 40) + "AA,AB\nx,y\n") == "");
  CHECK(Mentions(RefusalOf("1.csv", Repeat("A title\n", 41) + "AA,AB\nx,y\n"), "1.csv"));
  CHECK(Mentions(RefusalOf("1.csv", "AA,AB\n\"" + std::string(32 << 20, 'x') + "\",y\n"), "32 M"));
}

TEST_CASE_METHOD(Capped, "names, passwords and cipher codes") {
  CHECK(RefusalOf("1.fdu", "name=" + std::string(64, 'N')) == "");
  CHECK(Mentions(RefusalOf("1.fdu", "name=" + std::string(65, 'N')), "at most 64"));
  CHECK(RefusalOf("1.fdu", "cipher=12345678") == "");
  CHECK(Mentions(RefusalOf("1.fdu", "cipher=123456789"), "1 to 8"));
  const std::string columns = "password,file,access,update\n";
  CHECK(RefusalOf("passwords.csv", columns + "12345678,1,14,14\n") == "");
  CHECK(Mentions(RefusalOf("passwords.csv", columns + "123456789,1,1,1\n"), "1 to 8"));
  CHECK(Mentions(RefusalOf("passwords.csv", columns + "12345678,1,15,1\n"), "14"));
}

TEST_CASE_METHOD(Capped, "database IDs, parameters and hyperexits") {
  CHECK(adamini_attach(65535, "memory:", "NH=1024G") == 0);
  CHECK(User(65535)({.command = "ET"}).response == 0);
  CHECK(adamini_detach(65535) == 0);
  CHECK(adamini_attach(65536, "memory:", "") == 148);
  CHECK(User(65536)({.command = "ET"}).response == 148);
  CHECK(adamini_attach(kDatabase, "memory:", "NH=1025G") == 148);
  CHECK(adamini_set_hyper_exit(255, nullptr, nullptr) == 0);
  CHECK(adamini_set_hyper_exit(256, nullptr, nullptr) != 0);
}

struct Utility : Capped {
  Utility() {
    folder.Write("fixture/1.fdt", "1,AA,2,A");
    REQUIRE(RunAdamini({"create", database, "--from", folder / "fixture"}).status == 0);
  }

  // Why the run fails, or "".
  static std::string Failure(const std::vector<std::string>& arguments) {
    const ProgramResult result = RunAdamini(arguments);
    REQUIRE(result.status < 128);
    return result.status == 0 ? "" : result.output.substr(result.output.find("adamini:"), 500);
  }

  std::string Compress(std::vector<std::string> inputs) const {
    std::vector<std::string> arguments = {"adacmp", "COMPRESS"};
    inputs.insert(inputs.end(), {"CMPFDT=" + folder / "fixture/1.fdt", "AUSBA=/dev/null"});
    for (const std::string& dd : inputs) arguments.insert(arguments.end(), {"--dd", dd});
    return Failure(arguments);
  }

  const TempDir folder;
  const std::string database = folder / "db";
};

TEST_CASE_METHOD(Utility, "sequential files") {
  const std::string input = "EBAND=" + folder.Write("input", std::string(32760, 'x'));
  CHECK(Compress({input + ",RECFM=FB,LRECL=2,BLKSIZE=32760"}) == "");
  CHECK(Mentions(Compress({input + ",RECFM=F,LRECL=32761"}), "32760"));
  const std::string too_long = folder.Write("long", "\x7F\xF9" + std::string(32759, '\0'));
  CHECK(Mentions(Compress({"EBAND=" + too_long + ",RECFM=V"}), "EBAND"));

  std::vector<std::string> parts(100, "EBAND=" + folder.Write("part", "xx") + ",RECFM=F,LRECL=2");
  CHECK(Compress(parts) == "");
  parts.push_back(parts.back());
  CHECK(Mentions(Compress(parts), "at most 99"));
}

TEST_CASE_METHOD(Utility, "cards") {
  const auto select = [&](const std::string& request) {
    return Failure(
        {"adasel", "--db", database, "--dd",
         "KARTE=" + folder.Write("cards", "TEST SELECT ALL FILE 1\n" + request + "END")});
  };
  const auto nested = [](size_t depth) {
    return "WITH\n" + Repeat("(\n", depth) + "ISN = 1\n" + Repeat(")\n", depth) + "DISPLAY AA\n";
  };
  CHECK(select(nested(64)) == "");
  CHECK(Mentions(select(nested(65)), "nested too deeply"));
  CHECK(Mentions(select(Repeat("IF ISN = 1 THEN\n", 20000) + "DISPLAY AA\n"), "nested too deeply"));
  CHECK(Mentions(select(std::string(16 << 20, '\n')), "16 M"));
  CHECK(Mentions(Failure({"run", "--db", database, folder / "cards"}), "16 M"));
  CHECK(
      Mentions(Failure({"serve", database, "--port", "0", "--max-connections", "20001"}), "20000"));
  CHECK(Mentions(
      Failure({"adadbs", "--db", database, "RENAME FILE=1,NAME=" + std::string(17, 'N')}), "16"));
  CHECK(Mentions(Failure({"adasav", "--db", database, "SAVE DRIVES=9"}), "8"));
  CHECK(Mentions(Failure({"adasav", "--dd", "DEL9=" + folder / "delta", "MERGE"}), "DEL1"));
  CHECK(Mentions(Failure({"adalod", "--db", database, "UPDATE FILE=1,PASSWORD=123456789"}),
                 "1 to 8"));
}

TEST_CASE_METHOD(Utility, "the oldest checkpoint is dropped") {
  const auto first_is_kept_after = [&](const Request& request, int count) {
    {
      const Attached attached(kDatabase, database, "SYNC=OFF");
      User user(kDatabase);
      while (count-- > 0) REQUIRE(user(request).response == 0);
    }
    const ProgramResult report = RunAdamini({"adarep", "--db", database, "CPLIST"});
    REQUIRE(report.status == 0);
    return report.output.find("1ST.") != std::string::npos;
  };
  // It writes a checkpoint, and unlike C1 does not flush.
  const Request exclusive{.command = "OP", .rb = "EXU=1."};
  CHECK(first_is_kept_after({.command = "C1", .cid = Cid("1ST.")}, 1));
  CHECK(first_is_kept_after(exclusive, 9990));  // Each attach writes some too.
  CHECK_FALSE(first_is_kept_after(exclusive, 10));
}

}  // namespace
}  // namespace adamini::testing
