#include "storage/lmdb_environment.h"

#include <fcntl.h>
#include <lmdb.h>

#include <algorithm>
#include <array>
#include <memory>

#include "absl/strings/str_cat.h"
#include "storage/lmdb_page_check.h"

namespace adamini::storage {
namespace {

constexpr uint64_t kPageSize = 4096;
// Map sizes are multiples of this, which suits every system page size.
constexpr uint64_t kMapUnit = uint64_t{64} << 10;

// Space and number, high byte first, so that LMDB keeps the blocks of a space together in order.
class StoredKey {
 public:
  static constexpr size_t kSize = 12;

  explicit StoredKey(BlockKey key) {
    Put(bytes_.data(), __builtin_bswap32(static_cast<uint32_t>(key.space)));
    Put(&bytes_[4], __builtin_bswap64(key.number));
  }
  MDB_val value() { return {bytes_.size(), bytes_.data()}; }
  std::string_view bytes() const { return {bytes_.data(), bytes_.size()}; }
  uint64_t ChecksumOf(const char* block, size_t size) const {
    const uint64_t seed = Checksum(bytes(), 0);
    return Checksum({block + sizeof(uint64_t), size - sizeof(uint64_t)}, seed);
  }

  static bool Decode(const MDB_val& value, BlockKey* key) {
    if (value.mv_size != sizeof bytes_) return false;
    const char* bytes = static_cast<const char*>(value.mv_data);
    *key = {SpaceId{__builtin_bswap32(Load<uint32_t>(bytes))},
            __builtin_bswap64(Load<uint64_t>(bytes + 4))};
    return true;
  }

