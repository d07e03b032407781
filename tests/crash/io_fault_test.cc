// A failing disk: the caller gets an error, and the database opens whole afterwards.
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "adamini.h"
#include "tests/crash/child.h"
#include "tests/crash/disk.h"
#include "tests/crash/tellers.h"
#include "tests/support/catch.h"

namespace adamini::crash {
namespace {

constexpr int kNoSpace = 77;
constexpr int kIoError = 99;
constexpr int kNotActive = 148;
constexpr uint64_t kSteps = 120;

struct Fault {
  const char* name;
  int error;
  bool lasts;          // Every later operation fails too.
  bool writes_a_part;  // Half of the bytes arrive before the error.
};

constexpr std::array<Fault, 4> kFaults = {{
    {"one I/O error", EIO, false, false},
    {"an I/O error in mid-write", EIO, false, true},
    {"a dead disk", EIO, true, false},
    {"a full disk", ENOSPC, true, true},
}};

struct Mode {
  const char* parameters;
  bool in_threads;
};

constexpr std::array<Mode, 4> kModes = {
    {{"", false}, {"", true}, {",PLOG=ON", false}, {",SYNC=OFF", false}}};

struct Run {
  uint64_t seed;
  std::string parameters;
  bool in_threads;
  int failing_operation = 0;
  Fault fault{};
};

// Returns the first response that was not 0, from attach to detach.
int Work(const std::string& directory, const Run& run, Progress& progress) {
  int response = adamini_attach(kDbid, directory.c_str(), run.parameters.c_str());
  const bool attached = response == 0;
  if (attached) response = (run.in_threads ? RunInThreads : RunInTurns)(run.seed, kSteps, progress);
  // The message is the failing thread's.
  if (response != 0 && !(attached && run.in_threads))
    CHECK(std::string(adamini_last_error()).find(directory) != std::string::npos);
  if (!attached) return response;
  if (response != 0) CHECK(testing::User(kDbid)({.command = "ET"}).response == kNotActive);
  const int detach_response = adamini_detach(kDbid);
  return response != 0 ? response : detach_response;
}

// Returns false if the run had too few operations to reach the fault.
bool RunWithFault(const testing::TempDir& folder, const Image& start, const Run& run) {
  INFO(run.fault.name << " at operation " << run.failing_operation << " with " << run.parameters);
  const std::string directory = folder / "db";
  WriteImage(start, directory);
  Progress progress;
  Recorder recorder(directory, progress, false);
  std::atomic<int> operations = 0;
  int response = 0;
  {
    const Interposer interposer(directory, [&](Io& io, const Perform& perform) {
      const int since = ++operations - run.failing_operation;
      if (since < 0 || (since > 0 && !run.fault.lasts)) return recorder.Handle(io, perform);
      if (since == 0 && run.fault.writes_a_part && io.kind == Io::kWrite) {
        io.bytes.resize(io.bytes.size() / 1024 * 512);
        recorder.Handle(io, perform);
      }
      return run.fault.error;
    });
    response = Work(directory, run, progress);
  }
  if (operations < run.failing_operation) return false;
  CHECK((response == (run.fault.error == ENOSPC ? kNoSpace : kIoError) || response == kNotActive));
  REQUIRE(AuditLocation(directory, progress.Now()).fault == "");
  if (run.failing_operation % 10 == 0) REQUIRE(VerifyFindings(directory) == "");
  if (run.parameters.ends_with("SYNC=OFF")) return true;

  // A kernel may forget the pages whose write failed, so no ET may rest on them.
  Disk disk(start);
  for (size_t i = 0; i < recorder.events().size(); ++i) disk.Apply(recorder.events()[i], i);
  testing::Random random(run.seed);
  WriteImage(disk.AfterPowerLoss(Disk::Loss::kAll, random), directory);
  REQUIRE(AuditLocation("scratch:" + directory, progress.Now()).fault == "");
  return true;
}

TEST_CASE("A failed write or sync is reported and loses no acknowledged ET", "[faults]") {
  testing::Random random(testing::TestSeed());
  const testing::TempDir folder;
  const Image start = ReadImage(CreateLedger(folder));
  // The short form fails a sample of the operations, and the long form each one in each way.
  const uint64_t sweeps = testing::NumberFromEnvironment("ADAMINI_TEST_FAULT_SWEEPS", 0);
  unsigned faults = 0;
  for (uint64_t sweep = 0; sweep < kModes.size() * std::max<uint64_t>(1, sweeps * kFaults.size());
       ++sweep) {
    const size_t mode = sweep % kModes.size();
    Run run{random.Next(), AnySizes(random) + kModes[mode].parameters, kModes[mode].in_threads};
    do {
      run.failing_operation += sweeps == 0 ? random.Between(1, 16) : 1;
      run.fault =
          sweeps == 0 ? random.Pick(kFaults) : kFaults[sweep / kModes.size() % kFaults.size()];
    } while (RunWithFault(folder, start, run) && ++faults > 0);
  }
  std::printf("I/O faults: %u\n", faults);
  CHECK(faults > 2);
}

TEST_CASE("Interrupted and short writes to the log are carried on", "[faults]") {
  const testing::TempDir folder;
  const std::string directory = CreateLedger(folder);
  Progress progress;
  int writes = 0;
  const Interposer interposer(directory, [&](Io& io, const Perform& perform) {
    if (io.file != kLogFile || io.kind != Io::kWrite) return perform(io);
    io.bytes.resize((io.bytes.size() + 1) / 2);
    return ++writes % 3 == 0 ? EINTR : perform(io);
  });
  {
    const testing::Attached database(kDbid, directory);
    REQUIRE(RunInTurns(testing::TestSeed(), kSteps, progress) == 0);
    WriteImage(ReadImage(directory), folder / "killed");
  }
  CHECK(writes > 0);
  CHECK(AuditLocation(folder / "killed", progress.Now()).fault == "");
}

TEST_CASE("A read-only directory is refused, and can be read as scratch", "[faults]") {
  const testing::TempDir folder;
  const std::string directory = CreateLedger(folder);
  Progress progress;
  {
    const testing::Attached database(kDbid, directory, "SYNC=OFF");
    REQUIRE(RunInTurns(testing::TestSeed(), kSteps, progress) == 0);
  }
  const Image before = ReadImage(directory);
  for (const auto& [name, content] : before) chmod((folder / ("db/" + name)).c_str(), 0444);
  chmod(folder.path().c_str(), 0755);
  chmod(directory.c_str(), 0555);
  const int failed_check = AwaitChild(StartChild([&] {
    constexpr uid_t kNobody = 65534;  // Root may write anything.
    if (geteuid() == 0 && setuid(kNobody) != 0) return 1;
    const Audit refused = AuditLocation(directory, progress.Now());
    if (refused.response != kNotActive) return 2;
    if (refused.fault.find(directory) == std::string::npos) return 3;
    return AuditLocation("scratch:" + directory, progress.Now()).fault.empty() ? 0 : 4;
  }));
  chmod(directory.c_str(), 0755);
  CHECK(failed_check == 0);
  CHECK((ReadImage(directory) == before));
}

}  // namespace
}  // namespace adamini::crash
