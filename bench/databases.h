// The same records in adamini, SQLite and LMDB.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "bench/calls.h"
#include "bench/lmdb.h"
#include "bench/sqlite.h"

namespace adamini::bench {

inline constexpr unsigned kDbid = 1;
// For a database that one benchmark makes for itself.
inline constexpr unsigned kOtherDbid = 2;

inline const std::string kSelect = "SELECT AA,AC,AE,AD,AF,AG,AJ,AK,AL,AN,AM,AP FROM t ";
inline const std::string kInsert = "INSERT INTO t VALUES(NULL,?,?,?,?,?,?,?,?,?,?,?,?)";

// An empty folder, which the caller removes.
void SetWorkFolder(const std::string& folder);
// A path in it where nothing is, any more.
std::string FreshPath(const std::string& name);

// A fixture folder whose file has this definition and no records.
std::string MakeFixture(const std::string& name, const std::string& definition);
void WriteCsv(const std::string& path, uint32_t records);
// An empty database directory.
std::string CreateDirectory(const std::string& name, const std::string& fixture);
void ImportIntoAdamini(const std::string& directory, const std::string& csv);
void ImportIntoSqlite(const std::string& path, const std::string& csv);

// Makes the bytes of a record buffer from a row of kSelect.
class RowBuffer {
 public:
  std::string_view Fill(Statement& row) {
    bytes_.fill(' ');
    char* out = bytes_.data();
    for (size_t column = 0; column < kColumns.size(); ++column) {
      row.Bytes(static_cast<int>(column)).copy(out, kColumns[column].length);
      out += kColumns[column].length;
    }
    return {bytes_.data(), bytes_.size()};
  }

 private:
  std::array<char, kRecordLength> bytes_;
};

class Databases {
 public:
  // Loaded at first use; those of another size are closed.
  static Databases& OfSize(uint32_t records);
  static void Close();

  explicit Databases(uint32_t records);

  // Attaches the directory as kDbid and reads it once, unless it is attached so already.
  void Attach(const std::string& parameters = "SYNC=OFF");
  void Detach() { attachment_.reset(); }
  // Throws unless adamini and SQLite hold the same records under the same ISNs.
  void RequireSameRecords();

  const uint32_t records;  // as loaded
  uint32_t next_isn;
  const std::string csv;
  const std::string directory;
  const std::string sqlite_path;
  std::unique_ptr<Sqlite> sqlite;
  std::unique_ptr<Lmdb> lmdb;

 private:
  std::optional<Attachment> attachment_;
  std::string parameters_;
};

}  // namespace adamini::bench
