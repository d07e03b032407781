// Reading a personnel record with MU fields, PE groups, packed and unpacked numbers.
#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint64_t kReads = 50'000;
constexpr uint16_t kLongestRecord = 1'000;

constexpr std::string_view kRepeatingFields =
    "1,AH,4,P\n1,AU,2,U\n1,AV,2,U,NU\n1,AI,20,A,MU,NU\n1,AZ,3,A,MU,NU\n"
    "1,AQ,PE\n2,AR,3,A,NU\n2,AS,5,P,NU\n2,AT,5,P,MU,NU\n1,AW,PE\n2,AX,8,U,NU\n2,AY,8,U,NU\n";
constexpr std::string_view kReadFormat =
    "AH,AU,AV,AIC,AI1-N,AZC,AZ1-N,AQC,AR1-N,AS1-N,AT1C,AT1(1-N),AWC,AW1-N.";

std::string Packed(uint64_t number, size_t length) {
  std::string bytes(length, '\0');
  bytes.back() = static_cast<char>(number % 10 << 4 | 0x0C);
  for (size_t at = length - 1; at > 0; number /= 100) {
    bytes[--at] = static_cast<char>(number / 100 % 10 << 4 | number / 10 % 10);
  }
  return bytes;
}

// What follows the twelve fields: the format that adds it, and the bytes of both formats.
struct Tail {
  explicit Tail(uint32_t isn) : bits(Mix(isn) + 1) {
    bytes = Packed(700'000 + Below(30'000), 4) + std::to_string(10 + Below(25)) +
            std::to_string(10 + Below(25));
    Repeat("AIC,AI1-", Count(3), "", [&] { return Padded(Word(Below(5000), 8, 20), 20); });
    Repeat("AZC,AZ1-", Count(3), "", [&] { return Word(Below(20), 3, 3); });
    const size_t incomes = Count(4);
    Repeat("AQC,AR1-", incomes, "", [&] { return Word(Below(5), 3, 3); });
    Repeat("AS1-", incomes, "", [&] { return Packed(10'000 + Below(90'000), 5); });
    Repeat("AT1C,AT1(1-", Count(2), ")", [&] { return Packed(100 + Below(9'000), 5); });
    Repeat("AWC,AW1-", Count(2), "", [&] {
      const uint64_t day = 20240101 + Below(14);
      return std::to_string(day) + std::to_string(day + Below(14));
    });
  }

  static std::string Padded(std::string text, size_t length) {
    text.resize(length, ' ');
    return text;
  }
  uint64_t Below(uint64_t bound) { return (bits = Mix(bits)) % bound; }
  size_t Count(size_t most) {
    bytes += static_cast<char>(1 + Below(most));
    return bytes.back();
  }
  void Repeat(const char* before, size_t count, const char* after,
              const std::function<std::string()>& value) {
    format.append(",").append(before).append(std::to_string(count)).append(after);
    while (count-- > 0) bytes += value();
  }

  uint64_t bits;
  std::string format = "AH,AU,AV";
  std::string bytes;
};

std::string FormatWith(std::string_view tail) {
  return std::string(kFormat.substr(0, kFormat.size() - 1)).append(",").append(tail);
}

// SQLite gets the best of it: all that follows the twelve fields is one column of finished bytes.
void Load(uint32_t records, Sqlite& db) {
  db.Execute(
      "CREATE TABLE t(isn INTEGER PRIMARY KEY,AA,AC,AE,AD,AF,AG,AJ,AK,AL,AN,AM,AP,tail); BEGIN");
  Statement insert(db, "INSERT INTO t VALUES(NULL,?,?,?,?,?,?,?,?,?,?,?,?,CAST(? AS BLOB))");
  Command commit({.code = "ET", .dbid = kOtherDbid});
  for (uint32_t isn = 1; isn <= records; ++isn) {
    const std::string record = MakeRecord(isn, records);
    const Tail tail(isn);
    Command add({.code = "N1",
                 .dbid = kOtherDbid,
                 .file = kFile,
                 .format = FormatWith(tail.format + "."),
                 .record_size = kLongestRecord});
    (record + tail.bytes).copy(add.record.data(), kLongestRecord);
    Must(add.Call());
    if (isn % kAddsPerTransaction == 0 || isn == records) Must(commit.Call());
    for (size_t column = 0; column < kColumns.size(); ++column) {
      insert.Bind(static_cast<int>(column) + 1, ValueOf(record, column));
    }
    insert.Bind(kColumns.size() + 1, tail.bytes);
    insert.Step();
  }
  db.Execute("COMMIT");
  Flush(kOtherDbid);
}

void Wide(benchmark::State& state, uint32_t records) {
  const std::string fixture = MakeFixture("wide-fixture", Definition().append(kRepeatingFields));
  const Attachment attachment(kOtherDbid, CreateDirectory("wide-adamini", fixture));
  Sqlite db(FreshPath("wide-sqlite"));
  Load(records, db);
  Command read({.code = "L1",
                .dbid = kOtherDbid,
                .file = kFile,
                .id = "WIDE",
                .format = FormatWith(kReadFormat),
                .record_size = kLongestRecord});
  const ReadTransaction transaction(db);
  Statement select(db, "SELECT AA,AC,AE,AD,AF,AG,AJ,AK,AL,AN,AM,AP,tail FROM t WHERE isn=?");
  const auto adamini = [&](uint64_t round, Checksum& checksum) {
    for (uint64_t step = round * kReads; step < (round + 1) * kReads; ++step) {
      Must(read.Call(RandomIsn(step, records)));
      checksum.Add(read.returned());
    }
  };
  const auto sqlite = [&](uint64_t round, Checksum& checksum) {
    RowBuffer row;
    std::string buffer;
    for (uint64_t step = round * kReads; step < (round + 1) * kReads; ++step, select.Reset()) {
      select.Bind(1, RandomIsn(step, records));
      Require(select.Step(), "SQLite lacks a record");
      checksum.Add(buffer.assign(row.Fill(select)).append(select.Bytes(kColumns.size())));
    }
  };
  Compare(state, {{"adamini", kReads, adamini}, {"sqlite", kReads, sqlite}});
}

}  // namespace

std::vector<Case> WideCases() { return {{"l1_wide", 11, Wide, false}}; }

}  // namespace adamini::bench
