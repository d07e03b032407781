// The floor: LMDB with a key per record and per index entry, and no other work at all.
#pragma once

#include <lmdb.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace adamini::bench {

// Always has one transaction open. Failures throw.
class Lmdb {
 public:
  explicit Lmdb(const std::string& path);
  ~Lmdb();
  Lmdb(const Lmdb&) = delete;
  Lmdb& operator=(const Lmdb&) = delete;

  // ISNs ascend.
  void Append(uint32_t isn, std::string_view record);
  // An entry for each of the record's three descriptors.
  void Index(uint32_t isn, std::string_view record);
  // Commits and syncs; the next transaction only reads, unless `writing`.
  void Flush(bool writing);

  std::string_view Get(uint32_t isn);
  // In ISN order; after the last, the first again.
  std::string_view Next();

 private:
  MDB_env* environment_ = nullptr;
  MDB_txn* transaction_ = nullptr;
  MDB_cursor* cursor_ = nullptr;
  MDB_dbi records_ = 0;
  MDB_dbi index_ = 0;
};

}  // namespace adamini::bench
