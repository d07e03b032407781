#include "tools/utilities/plog/log_part.h"

#include <dirent.h>

#include <algorithm>
#include <charconv>
#include <memory>

#include "storage/bytes.h"
#include "storage/log/log_file.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/sequential/container_reader.h"

namespace adamini::tools {
namespace {

using storage::LogEntry;
using storage::LogFileHeader;

constexpr std::string_view kLogMagic = "ADAMPLOG";
constexpr size_t kCopyPrefix = sizeof(uint64_t) + sizeof(uint32_t);

absl::Status ForEachCopied(const LogPart& part, EntryVisitor visit) {
  ASSIGN_OR_FAIL(const auto reader, ContainerReader::Open(part.data_set, kLogCopyFormat));
  while (reader->Next()) {
    storage::ByteReader record(reader->record(), part.data_set.path.c_str());
    LoggedEntry logged{record.Read<uint64_t>(), record.Read<uint32_t>(), {}, record.rest()};
    const auto entry = LogEntry::Decode(logged.bytes, part.identity);
    if (!entry) return reader->Damaged("a log entry fails its checksum");
    logged.entry = *entry;
    RETURN_IF_FAILED(visit(logged));
  }
  return reader->status();
}

// The bytes that the next entry claims, or as many of them as there are.
absl::StatusOr<std::string_view> PeekEntry(InputFile& file) {
  ASSIGN_OR_FAIL(const std::string_view start, file.Peek(sizeof(LogEntry::Header)));
  if (start.size() < sizeof(LogEntry::Header)) return start;
  const uint64_t size = storage::Load<LogEntry::Header>(start.data()).size;
  return size > file.size() ? start : file.Peek((size + 7) / 8 * 8);
}

// In protection.log a bad entry is the end, unless a later one says that it had been synced.
absl::StatusOr<bool> SyncedEntryFollows(InputFile& file, const LogPart& part, uint64_t last) {
  constexpr size_t kWindow = size_t{1} << 20;  // the file may be as large as a pool
  constexpr size_t kAlignment = 8;
  while (true) {
    ASSIGN_OR_FAIL(const std::string_view window, file.Peek(kWindow));
    if (window.size() < sizeof(LogEntry::Header)) return false;
    size_t offset = 0;
    for (; offset + sizeof(LogEntry::Header) < window.size(); offset += kAlignment) {
      const auto header = storage::Load<LogEntry::Header>(&window[offset]);
      if (header.cycle == part.cycle && header.synced > last) break;
    }
    file.Skip(offset);
    ASSIGN_OR_FAIL(const std::string_view bytes, PeekEntry(file));
    const auto entry = LogEntry::Decode(bytes, part.identity);
    if (entry && entry->header.cycle == part.cycle && entry->header.synced > last) return true;
    file.Skip(kAlignment);
  }
}

absl::Status ForEachStored(const LogPart& part, EntryVisitor visit) {
  const bool current = part.kind == LogPart::Kind::kCurrent;
  InputFile file(part.data_set);
  RETURN_IF_FAILED(file.Open());
  ASSIGN_OR_FAIL(const std::string_view header, file.Peek(LogFileHeader::kSize));
  file.Skip(header.size());
  uint64_t last = 0;
  while (true) {
    ASSIGN_OR_FAIL(const std::string_view bytes, PeekEntry(file));
    if (bytes.empty() && last != 0) return {};
    const auto entry = LogEntry::Decode(bytes, part.identity);
    if (!entry || (current && entry->header.cycle != part.cycle)) break;
    if (current && entry->NeedsFlush()) return {};
    RETURN_IF_FAILED(visit({part.identity, part.log_number, *entry, bytes}));
    last = entry->header.number;
    file.Skip(bytes.size());
  }
  if (current) {
    ASSIGN_OR_FAIL(const bool damaged, SyncedEntryFollows(file, part, last));
    if (!damaged) return {};
  }
  return Failure(part.data_set.Label(), " is damaged or incomplete at offset ", file.offset());
}

}  // namespace

std::string LoggedEntry::CopyRecord() const {
  return Text(storage::BytesOf(identity), storage::BytesOf(log_number), bytes);
}

std::vector<storage::Change> LoggedEntry::Changes() const {
  return storage::ParseChanges(entry.header.kind == LogEntry::Kind::kCommit ? entry.changes : "");
}

LoggedCheckpoint LoggedEntry::Checkpoint() const {
  const LogEntry::Header& header = entry.header;
  return {{header.name, header.time, log_number, header.number, header.etid, Text(entry.data)},
          header.file};
}

absl::StatusOr<LogPart> LogPart::Open(const DataSet& data_set) {
  InputFile file(data_set);
  RETURN_IF_FAILED(file.Open());
  ASSIGN_OR_FAIL(const std::string_view start, file.Peek(kLogMagic.size()));
  if (file.regular() && start == kLogMagic) {
    const auto header =
        LogFileHeader::Read(storage::DiskFile(data_set.path, storage::DiskFile::Mode::kRead));
    return LogPart{data_set, header.number == 0 ? Kind::kCurrent : Kind::kNumbered, header.identity,
                   header.number, header.cycle};
  }
  ASSIGN_OR_FAIL(const auto reader, ContainerReader::Open(data_set, kLogCopyFormat));
  LogPart part{data_set, Kind::kCopy};
  if (reader->Next()) {
    if (reader->record().size() < kCopyPrefix) return reader->Damaged("a record is too short");
    part.identity = storage::Load<uint64_t>(reader->record().data());
  }
  RETURN_IF_FAILED(reader->status());
  return part;
}

absl::Status LogPart::ForEach(EntryVisitor visit) const {
  return kind == Kind::kCopy ? ForEachCopied(*this, visit) : ForEachStored(*this, visit);
}

std::vector<uint32_t> NumberedLogs(const std::string& directory) {
  std::vector<uint32_t> numbers;
  DIR* const listing = opendir(directory.c_str());
  if (listing == nullptr) return numbers;
  while (const dirent* item = readdir(listing)) {
    const std::string_view name = item->d_name;
    uint32_t number = 0;
    std::from_chars(name.data() + (name.find('.') + 1), name.data() + name.size(), number);
    if (storage::NumberedLogPath("", number) == Text("/", name)) numbers.push_back(number);
  }
  closedir(listing);
  std::ranges::sort(numbers);
  return numbers;
}

}  // namespace adamini::tools
