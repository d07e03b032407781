// What happens to the database as a whole: creation, restarts, crashes, snapshots and refresh.
#include <cstdio>
#include <filesystem>

#include "adamini.h"
#include "tests/simulation/steps.h"
#include "tests/support/program.h"

namespace adamini::simulation {
namespace {

namespace fs = std::filesystem;

constexpr int64_t kStartOfTime = 1700000000;

// Small pools, logs and maps make flushes and map growth frequent.
constexpr std::array kPoolSizes = {",LBP=64K", ",LBP=256K", ",LBP=2M", ""};
constexpr std::array kLogSizes = {",LP=64K", ",LP=256K", ",LP=1M"};
constexpr std::array kMapSizes = {",MAPSIZE=128K", ",MAPSIZE=1M", ""};

void Note(const World& world, const std::string& event) {
  if (world.calls >= world.print_from_call) std::printf("-- %s\n", event.c_str());
}

void Run(const std::vector<std::string>& arguments) {
  const testing::ProgramResult result = testing::RunAdamini(arguments);
  if (result.status != 0) throw Mismatch("adamini " + arguments[0] + " failed: " + result.output);
}

void SetClock(World& world) {
  CheckResponse(adamini_clock_set(kDbid, (kStartOfTime + world.now) * 1000000), {});
}

void Attach(World& world) {
  std::string parameters =
      "WARNINGS=OFF,TT=" + std::to_string(kTransactionLimit) +
      ",TNAE=" + std::to_string(kIdleLimit) + ",TNAX=" + std::to_string(kIdleLimit) +
      ",TNAA=" + std::to_string(kAccessIdleLimit) + ",NISNHQ=" + std::to_string(world.max_holds);
  parameters += world.dialect.parameter;
  if (world.random.Percent(85)) parameters += ",SYNC=OFF";
  if (world.durable && world.random.Percent(5)) parameters += ",PLOG=ON";
  parameters += world.random.Pick(kPoolSizes);
  parameters += world.random.Pick(kLogSizes);
  parameters += world.random.Pick(kMapSizes);
  Note(world, "attach with " + parameters);
  world.database.emplace(kDbid, world.folder / (world.durable ? "db" : "fixture"), parameters);
  SetClock(world);
}

// A copy of the files of a running database is what a killed process leaves.
void Crash(World& world) {
  Note(world, "crash");
  fs::copy(world.folder / "db", world.folder / "image");
  world.database.reset();
  fs::remove_all(world.folder / "db");
  fs::rename(world.folder / "image", world.folder / "db");
}

// Recovers and reads without writing the directory.
void ReadAsScratch(World& world) {
  Note(world, "attach as scratch");
  const testing::Attached scratch(kDbid, "scratch:" + world.folder / "db",
                                  "WARNINGS=OFF" + std::string(world.dialect.parameter));
  ReadEverything(world);
}

void RestartDirectory(World& world) {
  if (world.random.Percent(70)) Crash(world);
  world.database.reset();
  if (world.random.Percent(20)) ReadAsScratch(world);
  Attach(world);
}

std::string AnySnapshotName(World& world) {
  return "state" + std::to_string(world.random.Below(3));
}

void RewindPrivateDatabase(World& world) {
  const std::string name = AnySnapshotName(world);
  if (world.snapshots.contains(name) && world.random.Percent(95)) {
    Note(world, "restore " + name);
    CheckResponse(adamini_restore(kDbid, name.c_str()), {});
    world.model.data() = world.snapshots[name];
  } else {
    Note(world, "reset");
    CheckResponse(adamini_reset(kDbid), {});
    world.model.data() = {};
    SetClock(world);
  }
}

void Refresh(World& world) {
  world.Do({.command = "E1", .file = kReusingFile, .cid = testing::Cid("")});
  world.model.file(kReusingFile) = {};
}

}  // namespace

void CreateDatabase(World& world) {
  world.folder.Write("fixture/1.fdt", kFdt);
  world.folder.Write("fixture/2.fdt", kFdt);
  world.folder.Write("fixture/2.fdu", kReusingFdu);
  if (world.durable) Run({"create", world.folder / "db", "--from", world.folder / "fixture"});
  Attach(world);
}

void Restart(World& world) {
  world.model.Restart();
  world.sessions = {};
  world.rights = {};
  world.durable ? RestartDirectory(world) : RewindPrivateDatabase(world);
  ReadEverything(world);
  if (world.random.Percent(10)) Refresh(world);
}

// It holds the committed state, and the users go on undisturbed.
void TakeSnapshot(World& world) {
  if (world.durable) return;
  const std::string name = AnySnapshotName(world);
  Note(world, "snapshot " + name);
  CheckResponse(adamini_snapshot(kDbid, name.c_str()), {});
  Model committed = world.model;
  committed.Restart();
  world.snapshots[name] = std::move(committed.data());
}

void DetachAndVerify(World& world) {
  world.database.reset();
  if (world.durable) Run({"verify", world.folder / "db"});
}

}  // namespace adamini::simulation
