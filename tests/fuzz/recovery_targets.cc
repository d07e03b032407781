// What saves, logs and their kin hold. Each target makes the checksums fit its input, as a faulty
// writer or a forger would, so that the content is reached.
#include <filesystem>

#include "storage/bytes.h"
#include "storage/log/log_file.h"
#include "tests/fuzz/jobs.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/site.h"
#include "tests/support/paths.h"
#include "tools/utilities/plog/log_part.h"
#include "tools/utilities/save/save_format.h"

namespace adamini::fuzz {
namespace {

using storage::BytesOf;
using storage::LogEntry;

// Blocks are mostly zeros. In an input, this and a 2-byte count stand for a run of them.
constexpr std::string_view kZeros = "\x1F\x1D";
constexpr size_t kShortestRun = 64;

std::string Squeeze(std::string bytes) {
  for (size_t start = 0; (start = bytes.find(std::string(kShortestRun, '\0'))) != bytes.npos;) {
    const auto count =
        static_cast<uint16_t>(std::min(bytes.find_first_not_of('\0', start), bytes.size()) - start);
    bytes.replace(start, count, std::string(kZeros).append(BytesOf(count)));
  }
  return bytes;
}

std::string Unsqueeze(std::string_view bytes) {
  std::string whole;
  for (size_t start = 0; (start = bytes.find(kZeros)) != bytes.npos;) {
    whole += bytes.substr(0, start);
    bytes.remove_prefix(start + kZeros.size());
    whole.append(Take<uint16_t>(bytes), '\0');
  }
  return whole.append(bytes);
}

// Gives the label the sum of the blocks' digests.
void SealSave(Strings& records) {
  uint64_t content = 0;
  for (std::string& record : records) {
    std::string_view rest = record;
    const auto kind = Take<tools::SaveRecord>(rest);
    if (kind == tools::SaveRecord::kBlock) {
      const storage::BlockKey key{Take<storage::SpaceId>(rest), Take<uint64_t>(rest)};
      content += tools::SavedBlock{key, rest}.Digest();
    } else if (kind == tools::SaveRecord::kLabel && rest.size() >= sizeof(tools::SaveLabel)) {
      storage::Put(&record[1 + offsetof(tools::SaveLabel, content)], content);
    }
  }
}

// The records of a save. What is restored from it is then read and changed.
void Save(std::string_view input) {
  Strings records = SplitRecords(input);
  for (std::string& record : records) record = Unsqueeze(record);
  SealSave(records);
  const std::string path = WriteContainer(tools::kSaveFormat, records);
  const std::string directory = Scratch("new");
  std::filesystem::remove_all(directory);
  if (Run("adasav", "RESTORE", {"REST1=" + path}, directory) != 0) return;
  Verify(directory);
  Run("adalod", "UPDATE FILE=1,DELISN=2", {}, directory);
}

Seeds SaveSeeds() {
  Require(Run("adasav", "SAVE", {"SAVE1=" + Scratch("later")}, CopyOf(TheSite().database)) == 0,
          "the site can be saved");
  Seeds seeds;
  for (const std::string& path : {TheSite().save, Scratch("later")}) {
    Strings records = ReadContainer(tools::kSaveFormat, path);
    for (std::string& record : records) record = Squeeze(record);
    seeds.push_back(JoinRecords(records));
  }
  // Blocks that claim to hold more than they can.
  constexpr size_t kUsed = 1 + sizeof(storage::SpaceId) + sizeof(uint64_t) + sizeof(uint32_t);
  const Strings records = SplitRecords(seeds.back());
  for (size_t i = 0; records[i][0] == static_cast<char>(tools::SaveRecord::kBlock); ++i) {
    Strings forged = records;
    forged[i][kUsed + 2] = '\x7F';
    seeds.push_back(JoinRecords(forged));
  }
  return seeds;
}

std::string HeaderOf(const std::string& log) {
  return testing::ReadFile(log).substr(0, storage::LogFileHeader::kSize);
}

// A part is the log's number, an entry's header, its data and its changes.
std::string WriteLog(tools::LogPart::Kind kind, std::string_view input) {
  using enum tools::LogPart::Kind;
  static const uint64_t identity = tools::LogPart::Open(DataSetAt(TheSite().log_copy))->identity;
  const std::string& directory = TheSite().database;
  static const std::string numbered =
      HeaderOf(storage::NumberedLogPath(directory, tools::NumberedLogs(directory).back()));
  static const std::string current = HeaderOf(directory + "/protection.log");
  std::string stored = kind == kNumbered ? numbered : current;
  Strings records = SplitRecords(input);
  for (std::string& record : records) {
    std::string_view rest = record;
    const auto log_number = Take<uint32_t>(rest);
    LogEntry entry{Take<LogEntry::Header>(rest)};
    entry.data = rest.substr(0, entry.header.data_size);
    entry.changes = rest.substr(entry.data.size());
    std::string bytes(entry.StoredSize(), '\0');
    entry.Encode(identity, bytes.data());
    record = tools::LoggedEntry{identity, log_number, entry, bytes}.CopyRecord();
    stored += bytes;
  }
  return kind == kCopy ? WriteContainer(tools::kLogCopyFormat, records)
                       : ScratchFile("input", stored);
}

void Recover(const char* cards, const std::string& log, const std::string& original) {
  const std::string directory = CopyOf(original);
  if (Run("adares", cards, {log}, directory) == 0) Verify(directory);
}

constexpr void (*kLogReaders[])(const std::string& path) = {
    [](const std::string& path) { Recover("REGENERATE", "SIIN=" + path, TheSite().restored); },
    [](const std::string& path) {
      Recover("BACKOUT TOCP=HALF", "BACK=" + path, TheSite().database);
    },
    [](const std::string& path) {
      Run("adaplp", "SPLOGPRI PRINT,LAYOUT=3", {"PLOG=" + path}, TheSite().database);
    },
    [](const std::string& path) {
      Run("adasel", "SELECT ALL FILE 1 DISPLAY ALL OUTPUT WITH LOGINFO TO EXPA1 END",
          {"SIIN=" + path, "EXPA1=/dev/null"}, TheSite().database);
    },
    [](const std::string& path) {
      Run("adacdc", "RESETTXF", {"SIIN=" + path, "CDCJSON=/dev/null"}, TheSite().database);
    },
};

constexpr char kLogKinds = 3;

// The reader, the kind of log, then the entries.
void LogCopy(std::string_view input) {
  const auto read = kLogReaders[Take<uint8_t>(input) % std::size(kLogReaders)];
  const auto kind = static_cast<tools::LogPart::Kind>(Take<uint8_t>(input) % kLogKinds);
  read(WriteLog(kind, input));
}

Seeds LogCopySeeds() {
  Strings parts;
  const auto collect = [&](const tools::LoggedEntry& logged) {
    parts.emplace_back(BytesOf(logged.log_number)) +=
        logged.bytes.substr(0, logged.entry.header.size);
    return absl::OkStatus();
  };
  Require(tools::LogPart::Open(DataSetAt(TheSite().log_copy))->ForEach(collect).ok(),
          "the site's log is whole");
  Seeds seeds;
  for (size_t reader = 0; reader < std::size(kLogReaders); ++reader) {
    for (char kind = 0; kind < kLogKinds; ++kind) {
      seeds.push_back(std::string{static_cast<char>(reader), kind} + JoinRecords(parts));
    }
  }
  return seeds;
}

constexpr tools::ContainerFormat kExtractFormat{"CDCEXT", 1, ""};

// The records of ADACDC's extract.
void Extract(std::string_view input) {
  const std::string path = WriteContainer(kExtractFormat, SplitRecords(input));
  Run("adacdc", "PHASE=2", {"CDCEXT=" + path, "CDCJSON=/dev/null", "CDCOUT=" + Scratch("out")},
      TheSite().database);
}

Seeds ExtractSeeds() { return {JoinRecords(ReadContainer(kExtractFormat, TheSite().extract))}; }

constexpr tools::ContainerFormat kPositionFormat{"CDCTX", 1, ""};

// The record from which ADACDC goes on.
void Position(std::string_view input) {
  const std::string path = WriteContainer(kPositionFormat, SplitRecords(input));
  Run("adacdc", "FILE=1", {"CDCTXI=" + path, "SIIN=" + TheSite().log_copy, "CDCJSON=/dev/null"},
      TheSite().database);
}

Seeds PositionSeeds() { return {JoinRecords(ReadContainer(kPositionFormat, TheSite().position))}; }

constexpr std::string_view kDeltaBaseMagic = "ADAMDSF1";

// What a directory remembers of its last save. A delta that does not fit the save must be refused.
void DeltaBase(std::string_view input) {
  const std::string directory = CopyOf(TheSite().database);
  ScratchFile(
      "copy/last-save",
      std::string(kDeltaBaseMagic).append(BytesOf(storage::Checksum(input, 0))).append(input));
  if (Run("adasav", "SAVE DELTA", {"SAVE1=" + Scratch("delta")}, directory) != 0) return;
  const std::string restored = Scratch("new");
  std::filesystem::remove_all(restored);
  const Strings files = {"REST1=" + TheSite().save, "DEL1=" + Scratch("delta")};
  if (Run("adasav", "RESTORE DELTA", files, restored) != 0) return;
  Require(Verify(restored), "a delta that is accepted gives a sound database");
}

Seeds DeltaBaseSeeds() {
  const std::string bytes = testing::ReadFile(TheSite().database + "/last-save");
  return {bytes.substr(kDeltaBaseMagic.size() + sizeof(uint64_t))};
}

// The requests of ADASEL, which are carried out on a log.
void Selection(std::string_view input) {
  Run("adasel", input, {"SIIN=" + TheSite().log_copy, "EXPA1=/dev/null"}, TheSite().database);
}

Seeds SelectionSeeds() {
  Seeds seeds;
  for (std::string& literal : Literals("tests/utilities/jobs")) {
    if (literal.find("DISPLAY") == literal.npos && literal.find("EXPA1") == literal.npos) continue;
    std::ranges::replace(literal, ' ', '\n');  // a card ends at column 72
    seeds.push_back(literal.starts_with("SELECT") ? literal : "SELECT " + literal + " END");
  }
  return seeds;
}

// A sequential file of ISNs to delete.
void IsnFile(std::string_view input) {
  const std::string directory = CopyOf(TheSite().restored);
  Run("adalod", "UPDATE FILE=1,DDISN", {"ISN=" + ScratchFile("input", input)}, directory);
}

Seeds IsnSeeds() { return {testing::ReadFile(TheSite().isn_file)}; }

constexpr std::string_view kRecoveryLogMagic = "ADAMRLG1";

// The runs that ADARAI has recorded. They are only listed: RECOVER would open the files they name.
void RecoveryLog(std::string_view input) {
  std::string bytes(kRecoveryLogMagic);
  for (uint64_t number = 0; !input.empty(); ++number) {
    const std::string_view run = TakePart(input);
    const uint64_t prefix[] = {run.size(), storage::Checksum(run, number)};
    bytes.append(BytesOf(prefix)).append(run);
  }
  Run("adarai", "LIST", {"RLOGR1=" + ScratchFile("input", bytes)});
}

Seeds RecoveryLogSeeds() {
  const std::string bytes = testing::ReadFile(TheSite().recovery_log);
  Strings runs;
  for (auto rest = std::string_view(bytes).substr(kRecoveryLogMagic.size()); !rest.empty();) {
    const uint64_t size = Take<std::array<uint64_t, 2>>(rest)[0];
    rest.remove_prefix(runs.emplace_back(rest.substr(0, size)).size());
  }
  return {JoinRecords(runs)};
}

const Target kSaves("saves", Save, SaveSeeds);
const Target kLogCopies("log_copies", LogCopy, LogCopySeeds);
const Target kExtracts("extracts", Extract, ExtractSeeds);
const Target kPositions("capture_positions", Position, PositionSeeds);
const Target kDeltaBases("delta_bases", DeltaBase, DeltaBaseSeeds);
const Target kSelections("selections", Selection, SelectionSeeds);
const Target kIsnFiles("isn_files", IsnFile, IsnSeeds);
const Target kRecoveryLogs("recovery_logs", RecoveryLog, RecoveryLogSeeds);

}  // namespace
}  // namespace adamini::fuzz