 private:
  std::array<char, kSize> bytes_{};
};

using Cursor = std::unique_ptr<MDB_cursor, decltype(&mdb_cursor_close)>;

void CheckCode(int code, const char* action, const std::string& path) {
  if (code > 0) ThrowIoError(action, path, code);
  if (code < 0) ThrowDamaged(path, mdb_strerror(code));
}

Cursor OpenCursor(MDB_txn* transaction, MDB_dbi database, const std::string& path) {
  MDB_cursor* cursor = nullptr;
  CheckCode(mdb_cursor_open(transaction, database, &cursor), "read", path);
  return {cursor, mdb_cursor_close};
}

const char* CheckedBlock(BlockKey key, const MDB_val& value, const std::string& path) {
  const char* block = static_cast<const char*>(value.mv_data);
  if (value.mv_size < sizeof(BlockHeader) || BlockSize(block) != value.mv_size ||
      Load<uint64_t>(block) != StoredKey(key).ChecksumOf(block, value.mv_size)) {
    ThrowDamaged(path, absl::StrCat("block ", key.number, " of space ",
                                    static_cast<uint32_t>(key.space), " fails its checksum"));
  }
  return block;
}

// Moves the cursor and checks the block there; false if there is none.
bool CheckBlockAt(MDB_cursor* cursor, MDB_cursor_op move, MDB_val* key, const std::string& path) {
  MDB_val value{};
  const int code = mdb_cursor_get(cursor, key, &value, move);
  if (code == MDB_NOTFOUND) return false;
  BlockKey found;
  CheckCode(code == 0 && !StoredKey::Decode(*key, &found) ? MDB_CORRUPTED : code, "read", path);
  CheckedBlock(found, value, path);
  return true;
}

// Moves to the lowest key that is not below `from`.
int Seek(MDB_cursor* cursor, BlockKey from, BlockKey* found) {
  StoredKey stored(from);
  MDB_val key = stored.value();
  const int code = mdb_cursor_get(cursor, &key, nullptr, MDB_SET_RANGE);
  if (code != 0) return code;
  return StoredKey::Decode(key, found) && *found >= from ? 0 : MDB_CORRUPTED;
}

int DeleteSpace(MDB_cursor* cursor, SpaceId space) {
  for (BlockKey found;;) {
    int code = Seek(cursor, {space, 0}, &found);
    if (code == MDB_NOTFOUND || (code == 0 && found.space != space)) return 0;
    if (code == 0) code = mdb_cursor_del(cursor, 0);
    if (code != 0) return code;
  }
}

int ApplyUpdate(MDB_cursor* cursor, const LmdbEnvironment::Update& update) {
  StoredKey stored(update.key);
  MDB_val key = stored.value();
  if (update.block == nullptr) {
    const int code = mdb_cursor_get(cursor, &key, nullptr, MDB_SET);
    if (code != 0) return code == MDB_NOTFOUND ? 0 : code;
    return mdb_cursor_del(cursor, 0);
  }
  const size_t size = BlockSize(update.block);
  MDB_val value{size, nullptr};
  if (const int code = mdb_cursor_put(cursor, &key, &value, MDB_RESERVE); code != 0) return code;
  std::memcpy(value.mv_data, update.block, size);
  Put(static_cast<char*>(value.mv_data), stored.ChecksumOf(update.block, size));
  return 0;
}

DiskFile OpenFile(const std::string& path, LmdbEnvironment::Mode mode) {
  using Mode = LmdbEnvironment::Mode;
  if (mode == Mode::kTemporary) return DiskFile::Temporary();
  if (mode == Mode::kCreate) return {path, DiskFile::Mode::kCreate};
  return {path, mode == Mode::kRead ? DiskFile::Mode::kRead : DiskFile::Mode::kWrite};
}

}  // namespace

LmdbEnvironment::LmdbEnvironment(const std::string& path, Mode mode, uint64_t map_bytes)
    : mode_(mode), file_(OpenFile(path, mode)) {
  try {
    Open(map_bytes);
  } catch (...) {
    Close();
    throw;
  }
}

LmdbEnvironment::~LmdbEnvironment() { Close(); }

void LmdbEnvironment::Open(uint64_t map_bytes) {
  if (mode_ == Mode::kRead || mode_ == Mode::kWrite) {
    pages_ = std::make_unique<LmdbPageCheck>(file_, StoredKey::kSize);
  }
  Check(mdb_env_create(&environment_), "open");
  const uint64_t size = mode_ == Mode::kRead ? file_.Size() : std::max(map_bytes, file_.Size());
  Check(mdb_env_set_mapsize(environment_, (size / kMapUnit + 1) * kMapUnit), "map");
  unsigned flags = MDB_NOSUBDIR | MDB_NOLOCK | MDB_NOTLS;
  if (mode_ == Mode::kRead) flags |= MDB_RDONLY;
  if (mode_ == Mode::kTemporary) flags |= MDB_NOSYNC;
  const int code = mdb_env_open(environment_, path().c_str(), flags, 0666);
  if (mode_ == Mode::kTemporary) file_.Unlink();
  Check(code, "open");

  int descriptor = -1;
  Check(mdb_env_get_fd(environment_, &descriptor), "open");
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  BeginReading();
}

void LmdbEnvironment::Close() {
  if (reader_ != nullptr) mdb_txn_abort(reader_);
  if (environment_ != nullptr) mdb_env_close(environment_);
}

void LmdbEnvironment::BeginReading() {
  Check(mdb_txn_begin(environment_, nullptr, MDB_RDONLY, &reader_), "read");
  Check(mdb_dbi_open(reader_, nullptr, 0, &database_), "read");
}

const char* LmdbEnvironment::Find(BlockKey key) const {
  StoredKey stored(key);
  MDB_val wanted = stored.value();
  MDB_val value{};
  {
    const std::lock_guard lock(reader_mutex_);
    if (pages_ != nullptr) pages_->CheckPathTo(stored.bytes());
    const int code = mdb_get(reader_, database_, &wanted, &value);
    if (code == MDB_NOTFOUND) {
      CheckNeighbours(key);
      return nullptr;
    }
    Check(code, "read");
  }
  return CheckedBlock(key, value, path());
}

// A block whose key is damaged would pass for absent, but it lies next to where it is missed.
void LmdbEnvironment::CheckNeighbours(BlockKey absent) const {
  if (pages_ == nullptr) return;
  const Cursor cursor = OpenCursor(reader_, database_, path());
  StoredKey stored(absent);
  MDB_val key = stored.value();
  const bool has_next = CheckBlockAt(cursor.get(), MDB_SET_RANGE, &key, path());
  CheckBlockAt(cursor.get(), has_next ? MDB_PREV : MDB_LAST, &key, path());
}

bool LmdbEnvironment::NextKey(BlockKey from, BlockKey* found) const {
  const std::lock_guard lock(reader_mutex_);
  if (pages_ != nullptr) pages_->CheckPathTo(StoredKey(from).bytes());
  const Cursor cursor = OpenCursor(reader_, database_, path());
  const int code = Seek(cursor.get(), from, found);
  if (code != MDB_NOTFOUND) Check(code, "read");
  return code == 0;
}

void LmdbEnvironment::CheckStructure() const {
  if (pages_ == nullptr) return;
  const std::lock_guard lock(reader_mutex_);
  pages_->CheckTrees();
  const Cursor cursor = OpenCursor(reader_, database_, path());
  for (MDB_val key{}; CheckBlockAt(cursor.get(), MDB_NEXT, &key, path());) {
    pages_->CheckValueOf({static_cast<const char*>(key.mv_data), key.mv_size});
  }
}

void LmdbEnvironment::CheckBeforeWrite(std::span<const SpaceId> dropped,
                                       std::span<const Update> updates) const {
  pages_->CheckTrees();
  for (const SpaceId space : dropped) {
    for (BlockKey key{space, 0}; NextKey(key, &key) && key.space == space; ++key.number) {
      pages_->CheckValueOf(StoredKey(key).bytes());
    }
  }
  for (const Update& update : updates) pages_->CheckValueOf(StoredKey(update.key).bytes());
}

void LmdbEnvironment::Write(std::span<const SpaceId> dropped, std::span<const Update> updates) {
  if (pages_ != nullptr) CheckBeforeWrite(dropped, updates);
  mdb_txn_abort(reader_);
  reader_ = nullptr;
  uint64_t growth = kMapUnit;
  for (const Update& update : updates) {
    if (update.block != nullptr) growth += BlockSize(update.block) + kPageSize / 16;
  }
  int code = MDB_MAP_FULL;
  for (; code == MDB_MAP_FULL; growth *= 2) {
    Reserve(UsedBytes() + growth);
    code = TryWrite(dropped, updates);
  }
  Check(code, "write");
  if (pages_ != nullptr) pages_->NoteCommit();
  BeginReading();
}

// LMDB does not write pages that it frees again within a transaction, so its file can end before
// its last page. Keeping the file as long as the map makes a short file a sure sign of damage.
void LmdbEnvironment::Reserve(uint64_t bytes) {
  MDB_envinfo info;
  mdb_env_info(environment_, &info);
  uint64_t size = info.me_mapsize;
  if (size < bytes) {
    size = ((bytes + bytes / 4) / kMapUnit + 1) * kMapUnit;
    Check(mdb_env_set_mapsize(environment_, size), "map");
  }
  if (file_.Size() < size) file_.Resize(size);
}

int LmdbEnvironment::TryWrite(std::span<const SpaceId> dropped, std::span<const Update> updates) {
  MDB_txn* writer = nullptr;
  int code = mdb_txn_begin(environment_, nullptr, 0, &writer);
  if (code != 0) return code;
  MDB_cursor* cursor = nullptr;  // ends with the transaction
  code = mdb_cursor_open(writer, database_, &cursor);
  for (size_t i = 0; code == 0 && i < dropped.size(); ++i) code = DeleteSpace(cursor, dropped[i]);
  for (size_t i = 0; code == 0 && i < updates.size(); ++i) code = ApplyUpdate(cursor, updates[i]);
  if (code == 0) return mdb_txn_commit(writer);
  mdb_txn_abort(writer);
  return code;
}

void LmdbEnvironment::Trim() { file_.Resize(UsedBytes()); }

uint64_t LmdbEnvironment::UsedBytes() const {
  MDB_envinfo info;
  MDB_stat statistics;
  mdb_env_info(environment_, &info);
  mdb_env_stat(environment_, &statistics);
  return (info.me_last_pgno + 1) * statistics.ms_psize;
}

void LmdbEnvironment::Check(int code, const char* action) const { CheckCode(code, action, path()); }

}  // namespace adamini::storage
