// Truncated and bit-flipped files: the damage is harmless or reported, and never a wrong answer.
#include <cstdio>

#include "adamini.h"
#include "tests/crash/child.h"
#include "tests/crash/disk.h"
#include "tests/crash/tellers.h"
#include "tests/support/catch.h"
#include "tests/support/lmdb_bytes.h"

namespace adamini::crash {
namespace {

using testing::Random;

constexpr int kNotActive = 148;
constexpr int kDamagedBlock = 173;

enum Outcome { kHarmless, kRefusedAtOpen, kReportedLater, kWrong };

// A database before the damage, and what it must still hold if it opens.
struct Sample {
  Image image;
  Promise promise;
};

// One that was closed, and the same as a kill left it, with work in the log.
std::array<Sample, 2> MakeSamples(const testing::TempDir& folder, Random& random) {
  const std::string directory = CreateLedger(folder);
  const Interposer unsynced(directory, [](Io& io, const Perform& perform) { return perform(io); });
  Progress progress;
  for (const char* parameters :
       {"LBP=64K,MAPSIZE=128K,WARNINGS=OFF", "MAPSIZE=128K,WARNINGS=OFF"}) {
    const testing::Attached database(kDbid, directory, parameters);
    REQUIRE(RunInTurns(random.Next(), 400, progress) == 0);
    if (parameters[0] == 'L') continue;
    // Damage to the log's last entry looks like a torn write, so let that be nobody's work.
    testing::User last(kDbid);
    REQUIRE(last({.command = "OP", .add1 = "THELAST1", .rb = "UPD."}).response == 0);
    REQUIRE(last({.command = "ET", .options = " E", .rb = "end"}).response == 0);
    WriteImage(ReadImage(directory), folder / "killed");
  }
  return {{{ReadImage(directory), progress.Now()}, {ReadImage(folder / "killed"), progress.Now()}}};
}

Outcome Judge(int response, const std::string& message, const std::string& file,
              Outcome if_reported = kReportedLater) {
  const bool named = message.find(file) != std::string::npos;
  if (named && (response == kDamagedBlock || response == kNotActive)) return if_reported;
  std::printf("response %d: %s\n", response, message.c_str());
  return kWrong;
}

// Reads everything, and unless that shows the damage, works on with flushes and reads again.
Outcome Use(const std::string& location, const Promise& promise, const std::string& file) {
  const Audit first = AuditLocation(location, promise);
  if (first.fault.starts_with("cannot attach"))
    return Judge(first.response, first.fault, file, kRefusedAtOpen);
  if (!first.fault.empty()) return Judge(first.response, first.fault, file);
  if (location.starts_with("scratch:")) return kHarmless;
  Progress progress;
  progress.Set(first.numbers);
  if (const int response = adamini_attach(kDbid, location.c_str(), "LBP=64K,WARNINGS=OFF")) {
    return Judge(response, adamini_last_error(), file);
  }
  if (const int response = RunInTurns(1, 60, progress))
    return Judge(response, adamini_last_error(), file);
  adamini_detach(kDbid);
  const Audit second = AuditLocation(location, progress.Now());
  return second.fault.empty() ? kHarmless : Judge(second.response, second.fault, file);
}

Outcome TryDamaged(const testing::TempDir& folder, const Sample& damaged, const std::string& file,
                   bool scratch) {
  const std::string directory = folder / "damaged";
  WriteImage(damaged.image, directory);
  const int status = AwaitChild(StartChild([&] {
    const Interposer unsynced(directory,
                              [](Io& io, const Perform& perform) { return perform(io); });
    const Outcome outcome = Use((scratch ? "scratch:" : "") + directory, damaged.promise, file);
    std::fflush(stdout);
    return outcome;
  }));
  INFO((scratch ? "as scratch" : "as a directory"));
  REQUIRE(status < kWrong);
  if (scratch && status != kHarmless) {
    const std::string findings = VerifyFindings(directory);
    INFO(findings);
    REQUIRE(findings.starts_with("status 1"));
    REQUIRE(findings.find(file) != std::string::npos);
  }
  if (status == kRefusedAtOpen) REQUIRE((ReadImage(directory) == damaged.image));
  return static_cast<Outcome>(status);
}

size_t AnyUsedByte(const std::string& file, Random& random) {
  const size_t last = file.find_last_not_of('\0');
  return random.Percent(5) ? random.Below(64) : random.Below(last + 1);
}

TEST_CASE("A flipped bit is harmless or reported with the file's name", "[damage]") {
  Random random(testing::TestSeed());
  const testing::TempDir folder;
  const std::array<Sample, 2> samples = MakeSamples(folder, random);
  const std::array structure = {testing::LmdbStructureBytes(samples[0].image.at(kDataFile)),
                                testing::LmdbStructureBytes(samples[1].image.at(kDataFile))};
  constexpr std::array kTargets = {"LMDB's meta pages", "LMDB's other pages",
                                   "any byte of data.mdb", "the log"};
  std::array<std::array<unsigned, kWrong>, kTargets.size()> outcomes{};
  for (uint64_t flip = testing::NumberFromEnvironment("ADAMINI_TEST_FLIPS", 40); flip > 0; --flip) {
    const size_t target = random.Pick(std::array{0, 1, 1, 1, 2, 3});
    const size_t sample = target == 3 ? 1 : random.Below(2);
    Sample damaged = samples[sample];
    const std::string name = target == 3 ? kLogFile : kDataFile;
    std::string& file = damaged.image[name];
    const size_t byte = target == 0   ? structure[sample][random.Below(2 * testing::kLmdbMetaSize)]
                        : target == 1 ? random.Pick(structure[sample])
                                      : AnyUsedByte(file, random);
    const int bit = random.Between(0, 7);
    file[byte] = static_cast<char>(file[byte] ^ (1 << bit));
    INFO("bit " << bit << " of byte " << byte << " of " << name << " in sample " << sample);
    ++outcomes[target][TryDamaged(folder, damaged, name, random.Percent(40))];
  }
  unsigned reported = 0;
  for (size_t target = 0; target < kTargets.size(); ++target) {
    const auto& counts = outcomes[target];
    std::printf("flips in %s: %u harmless, %u refused at open, %u reported later\n",
                kTargets[target], counts[kHarmless], counts[kRefusedAtOpen],
                counts[kReportedLater]);
    reported += counts[kRefusedAtOpen] + counts[kReportedLater];
  }
  CHECK(reported > 0);
}

TEST_CASE("A truncated or missing file is refused and left as it is", "[damage]") {
  Random random(testing::TestSeed());
  const testing::TempDir folder;
  for (const Sample& sample : MakeSamples(folder, random)) {
    for (const std::string name : {kDataFile, kLogFile}) {
      const size_t used = sample.image.at(name).find_last_not_of('\0');
      for (const size_t size :
           {size_t{0}, size_t{20}, size_t{4096}, size_t{8192}, used / 8192 * 4096, used}) {
        INFO(name << " cut to " << size << " bytes");
        Sample damaged = sample;
        damaged.image[name].resize(size);
        CHECK(TryDamaged(folder, damaged, name, size == 4096) == kRefusedAtOpen);
      }
      Sample damaged = sample;
      damaged.image.erase(name);
      CHECK(TryDamaged(folder, damaged, name, false) == kRefusedAtOpen);
    }
  }
}

TEST_CASE("Files that do not belong together are refused", "[damage]") {
  Random random(testing::TestSeed());
  const testing::TempDir folder, other_folder;
  const std::array<Sample, 2> samples = MakeSamples(folder, random);
  Sample mixed = samples[0];
  mixed.image[kDataFile] = samples[1].image.at(kDataFile);
  CHECK(TryDamaged(folder, mixed, kDataFile, false) == kRefusedAtOpen);
  mixed = samples[1];
  mixed.image[kLogFile] = ReadImage(CreateLedger(other_folder)).at(kLogFile);
  CHECK(TryDamaged(folder, mixed, kLogFile, false) == kRefusedAtOpen);
}

}  // namespace
}  // namespace adamini::crash
