// The files that the utilities of earlier versions wrote must be read for ever. When one of these
// formats gets a new version, add a sample and keep the old ones:
//
//   formats_tests '[write-utilities]' && mv utilities-new utilities-<n>
//   cmake -E tar cJf utilities-<n>.tar.xz utilities-<n>
#include <filesystem>

#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"
#include "tests/support/user.h"

namespace adamini::testing {
namespace {

namespace fs = std::filesystem;
using Strings = std::vector<std::string>;

constexpr const char* kFiles[] = {"full",   "delta",   "copy",     "plog",
                                  "unload", "extract", "position", "rlog"};

class Samples : public TempDir {
 public:
  // Each of `files` is a DD name, a colon and a name in this folder.
  std::string Run(const std::string& utility, const Strings& files, const std::string& card) const {
    Strings line = {utility, "--db", *this / "db", card};
    for (std::string file : files) {
      line.insert(line.end(), {"--dd", file.replace(file.find(':'), 1, "=" + path() + "/")});
    }
    const ProgramResult result = RunAdamini(line);
    INFO(result.output);
    REQUIRE(result.status == 0);
    return result.output;
  }

  // Each stage adds a record that bears its name, and a large object.
  void Add(const std::string& stage) const {
    const Attached db(1, *this / "db", "PLOG=YES");
    User ann(1);
    ann({.command = "OP", .add1 = "ANN", .rb = "."});
    const std::string record = stage + std::string(300, stage[0]);
    REQUIRE(ann({.command = "N1", .file = 5, .fb = "KY,LO,300.", .rb = record}).response == 0);
    ann({.command = "CL", .options = " E", .rb = stage});
  }

  void CheckAllStages() const {
    const Attached db(1, *this / "db");
    User ann(1);
    for (const uint32_t file : {5, 6}) {
      uint32_t isn = 0;
      for (const std::string stage : {"full", "dlta", "copy", "plog"}) {
        const Reply found =
            ann({.command = "S1", .file = file, .fb = "LO,300.", .sb = "KY.", .vb = stage});
        CHECK(found.isn == ++isn);
        CHECK(found.rb == std::string(300, stage[0]));
      }
    }
    CHECK(ann({.command = "RE", .options = "I", .add1 = "ANN", .rb_size = 4}).rb == "plog");
  }
};

TEST_CASE_METHOD(Samples, "Write the utilities' samples into the current folder",
                 "[.write-utilities]") {
  Write("definitions/5.fdt", "1,KY,4,A,DE,UQ\n1,LO,0,A,LB,NU\n");
  REQUIRE(RunAdamini({"create", *this / "db", "--from", *this / "definitions"}).status == 0);
  Run("adarai", {"RLOGR1:rlog"}, "PREPARE");
  Add("full");
  Run("adasav", {"SAVE1:full"}, "SAVE");
  Add("dlta");
  Run("adasav", {"SAVE1:delta"}, "SAVE DELTA");
  Add("copy");
  Run("adares", {"SIAUS1:copy"}, "PLCOPY ALL");
  Run("adacdc", {"SIIN:copy", "CDCEXT:extract", "CDCTXO:position"}, "PHASE=1,RESETTXF");
  Add("plog");
  fs::copy(*this / "db/plog.0006", *this / "plog");
  Run("adauld", {"OUT1:unload"}, "FILE=5");
  fs::create_directory("utilities-new");
  for (const char* name : kFiles) fs::copy(*this / name, "utilities-new");
}

TEST_CASE("Every version's saves, logs, unload, change extract and RLOG are read") {
  int versions = 0;
  for (const auto& sample : fs::directory_iterator(ADAMINI_SAMPLES_DIR)) {
    if (!sample.path().filename().string().starts_with("utilities-")) continue;
    INFO(sample.path());
    ++versions;
    const Samples folder;
    for (const char* name : kFiles) fs::copy(sample.path() / name, folder / name);
    folder.Run("adasav", {"REST1:full", "DEL1:delta"}, "RESTORE DELTA");
    folder.Run("adares", {"SIIN:copy", "SIIN:plog"}, "REGENERATE");
    folder.Run("adalod", {"EBAND:unload"}, "LOAD FILE=6");
    folder.CheckAllStages();

    folder.Run("adacdc", {"CDCEXT:extract", "CDCJSON:early"}, "PHASE=2");
    CHECK(ReadFile(folder / "early").find(R"("KY":"dlta")") != std::string::npos);
    folder.Run("adacdc", {"SIIN:copy", "SIIN:plog", "CDCTXI:position", "CDCJSON:late"}, "FILE=5");
    CHECK(ReadFile(folder / "late").find(R"("KY":"dlta")") == std::string::npos);
    CHECK(ReadFile(folder / "late").find(R"("KY":"plog")") != std::string::npos);
    CHECK(folder.Run("adarai", {"RLOGR1:rlog"}, "LIST").find("ADASAV SAVE DELTA") !=
          std::string::npos);
  }
  CHECK(versions > 0);
}

}  // namespace
}  // namespace adamini::testing
