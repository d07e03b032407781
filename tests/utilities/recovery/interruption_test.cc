// Each utility that changes a database is killed, and made to fail, at every sync and rename.
#include <csignal>
#include <filesystem>

#include "tests/support/catch.h"
#include "tests/support/variable.h"
#include "tests/utilities/recovery/site.h"

namespace adamini::testing {
namespace {

namespace fs = std::filesystem;

struct Step {
  std::string utility;
  std::vector<std::string> arguments;  // its output, if it has one, is "outputs/out"
  bool ends_with_switch = false;       // no sync or rename follows the moment of its change
};

class Interrupted : public Site {
 public:
  // Files 1 and 2 are saved in "save" with one record each, and "db" then gets one more each.
  Interrupted() : Site("site", false) {
    Add("SAVE");
    Run("adasav", "db", {"SAVE1:save", "SAVE"});
    Add("LATE");
  }

  void Sweep(const std::string& database, const Step& step) const {
    const std::string before = Facts(database);
    const size_t checkpoints = UtilityCheckpoints(database);
    REQUIRE(Try(database, step, "kill 0").status == 0);
    const std::string after = Facts("trial");
    REQUIRE(before != after);
    const bool has_output = fs::exists(*this / "outputs/out");
    for (const std::string how : {"kill ", "fail "}) {
      int done = 0;
      int undone = 0;
      for (int call = 1;; ++call) {
        const ProgramResult result = Try(database, step, how + std::to_string(call));
        if (result.output.find("interrupted") == std::string::npos) break;
        INFO(step.arguments.back() << ": " << how << call << "\n" << result.output);
        const std::string facts = Facts("trial");
        REQUIRE((facts == before || facts == after));
        ++(facts == after ? done : undone);
        CHECK(result.status == (how == "kill " ? 128 + SIGKILL : facts == after ? 16 : 35));
        if (facts == before) CHECK_FALSE(fs::exists(*this / "outputs/out"));
        if (facts == before && how == "fail ") CHECK(fs::is_empty(*this / "outputs"));
        if (facts == after && has_output) CHECK_FALSE(fs::is_empty(*this / "outputs"));
        if (how == "kill ") CheckLogs(checkpoints, facts == after);
      }
      CHECK((done == 0) == step.ends_with_switch);
      CHECK(undone > 0);
    }
  }

 protected:
  void Add(const std::string& key) const {
    const Attached attached(1, db(), "PLOG=YES");
    User ann(1);
    ann({.command = "C1", .cid = Cid(key)});
    for (const uint32_t file : {1, 2}) {
      REQUIRE(ann({.command = "N1", .file = file, .fb = "KY.", .rb = key}).response == 0);
    }
    ann({.command = "CL"});
  }

  // On a copy, "trial". The smallest pool makes a utility flush in the midst of its work.
  ProgramResult Try(const std::string& database, const Step& step, const std::string& order) const {
    for (const char* name : {"trial", "outputs"}) fs::remove_all(*this / name);
    fs::copy(*this / database, *this / "trial");
    fs::create_directory(*this / "outputs");
    const Variable interrupt("INTERRUPT", order);
    const Variable preload("LD_PRELOAD", ADAMINI_INTERRUPTER);
    const Variable sanitizer("ASAN_OPTIONS", "verify_asan_link_order=0");
    const Variable parameters("ADAMINI_PARAMS", "LBP=1");
    return Site::Try(step.utility, "trial", step.arguments);
  }

  // The files' definitions, and their keys in physical order and in the index.
  std::string Facts(const std::string& database) const {
    const Attached attached(1, "scratch:" + *this / database);
    User user(1);
    std::string facts;
    for (const uint32_t file : {1, 2, 3}) {
      facts += user({.command = "LF", .file = file, .rb_size = 200}).rb;
      for (const std::string command : {"L2", "L9"}) {
        const Request read{.command = command,
                           .file = file,
                           .cid = Cid(command + "  "),
                           .add1 = command == "L9" ? "KY" : "",
                           .fb = "KY."};
        Reply reply = user(read);
        for (; reply.response == 0; reply = user(read)) facts += reply.rb;
        facts += std::to_string(reply.response);
      }
    }
    return facts;
  }

