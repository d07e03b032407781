#include "tools/utilities/recovery_aid/recovery_log.h"

#include <unistd.h>

#include <algorithm>

#include "storage/bytes.h"
#include "storage/disk_file.h"
#include "tools/utilities/sequential/input_file.h"

namespace adamini::tools {
namespace {

using storage::ByteReader;
using storage::ByteWriter;

constexpr std::string_view kMagic = "ADAMRLG1";
constexpr size_t kPrefixSize = 2 * sizeof(uint64_t);

std::string Encode(const RecordedRun& run) {
  ByteWriter writer;
  writer.Write(run.time);
  writer.Write(run.end_time);
  writer.WriteString(run.utility);
  writer.WriteString(run.directory);
  writer.Write<uint32_t>(run.cards.size());
  for (const std::string& card : run.cards) writer.WriteString(card);
  writer.Write<uint32_t>(run.files.size());
  for (const RecordedRun::File& file : run.files) {
    for (const auto* text : {&file.dd, &file.path, &file.attributes}) writer.WriteString(*text);
  }
  writer.Write(run.identity);
  writer.Write(run.last_entry);
  writer.Write(run.log_number);
  for (const uint64_t entry : run.checkpoints) writer.Write(entry);
  return writer.Take();
}

RecordedRun Decode(ByteReader reader) {
  const auto text = [&] { return std::string(reader.ReadString()); };
  RecordedRun run{reader.Read<int64_t>(), reader.Read<int64_t>(), text(), text()};
  for (auto count = reader.Read<uint32_t>(); count > 0; --count) run.cards.push_back(text());
  for (auto count = reader.Read<uint32_t>(); count > 0; --count) {
    run.files.push_back({text(), text(), text()});
  }
  run.identity = reader.Read<uint64_t>();
  run.last_entry = reader.Read<uint64_t>();
  run.log_number = reader.Read<uint32_t>();
  while (!reader.rest().empty()) run.checkpoints.push_back(reader.Read<uint64_t>());
  return run;
}

// Returns the offset after the last whole run.
absl::StatusOr<uint64_t> Read(const DataSet& data_set, std::vector<RecordedRun>& runs) {
  InputFile file(data_set);
  RETURN_IF_FAILED(file.Open());
  ASSIGN_OR_FAIL(std::string_view rest, file.Peek(file.size()));
  if (!rest.starts_with(kMagic)) return Failure(data_set.Label(), " is not a recovery log");
  for (rest.remove_prefix(kMagic.size()); rest.size() >= kPrefixSize;) {
    ByteReader reader(rest, data_set.path.c_str());
    const auto size = reader.Read<uint64_t>();
    const auto checksum = reader.Read<uint64_t>();
    if (size > reader.rest().size()) break;
    const std::string_view bytes = reader.ReadBytes(size);
    if (checksum != storage::Checksum(bytes, runs.size())) {
      return Failure(data_set.Label(), " is damaged at offset ", file.size() - rest.size());
    }
    runs.push_back(Decode({bytes, data_set.path.c_str()}));
    rest = reader.rest();
  }
  return file.size() - rest.size();
}

}  // namespace

bool RecordedRun::HasCard(std::string_view keyword) const {
  return std::ranges::any_of(
      cards, [&](const std::string& card) { return card.substr(0, card.find('=')) == keyword; });
}

bool RecordedRun::BeginsGeneration() const {
  if (utility != "ADASAV" || HasCard("MERGE")) return false;
  if (HasCard("SAVE")) return !HasCard("FILE") && !HasCard("DELTA");
  return HasCard("GCB") || (!HasCard("FILE") && !HasCard("FMOVE"));
}

std::string RecoveryLogLink(const std::string& directory) { return directory + "/rlog"; }

std::string UnfinishedJobPath(const std::string& rlog) { return rlog + ".unfinished"; }

absl::Status CreateRecoveryLog(const DataSet& data_set) {
  OutputFile file(data_set);
  RETURN_IF_FAILED(file.Open());
  RETURN_IF_FAILED(file.Append(kMagic));
  RETURN_IF_FAILED(file.Publish());
  unlink(UnfinishedJobPath(data_set.path).c_str());
  return {};
}

absl::StatusOr<std::vector<RecordedRun>> ReadRecoveryLog(const DataSet& data_set) {
  std::vector<RecordedRun> runs;
  RETURN_IF_FAILED(Read(data_set, runs).status());
  return runs;
}

absl::Status AppendToRecoveryLog(const DataSet& rlog, const RecordedRun& run) {
  storage::DiskFile file(rlog.path, storage::DiskFile::Mode::kWrite);
  while (!file.TryLock(true)) usleep(1000);
  std::vector<RecordedRun> earlier;
  ASSIGN_OR_FAIL(const uint64_t end, Read(rlog, earlier));
  const std::string bytes = Encode(run);
  const uint64_t prefix[] = {bytes.size(), storage::Checksum(bytes, earlier.size())};
  file.Resize(end);
  file.Write(end, Text(storage::BytesOf(prefix), bytes));
  file.Sync();
  return {};
}

}  // namespace adamini::tools
