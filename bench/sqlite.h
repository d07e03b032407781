// The peer: SQLite, tuned as one process that owns its file would.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "storage/store_options.h"

namespace adamini::bench {

// adamini's defaults for LBP and LP. SQLite's cache and log get the same.
inline constexpr uint64_t kPoolBytes = storage::StoreOptions().pool_bytes;
inline constexpr uint64_t kLogBytes = storage::StoreOptions().log_bytes;

// Failures throw. One thread at a time.
class Sqlite {
 public:
  explicit Sqlite(const std::string& path);
  ~Sqlite() { sqlite3_close(db_); }
  Sqlite(const Sqlite&) = delete;
  Sqlite& operator=(const Sqlite&) = delete;

  void Execute(const std::string& sql);
  void SetSizes(uint64_t cache_bytes, uint64_t log_bytes);
  // Makes all that was committed durable in the main file; commits are then not synced.
  void Flush();
  // Replaces everything, by the backup API.
  void RestoreFrom(Sqlite& source);

  sqlite3* handle() { return db_; }
  void Check(int result, int expected = SQLITE_OK) {
    if (result != expected) Fail();
  }

 private:
  [[noreturn]] void Fail();

  sqlite3* db_ = nullptr;
};

class Statement {
 public:
  Statement(Sqlite& db, const std::string& sql) : db_(db) {
    db.Check(sqlite3_prepare_v3(db.handle(), sql.c_str(), -1, SQLITE_PREPARE_PERSISTENT,
                                &statement_, nullptr));
  }
  ~Statement() { sqlite3_finalize(statement_); }
  Statement(const Statement&) = delete;
  Statement& operator=(const Statement&) = delete;

  // Parameters count from 1. Text is not copied.
  void Bind(int parameter, int64_t number) { sqlite3_bind_int64(statement_, parameter, number); }
  void Bind(int parameter, std::string_view text) {
    sqlite3_bind_text(statement_, parameter, text.data(), static_cast<int>(text.size()),
                      SQLITE_STATIC);
  }

  // Whether there is a row; after the last, the statement is ready to start again.
  bool Step() {
    const int result = sqlite3_step(statement_);
    if (result == SQLITE_ROW) return true;
    Reset();
    db_.Check(result, SQLITE_DONE);
    return false;
  }
  void Reset() { sqlite3_reset(statement_); }

  int64_t Integer(int column) { return sqlite3_column_int64(statement_, column); }
  std::string_view Bytes(int column) {
    sqlite3_value* const value = sqlite3_column_value(statement_, column);
    const auto* const bytes = static_cast<const char*>(sqlite3_value_blob(value));
    return {bytes, static_cast<size_t>(sqlite3_value_bytes(value))};
  }

 private:
  Sqlite& db_;
  sqlite3_stmt* statement_ = nullptr;
};

// Keeps one read transaction open, so that no statement pays for its own.
class ReadTransaction {
 public:
  explicit ReadTransaction(Sqlite& db) : db_(db) { db.Execute("BEGIN"); }
  ~ReadTransaction() { sqlite3_exec(db_.handle(), "COMMIT", nullptr, nullptr, nullptr); }

 private:
  Sqlite& db_;
};

}  // namespace adamini::bench
