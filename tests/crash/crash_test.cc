// Kills and power loss: every acknowledged ET is there afterwards, and nothing uncommitted is.
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <thread>

#include "adamini.h"
#include "tests/crash/child.h"
#include "tests/crash/disk.h"
#include "tests/crash/tellers.h"
#include "tests/support/catch.h"

namespace adamini::crash {
namespace {

using testing::NumberFromEnvironment;
using testing::Random;

enum Phase { kAutorestart, kWork, kFlush, kPhases };

struct Victim {
  Progress progress;
  std::atomic<Phase> phase;
};

// When to die: after a time, or in the midst of an operation on the disk.
struct Doom {
  uint64_t seed;
  std::string parameters;
  int operations = 0;  // Counted only in `phase`; 0 is never.
  Phase phase = kWork;
};

int WorkUntilKilled(const std::string& directory, const Doom& doom, Victim& victim) {
  Random random(doom.seed);
  std::atomic<int> operations = 0;
  const uint64_t torn_at = random.Next();
  const Interposer interposer(directory, [&](Io& io, const Perform& perform) {
    if (victim.phase == kWork && io.file == kDataFile) victim.phase = kFlush;
    const bool dies = victim.phase == doom.phase && ++operations == doom.operations;
    // The kernel copies whole pages.
    if (dies) io.bytes.resize(std::min<size_t>(io.bytes.size(), torn_at % 8 * 4096));
    const int error = perform(io);
    if (dies) raise(SIGKILL);
    if (victim.phase == kFlush && io.kind == Io::kSyncedWrite) victim.phase = kWork;
    return error;
  });
  if (const int response = adamini_attach(kDbid, directory.c_str(), doom.parameters.c_str()))
    return response % 128;
  if (doom.operations > 0 && doom.phase == kAutorestart) raise(SIGKILL);
  victim.phase = kWork;
  return (random.Percent(50) ? RunInTurns : RunInThreads)(random.Next(), UINT64_MAX,
                                                          victim.progress) %
         128;
}

void Kill(const std::string& directory, Random& random, Victim& victim) {
  Doom doom{random.Next(), AnySizes(random) + (random.Percent(40) ? ",SYNC=OFF" : "")};
  if (random.Percent(50)) {
    doom.phase = random.Percent(40) ? kAutorestart : kFlush;
    doom.operations = random.Between(1, doom.phase == kAutorestart ? 8 : 40);
  }
  INFO(doom.parameters);
  victim.phase = kAutorestart;
  const pid_t child = StartChild([&] { return WorkUntilKilled(directory, doom, victim); });
  if (doom.operations == 0) {
    for (int i = random.Percent(85) ? 5000 : 0; i > 0 && victim.phase == kAutorestart; --i)
      usleep(200);
    usleep(random.Below(victim.phase == kAutorestart ? 2000 : 20000));
    kill(child, SIGKILL);
  }
  REQUIRE(AwaitChild(child) == 128 + SIGKILL);
}

TEST_CASE("A killed process leaves exactly the committed work", "[kill]") {
  Random random(testing::TestSeed());
  const testing::TempDir folder;
  const std::string directory = CreateLedger(folder);
  const Shared<Victim> victim;
  std::array<unsigned, kPhases> kills{};
  for (uint64_t round = NumberFromEnvironment("ADAMINI_TEST_KILLS", 20); round > 0; --round) {
    Kill(directory, random, *victim);
    ++kills[victim->phase];
    // A copy is checked, so that the next victim has the autorestart to do.
    WriteImage(ReadImage(directory), folder / "copy");
    const Audit audit = AuditLocation(folder / "copy", victim->progress.Now());
    REQUIRE(audit.fault == "");
    REQUIRE(VerifyFindings(round % 2 == 0 ? directory : folder / "copy") == "");
    victim->progress.Set(audit.numbers);
  }
  unsigned transactions = 0;
  for (uint32_t number : victim->progress.Now().acknowledged) transactions += number;
  std::printf("kills: %u in autorestart, %u in a flush, %u in other work; %u transactions\n",
              kills[kAutorestart], kills[kFlush], kills[kWork], transactions);
  CHECK(transactions > 0);
  CHECK(kills[kAutorestart] > 0);
  CHECK(kills[kFlush] > 0);
}

// Runs tellers again and again, each time on what a crash left of the run before.
class PowerLossRig {
 public:
  PowerLossRig(uint64_t seed, bool sync)
      : random_(seed),
        sync_(sync),
        directory_(CreateLedger(folder_)),
        disk_(ReadImage(directory_)) {}