  // The next session must leave logs without a gap, and without the checkpoint of an undone run.
  void CheckLogs(size_t earlier, bool done) const {
    { const Attached attached(1, *this / "trial"); }
    CHECK((UtilityCheckpoints("trial") > earlier) == done);
  }

  size_t UtilityCheckpoints(const std::string& database) const {
    const std::string log = Run("adaplp", database, {"PLOGPRI TYPE=C1"}).output;
    size_t count = 0;
    for (const char* name : {"SYNP", "SYNS"}) {
      for (size_t at = 0; (at = log.find(name, at)) != std::string::npos; ++at) ++count;
    }
    return count;
  }
};

TEST_CASE_METHOD(Interrupted, "An interrupted run of several functions does all or none") {
  Sweep("db", {"adadbs", {"REFRESH FILE=1", "RENUMBER FILES=2,3", "RELEASE FILE=3,DESCRIPTOR=MV"}});
  Sweep("db", {"adainv", {"RELEASE FILE=1,DESCRIPTOR=KY", "INVERT FILE=2,FIELD=TX"}});
}

TEST_CASE_METHOD(Interrupted, "The output of an interrupted run is there only if its change is") {
  Sweep("db", {"adalod", {"OLD:outputs/out", "UPDATE FILE=1,DELISN=1"}});
  Sweep("db", {"adaord", {"FILEA:outputs/out", "REORDB SORTSEQ=KY"}});
}

TEST_CASE_METHOD(Interrupted, "A run that fails while it names its outputs says where they are") {
  const Step unload{"adauld", {"OUT1:outputs/one", "OUT2:outputs/two", "FILE=1"}};
  int pending = 0;
  for (int call = 1;; ++call) {
    const ProgramResult result = Try("db", unload, "fail " + std::to_string(call));
    if (result.status == 0) break;
    const auto files = std::distance(fs::directory_iterator(*this / "outputs"), {});
    CHECK(files == (result.status == 16 ? 2 : 0));
    if (result.status != 16 || fs::exists(*this / "outputs/two")) continue;
    CHECK(Says(result, "OUT2 is complete, as"));
    ++pending;
  }
  CHECK(pending > 0);
}

TEST_CASE_METHOD(Interrupted, "An interrupted recovery step does all or nothing") {
  Sweep("db", {"adasav", {"REST1:save", "RESTORE OVERWRITE"}});
  Sweep("db", {"adasav", {"REST1:save", "RESTORE FILES=1,2,OVERWRITE"}});
  Sweep("db", {"adares", {"BACKOUT MPLOG,TOCP=LATE"}, /*ends_with_switch=*/true});
  Run("adasav", "new", {"REST1:save", "RESTORE"});
  Sweep("new", {"adares", {"SIIN:db", "REGENERATE"}});
}

TEST_CASE_METHOD(Interrupted, "A backout whose log is torn keeps records and ET data together") {
  {
    const Attached attached(1, db(), "PLOG=YES");
    User ann(1);
    REQUIRE(ann({.command = "OP", .add1 = "ANN", .rb = "UPD=1."}).response == 0);
    for (const std::string key : {"DAWN", "DUSK"}) {
      ann({.command = "C1", .cid = Cid(key)});
      REQUIRE(ann({.command = "N1", .file = 1, .fb = "KY.", .rb = key}).response == 0);
      REQUIRE(
          ann({.command = "ET", .options = " E", .rb = "after " + key, .rb_size = 0}).response ==
          0);
    }
    ann({.command = "CL"});
  }
  const Step backout{"adares", {"BACKOUT MPLOG,TOCP=DUSK"}};
  const std::string before = StateOf(db());
  REQUIRE(Try("db", backout, "kill 0").status == 0);
  const std::string after = StateOf(*this / "trial");
  REQUIRE(after.find("after DAWN") != std::string::npos);
  int torn = 0;
  for (int call = 1; Try("db", backout, "kill " + std::to_string(call)).status != 0; ++call) {
    std::string log = ReadFile(*this / "trial/protection.log");
    const size_t end = log.find("ADARES BACKOUT");
    if (end == std::string::npos) continue;
    log.at(log.rfind("after DAWN", end)) = '\0';
    Write("trial/protection.log", log);
    ++torn;
    const std::string state = StateOf(*this / "trial");
    CHECK((state == before || state == after));
  }
  CHECK(torn > 0);
}

}  // namespace
}  // namespace adamini::testing
