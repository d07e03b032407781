#include "bench/sqlite.h"

#include <stdexcept>

namespace adamini::bench {

Sqlite::Sqlite(const std::string& path) {
  Check(sqlite3_open_v2(path.c_str(), &db_,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr));
  Execute("PRAGMA locking_mode=EXCLUSIVE; PRAGMA mmap_size=8000000000; PRAGMA temp_store=MEMORY");
  SetSizes(kPoolBytes, kLogBytes);
}

void Sqlite::SetSizes(uint64_t cache_bytes, uint64_t log_bytes) {
  constexpr uint64_t kPageSize = 4096;
  Execute("PRAGMA cache_size=" + std::to_string(cache_bytes / kPageSize) +
          "; PRAGMA wal_autocheckpoint=" + std::to_string(log_bytes / kPageSize));
}

void Sqlite::Execute(const std::string& sql) {
  Check(sqlite3_exec(db_, sql.c_str(), nullptr, nullptr, nullptr));
}

void Sqlite::Flush() {
  Execute("PRAGMA synchronous=NORMAL; PRAGMA wal_checkpoint(RESTART); PRAGMA synchronous=OFF");
}

void Sqlite::RestoreFrom(Sqlite& source) {
  sqlite3_backup* const backup = sqlite3_backup_init(db_, "main", source.db_, "main");
  if (backup == nullptr) Fail();
  sqlite3_backup_step(backup, -1);
  Check(sqlite3_backup_finish(backup));
}

void Sqlite::Fail() { throw std::runtime_error(std::string("SQLite: ") + sqlite3_errmsg(db_)); }

}  // namespace adamini::bench
