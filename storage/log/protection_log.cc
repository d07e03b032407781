#include "storage/log/protection_log.h"

#include <algorithm>
#include <cstddef>

#include "absl/strings/str_cat.h"
#include "storage/bytes.h"

namespace adamini::storage {
namespace {

// The file's size is always a multiple of this, which shows up most truncations.
constexpr uint64_t kExtent = uint64_t{256} << 10;
constexpr uint64_t kLargestGrowth = 64 * kExtent;
// A write buffer keeps this much memory between syncs.
constexpr size_t kKeptCapacity = size_t{1} << 20;

// A sync of written blocks needs no change of the file system's metadata, and takes half the time.
void WriteZeros(DiskFile& file, uint64_t from, uint64_t to) {
  const std::string zeros(kExtent, 0);
  for (; from < to; from += kExtent) file.Write(from, zeros);
}

}  // namespace

void ProtectionLog::Create(const std::string& path, uint64_t identity) {
  DiskFile file(path, DiskFile::Mode::kCreate);
  file.Resize(0);
  WriteZeros(file, 0, kExtent);
  LogFileHeader{.identity = identity, .capacity = kExtent}.Write(file);
  file.Sync();
}

ProtectionLog::ProtectionLog(const std::string& path, Mode mode, uint64_t identity, uint64_t cycle,
                             uint64_t last_number)
    : mode_(mode),
      file_(path, mode == Mode::kRead ? DiskFile::Mode::kRead : DiskFile::Mode::kWrite),
      header_(LogFileHeader::Read(file_)),
      capacity_(file_.Size()),
      cycle_(cycle),
      last_number_(last_number),
      synced_number_(last_number) {
  if (header_.identity != identity) ThrowDamaged(path, "it belongs to another database");
  if (capacity_ < header_.capacity || capacity_ % kExtent != 0) {
    ThrowDamaged(path, "it is truncated");
  }
  if (header_.cycle > cycle) {
    ThrowDamaged(path.substr(0, path.rfind('/')) + "/data.mdb", "it is older than " + path);
  }
}

std::vector<LogEntry> ProtectionLog::Recover() {
  const std::string_view log(file_.Map(capacity_, false), capacity_);
  std::vector<LogEntry> entries;
  while (const auto entry = LogEntry::Decode(log.substr(end_), header_.identity)) {
    if (entry->header.cycle != cycle_ || entry->header.number != last_number_ + 1) break;
    if (entry->NeedsFlush()) break;
    entries.push_back(*entry);
    end_ += entry->StoredSize();
    synced_number_ = ++last_number_;
  }
  CheckNothingSyncedFollows(log);
  return entries;
}

// A crash can leave later entries whole and tear an earlier one, but only among those that were
// not synced yet, and each entry says how far the log had been synced before it.
void ProtectionLog::CheckNothingSyncedFollows(std::string_view log) const {
  using Header = LogEntry::Header;
  for (uint64_t offset = end_; offset + sizeof(Header) <= log.size(); offset += 8) {
    const uint64_t cycle = Load<uint64_t>(&log[offset + offsetof(Header, cycle)]);
    const uint64_t synced = Load<uint64_t>(&log[offset + offsetof(Header, synced)]);
    if (cycle != cycle_ || synced <= last_number_) continue;
    if (!LogEntry::Decode(log.substr(offset), header_.identity)) continue;
    ThrowDamaged(file_.path(), absl::StrCat("entry ", last_number_ + 1, " at offset ", end_,
                                            " fails its checksum, and later entries follow it"));
  }
}

uint64_t ProtectionLog::Append(LogEntry& entry) {
  const uint64_t size = entry.StoredSize();
  if (end_ + size > capacity_) Grow(end_ + size);
  entry.header.cycle = cycle_;
  entry.header.number = last_number_ + 1;
  std::unique_lock lock(mutex_, std::defer_lock);
  char* out = nullptr;
  if (mode_ == Mode::kMapped) {
    out = map_ + end_;
  } else {
    lock.lock();
    pending_.resize(pending_.size() + size);
    out = &pending_[pending_.size() - size];
  }
  entry.header.synced = synced_number_;
  entry.Encode(header_.identity, out);
  end_ += size;
  return ++last_number_;
}

void ProtectionLog::AwaitSync(uint64_t number) {
  if (mode_ != Mode::kSynced) return;
  std::unique_lock lock(mutex_);
  sync_done_.wait(lock, [&] { return !syncing_ || synced_number_ >= number; });
  if (synced_number_ >= number) return;
  if (failure_) std::rethrow_exception(failure_);

  syncing_ = true;
  writing_.swap(pending_);
  const uint64_t last = last_number_;
  const uint64_t offset = end_ - writing_.size();
  lock.unlock();
  std::exception_ptr failure;
  try {
    file_.Write(offset, writing_);
    file_.Sync();
  } catch (...) {
    failure = std::current_exception();
  }
  writing_.clear();
  if (writing_.capacity() > kKeptCapacity) writing_.shrink_to_fit();

  lock.lock();
  syncing_ = false;
  failure_ = failure;
  if (!failure) synced_number_ = last;
  lock.unlock();
  sync_done_.notify_all();
  if (failure) std::rethrow_exception(failure);
}

std::string_view ProtectionLog::Entries() {
  const char* log = map_ != nullptr ? map_ : file_.Map(capacity_, false);
  return {log + LogFileHeader::kSize, used_bytes()};
}

void ProtectionLog::StartCycle(uint64_t cycle) {
  header_.cycle = cycle_ = cycle;
  header_.Write(file_);
  if (mode_ != Mode::kMapped) {
    file_.Unmap();
  } else if (map_ == nullptr) {
    file_.Allocate(capacity_);  // a store into a hole of a full disk would be SIGBUS
    map_ = file_.Map(capacity_, true);
  }
  const std::lock_guard lock(mutex_);
  end_ = LogFileHeader::kSize;
  synced_number_ = last_number_;
}

void ProtectionLog::Trim(uint64_t limit) {
  if (capacity_ <= std::max(limit, kExtent)) return;
  file_.Unmap();
  map_ = nullptr;
  header_.capacity = capacity_ = kExtent;
  header_.Write(file_);
  file_.Sync();
  file_.Resize(capacity_);
}

void ProtectionLog::Grow(uint64_t needed) {
  const uint64_t capacity = std::max(capacity_ + std::min(capacity_, kLargestGrowth),
                                     (needed + kExtent - 1) / kExtent * kExtent);
  file_.Resize(capacity);
  if (mode_ == Mode::kMapped) {
    file_.Allocate(capacity);
    map_ = file_.Map(capacity, true);
  } else {
    WriteZeros(file_, capacity_, capacity);
    file_.Sync();
    header_.capacity = capacity;
    header_.Write(file_);
  }
  capacity_ = capacity;
}

}  // namespace adamini::storage
