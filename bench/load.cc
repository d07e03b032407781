// Importing, the size on disk, and a new process's first answer.
#include <sys/stat.h>

#include <filesystem>

#include "bench/child.h"
#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint32_t kSmallFixture = 1'000;

double BytesOnDisk(const std::filesystem::path& path) {
  struct stat status {};
  Require(stat(path.c_str(), &status) == 0, "cannot stat " + path.string());
  if (!S_ISDIR(status.st_mode)) return static_cast<double>(status.st_blocks) * S_BLKSIZE;
  double bytes = 0;
  for (const auto& entry : std::filesystem::directory_iterator(path)) bytes += BytesOnDisk(entry);
  return bytes;
}

void Import(benchmark::State& state, uint32_t records) {
  const Databases& databases = Databases::OfSize(records);
  const std::string fixture = MakeFixture("import-fixture", Definition());
  std::string directory;
  std::string path;
  Compare(state,
          {{"adamini", records,
            [&](uint64_t, Checksum&) { ImportIntoAdamini(directory, databases.csv); },
            [&](uint64_t) { directory = CreateDirectory("import-adamini", fixture); }},
           {"sqlite", records, [&](uint64_t, Checksum&) { ImportIntoSqlite(path, databases.csv); },
            [&](uint64_t) { path = FreshPath("import-sqlite"); }}});
  state.counters["adamini_bytes"] = BytesOnDisk(directory);
  state.counters["sqlite_bytes"] = BytesOnDisk(path);
  FreshPath("import-adamini");
  FreshPath("import-sqlite");
}

void FirstAnswer(benchmark::State& state, uint32_t) {
  const std::string fixture = MakeFixture("small-fixture", Definition());
  WriteCsv(fixture + "/1.csv", kSmallFixture);
  std::optional<Child> probe;
  Compare(state, {{"adamini", 1,
                   [&](uint64_t, Checksum&) {
                     probe.emplace(std::vector<std::string>{"adamini_probe", "first", fixture});
                     state.counters["peak_bytes"] = std::stod(probe->ReadLine()) * 1024;
                   },
                   [&](uint64_t) {
                     if (probe) probe->Wait();
                   }}});
  probe->Wait();
}

}  // namespace

std::vector<Case> LoadCases() {
  return {{"import", 3, Import}, {"first_answer", 21, FirstAnswer, false}};
}

}  // namespace adamini::bench
