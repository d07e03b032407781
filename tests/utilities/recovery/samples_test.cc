// Saves, logs and unloads that earlier versions wrote must be read for ever. When one of these
// formats gets a new version, add a sample and keep the old ones:
//
//   recovery_tests '[write]' && mv version-new version-2
//   cmake -E tar cJf version-2.tar.xz version-2
#include <filesystem>

#include "tests/support/catch.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFiles[] = {"full", "delta", "copy", "plog", "unload"};

// Each stage adds a record that bears its name, and a large object.
void Add(const Site& site, const std::string& stage) {
  const Attached db(1, site / "small", "PLOG=YES");
  User ann(1);
  ann({.command = "OP", .add1 = "ANN", .rb = "."});
  const std::string record = stage + std::string(300, stage[0]);
  REQUIRE(ann({.command = "N1", .file = 5, .fb = "KY,LO,300.", .rb = record}).response == 0);
  ann({.command = "CL", .options = " E", .rb = stage});
}

TEST_CASE("Writes the samples of the present formats", "[.][write]") {
  const Site site;
  site.Write("definitions/5.fdt", "1,KY,4,A,DE,UQ\n1,LO,0,A,LB,NU\n");
  REQUIRE(RunAdamini({"create", site / "small", "--from", site / "definitions"}).status == 0);
  Add(site, "full");
  site.Run("adasav", "small", {"SAVE1:full", "SAVE"});
  Add(site, "dlta");
  site.Run("adasav", "small", {"SAVE1:delta", "SAVE DELTA"});
  Add(site, "copy");
  site.Run("adares", "small", {"SIAUS1:copy", "PLCOPY ALL"});
  Add(site, "plog");
  fs::copy(site / "small/plog.0005", site / "plog");
  site.Run("adauld", "small", {"OUT1:unload", "FILE=5"});
  fs::create_directory("version-new");
  for (const char* name : kFiles) fs::copy(site / name, "version-new");
}

TEST_CASE("Every version's save, delta, logs and unload are read") {
  int versions = 0;
  for (const auto& sample : fs::directory_iterator(ADAMINI_SAMPLES_DIR)) {
    if (!sample.path().filename().string().starts_with("version-")) continue;
    INFO(sample.path());
    ++versions;
    const Site site;
    for (const char* name : kFiles) fs::copy(sample.path() / name, site / name);
    site.Run("adasav", "old", {"REST1:full", "DEL1:delta", "RESTORE DELTA"});
    site.Run("adares", "old", {"SIIN:copy", "SIIN:plog", "REGENERATE"});
    site.Run("adalod", "old", {"EBAND:unload", "LOAD FILE=6"});

    const Attached db(1, site / "old");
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
  CHECK(versions > 0);
}

}  // namespace
}  // namespace adamini::testing