  void Round() {
    const std::vector<Event> events = Record();
    const size_t crash = random_.Below(events.size());
    Disk disk = disk_;
    for (size_t i = 0; i < events.size(); ++i) {
      INFO("before operation " << i << " of kind " << events[i].io.kind << " on "
                               << events[i].io.file);
      const bool syncs = events[i].io.kind == Io::kSync || events[i].io.kind == Io::kSyncedWrite;
      if (syncs || events[i].io.file == kLogFile) Check(disk, Disk::Loss::kAll, events[i].promise);
      if (syncs) Check(disk, AnyLoss(), events[i].promise);
      if (i == crash) GoOnFrom(disk, events[i].promise);
      disk.Apply(events[i], i);
    }
    WriteImage(disk_.AfterPowerLoss(Disk::Loss::kNone, random_), directory_);
  }

  unsigned images() const { return images_; }

 private:
  std::vector<Event> Record() {
    Recorder recorder(directory_, progress_, !sync_);
    const Interposer interposer(directory_, std::bind_front(&Recorder::Handle, &recorder));
    {
      const testing::Attached database(kDbid, directory_,
                                       AnySizes(random_) + (sync_ ? "" : ",SYNC=OFF"));
      const auto run = sync_ && random_.Percent(40) ? RunInThreads : RunInTurns;
      REQUIRE(run(random_.Next(), random_.Between(40, sync_ ? 160 : 400), progress_) == 0);
    }
    return recorder.events();
  }

  Disk::Loss AnyLoss() { return static_cast<Disk::Loss>(random_.Between(1, 5)); }

  // Without SYNC any number of the latest transactions may be lost, but only as a whole.
  Numbers CheckImage(const Image& image, Promise promise) {
    if (!sync_) promise.acknowledged = {};
    WriteImage(image, folder_ / "image");
    const Audit audit = AuditLocation("scratch:" + folder_ / "image", promise);
    REQUIRE(audit.fault == "");
    if (++images_ % 50 == 0) REQUIRE(VerifyFindings(folder_ / "image") == "");
    return audit.numbers;
  }

  void Check(const Disk& disk, Disk::Loss loss, const Promise& promise) {
    INFO("loss " << static_cast<int>(loss));
    CheckImage(disk.AfterPowerLoss(loss, random_), promise);
  }

  // After a mere kill, what the process wrote is still unsynced, and the next loss may take it.
  void GoOnFrom(const Disk& disk, const Promise& promise) {
    const bool killed = random_.Percent(40);
    const Image image = disk.AfterPowerLoss(killed ? Disk::Loss::kNone : AnyLoss(), random_);
    progress_.Set(CheckImage(image, promise));
    disk_ = killed ? disk : Disk(image);
    disk_.EndRecording();
    for (int teller = 0; killed && teller < kTellers; ++teller) {
      progress_.acknowledged[teller] = promise.acknowledged[teller];
      progress_.attempted[teller] = promise.attempted[teller];
    }
  }

  Random random_;
  bool sync_;
  testing::TempDir folder_;
  std::string directory_;
  Disk disk_;
  Progress progress_;
  unsigned images_ = 0;
};

TEST_CASE("Power loss at any sync leaves whole transactions, with SYNC all acknowledged ones",
          "[power]") {
  const bool sync = GENERATE(true, false);
  INFO("SYNC=" << (sync ? "ON" : "OFF"));
  PowerLossRig rig(testing::TestSeed(), sync);
  for (uint64_t round = NumberFromEnvironment("ADAMINI_TEST_POWER_ROUNDS", 2); round > 0; --round)
    rig.Round();
  std::printf("power loss, SYNC=%s: %u disk images\n", sync ? "ON" : "OFF", rig.images());
  CHECK(rig.images() > 0);
}

}  // namespace
}  // namespace adamini::crash
