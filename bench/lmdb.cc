#include "bench/lmdb.h"

#include <stdexcept>

#include "bench/records.h"

namespace adamini::bench {
namespace {

constexpr size_t kMapSize = size_t{64} << 30;

void Check(int result) {
  if (result != 0) throw std::runtime_error(std::string("LMDB: ") + mdb_strerror(result));
}

MDB_val ToVal(std::string_view bytes) { return {bytes.size(), const_cast<char*>(bytes.data())}; }
std::string_view FromVal(MDB_val val) { return {static_cast<char*>(val.mv_data), val.mv_size}; }

}  // namespace

Lmdb::Lmdb(const std::string& path) {
  Check(mdb_env_create(&environment_));
  Check(mdb_env_set_mapsize(environment_, kMapSize));
  Check(mdb_env_set_maxdbs(environment_, 2));
  Check(mdb_env_open(environment_, path.c_str(), MDB_NOSUBDIR | MDB_NOLOCK, 0600));
  Check(mdb_txn_begin(environment_, nullptr, 0, &transaction_));
  Check(mdb_dbi_open(transaction_, "records", MDB_CREATE | MDB_INTEGERKEY, &records_));
  Check(mdb_dbi_open(transaction_, "index", MDB_CREATE, &index_));
}

Lmdb::~Lmdb() {
  if (cursor_ != nullptr) mdb_cursor_close(cursor_);
  mdb_txn_abort(transaction_);
  mdb_env_close(environment_);
}

void Lmdb::Append(uint32_t isn, std::string_view record) {
  MDB_val key{sizeof isn, &isn};
  MDB_val value = ToVal(record);
  Check(mdb_put(transaction_, records_, &key, &value, MDB_APPEND));
}

void Lmdb::Index(uint32_t isn, std::string_view record) {
  for (const size_t column : {kKey, kName, kCity}) {
    char entry[32] = {static_cast<char>(column)};
    size_t size = 1 + ValueOf(record, column).copy(entry + 1, kColumns[column].length) + 1;
    for (int shift = 24; shift >= 0; shift -= 8) entry[size++] = static_cast<char>(isn >> shift);
    MDB_val key{size, entry};
    MDB_val none{0, entry};
    Check(mdb_put(transaction_, index_, &key, &none, 0));
  }
}

void Lmdb::Flush(bool writing) {
  Check(mdb_txn_commit(transaction_));
  Check(mdb_txn_begin(environment_, nullptr, writing ? 0 : MDB_RDONLY, &transaction_));
}

std::string_view Lmdb::Get(uint32_t isn) {
  MDB_val key{sizeof isn, &isn};
  MDB_val value;
  Check(mdb_get(transaction_, records_, &key, &value));
  return FromVal(value);
}

std::string_view Lmdb::Next() {
  if (cursor_ == nullptr) Check(mdb_cursor_open(transaction_, records_, &cursor_));
  MDB_val key;
  MDB_val value;
  if (mdb_cursor_get(cursor_, &key, &value, MDB_NEXT) != 0) {
    Check(mdb_cursor_get(cursor_, &key, &value, MDB_FIRST));
  }
  return FromVal(value);
}

}  // namespace adamini::bench
