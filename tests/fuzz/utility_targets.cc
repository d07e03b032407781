// Control cards, sequential files and unloads.
#include "absl/strings/ascii.h"
#include "fdt/notation/fdt_text.h"
#include "tests/fuzz/jobs.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/site.h"
#include "tests/support/paths.h"
#include "tools/cli/subcommand.h"
#include "tools/utilities/compressed/unload_format.h"
#include "tools/utilities/sequential/big_endian.h"
#include "tools/utilities/sequential/container_reader.h"

namespace adamini::fuzz {
namespace {

// Utility, then its cards. The database is a fixture, which no utility can change.
void Cards(std::string_view input) {
  ScratchFile("small/11.fdt", fdt::PrintFdt(SampleFiles()[0].fdt));
  ScratchFile("small/11.jsonl", SampleFiles()[0].records);
  const auto utility = tools::Subcommands().find(std::string(TakePart(input)));
  if (utility == tools::Subcommands().end() || utility->second.group != "Utilities") return;
  Run(utility->first, input, {}, Scratch("small"));
}

// A literal of the tests is taken for a card of the utility that was last named.
Seeds CardSeeds() {
  Seeds seeds;
  std::string utility = "adacmp";
  for (const std::string& literal : Literals("tests/utilities")) {
    const std::string word = literal.substr(0, literal.find(' '));
    if (tools::Subcommands().contains(word)) utility = word;
    const bool is_card =
        literal.size() > 3 && absl::ascii_isupper(literal[0]) && absl::ascii_isupper(literal[1]);
    if (is_card && literal.find('=') != literal.npos)
      seeds.push_back(JoinParts({utility, literal}));
  }
  return seeds;
}

// The path of a file's unload, or "" if it needs a password or a cipher code.
std::string Unload(const SampleFile& file) {
  const std::string path = Scratch("unload");
  const std::string card = "FILE=" + std::to_string(file.number);
  return Run("adauld", card, {"OUT1=" + path}, ConformanceFixture()) == 0 ? path : "";
}

constexpr const char* kRecordFormats[] = {",RECFM=VB", ",RECFM=VBS,BLKSIZE=64,LRECL=9000",
                                          ",RECFM=E4LENGTH_PREFIX", ",RECFM=FB,LRECL=80"};
constexpr const char* kArchitectures[] = {"", " UACODE=37"};

// File, record format, architecture, then the bytes of a sequential file of uncompressed records.
void SequentialFile(std::string_view input) {
  const SampleFile& file = TakeFile(input);
  const char* format = kRecordFormats[Take<uint8_t>(input) % std::size(kRecordFormats)];
  const char* architecture = kArchitectures[Take<uint8_t>(input) % std::size(kArchitectures)];
  Run("adacmp", std::string("COMPRESS") + architecture,
      {"EBAND=" + ScratchFile("input", input) + format,
       "CMPFDT=" + ScratchFile("fdt", fdt::PrintFdt(file.fdt)), "AUSBA=/dev/null",
       "FEHL=/dev/null"});
}

Seeds SequentialSeeds() {
  Seeds seeds;
  for (const SampleFile& file : SampleFiles()) {
    const std::string unload = Unload(file);
    const auto format = static_cast<char>(seeds.size() % 3);
    const auto architecture = static_cast<char>(seeds.size() / 2 % 2);
    if (Run("adacmp", std::string("DECOMPRESS") + kArchitectures[static_cast<int>(architecture)],
            {"EBAND=" + unload,
             "AUSBA=" + Scratch("plain") + kRecordFormats[static_cast<int>(format)],
             "FEHL=/dev/null"}) == 0) {
      seeds.push_back(FileByte(file.number) + format + architecture +
                      testing::ReadFile(Scratch("plain")));
    }
  }
  return seeds;
}

// Each part becomes a record of an unload whose checksums hold.
void UnloadedRecords(std::string_view input) {
  const std::string path = WriteContainer(tools::kUnloadFormat, SplitRecords(input));
  Run("adacmp", "DECOMPRESS", {"EBAND=" + path, "AUSBA=/dev/null", "FEHL=/dev/null"});
}

Seeds UnloadSeeds() {
  Seeds seeds;
  for (const SampleFile& file : SampleFiles()) {
    seeds.push_back(JoinRecords(ReadContainer(tools::kUnloadFormat, Unload(file))));
  }
  return seeds;
}

// The same for ADAORD's FILEA, whose files are then loaded.
void Transport(std::string_view input) {
  const std::string path = WriteContainer(tools::kTransportFormat, SplitRecords(input));
  const std::string directory = CopyOf(TheSite().restored);
  Run("adaord", "STORE ALLFILES,OVERWRITE", {"FILEA=" + path}, directory);
  Require(Verify(directory), "a load leaves a sound database, whether it succeeds or not");
}

Seeds TransportSeeds() {
  Seeds seeds = UnloadSeeds();
  seeds.push_back(JoinRecords(ReadContainer(tools::kTransportFormat, TheSite().transport)));
  return seeds;
}

void PutChecksum(std::string& bytes, size_t end, uint64_t checksum) {
  std::string word;
  tools::AppendBigEndian(word, checksum, tools::container::kChecksumSize);
  bytes.replace(end - word.size(), word.size(), word);
}

// Makes the checksums fit, as far as the blocks' descriptor words lead.
std::string Seal(std::string bytes) {
  namespace container = tools::container;
  uint64_t sum = 0;
  for (size_t start = 0, number = 0; start < bytes.size(); ++number) {
    const size_t size = tools::BigEndian(bytes.substr(start, 2));
    const size_t end = start + size;
    if (size < container::kOverhead || end > bytes.size()) break;
    if (end == bytes.size()) PutChecksum(bytes, end - container::kChecksumSize, sum);
    const uint64_t checksum = container::Checksum(
        bytes.substr(start + container::kWordsSize, size - container::kOverhead), number);
    PutChecksum(bytes, end, checksum);
    if (number > 0) sum += checksum;
    start = end;
  }
  return bytes;
}

void ReadBothWays(std::string_view input) {
  const auto reader =
      tools::ContainerReader::Open(DataSetAt(ScratchFile("input", input)), tools::kUnloadFormat);
  if (!reader.ok()) return;
  for (const auto direction : {tools::Direction::kForward, tools::Direction::kBackward}) {
    uint64_t count = 0;
    for ((*reader)->Rewind(direction); (*reader)->Next();) ++count;
    Require(!(*reader)->status().ok() || count == (*reader)->record_count(), "no record is lost");
  }
}

// The envelope that unloads, saves and log copies share.
void Container(std::string_view input) {
  ReadBothWays(input);
  ReadBothWays(Seal(std::string(input)));
}

Seeds ContainerSeeds() {
  Seeds seeds;
  for (const SampleFile& file : SampleFiles()) {
    const std::string path = Unload(file);
    if (path.empty()) continue;
    const std::string& seed = seeds.emplace_back(testing::ReadFile(path));
    Require(Seal(seed) == seed, "sealing leaves a whole container as it is");
  }
  return seeds;
}

const Target kCards("cards", Cards, CardSeeds);
const Target kSequential("sequential_files", SequentialFile, SequentialSeeds);
const Target kUnloads("unloads", UnloadedRecords, UnloadSeeds);
const Target kTransports("transports", Transport, TransportSeeds);
const Target kContainers("containers", Container, ContainerSeeds);

}  // namespace
}  // namespace adamini::fuzz
