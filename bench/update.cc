// Transactions that read a record and change one field, with and without a sync.
#include <fcntl.h>
#include <unistd.h>

#include <future>
#include <mutex>

#include "bench/comparison.h"
#include "bench/databases.h"

namespace adamini::bench {
namespace {

constexpr uint64_t kUnsyncedUpdates = 20'000;
constexpr uint64_t kSyncedUpdates = 800;
constexpr uint64_t kUpdatesBetweenFlushes = 150'000;  // nearly what the log holds
constexpr uint32_t kUsers = 8;
constexpr uint64_t kStepsApart = 10'000'000;

// One user's share of a round. No two users have the same ISN, so their order does not matter.
struct Share {
  uint32_t IsnAt(uint64_t step) const {
    return (RandomIsn(step * users + user, records / users) - 1) * users + user + 1;
  }

  uint64_t first_step;
  uint64_t steps;
  uint32_t records;
  uint32_t user = 0;
  uint32_t users = 1;
};

void UpdateAdamini(const Share& share, Checksum& checksum) {
  Command hold(WholeRecord("L4", kDbid, "HOLD"));
  Command update({.code = "A1", .dbid = kDbid, .file = kFile, .format = "AM,8.", .record_size = 8});
  Command commit({.code = "ET", .dbid = kDbid});
  for (uint64_t step = share.first_step; step < share.first_step + share.steps; ++step) {
    Must(hold.Call(share.IsnAt(step)));
    checksum.Add(hold.record);
    WriteKey(step, update.record.data());
    Must(update.Call(share.IsnAt(step)));
    Must(commit.Call());
  }
}

// SQLite has one writer at a time, so its users do best by sharing a connection.
class SqliteUpdater {
 public:
  explicit SqliteUpdater(Sqlite& db)
      : begin_(db, "BEGIN IMMEDIATE"),
        select_(db, kSelect + "WHERE isn=?"),
        update_(db, "UPDATE t SET AM=? WHERE isn=?"),
        commit_(db, "COMMIT") {}

  void operator()(const Share& share, Checksum& checksum) {
    RowBuffer row;
    std::string phone(8, ' ');
    for (uint64_t step = share.first_step; step < share.first_step + share.steps; ++step) {
      const std::lock_guard lock(mutex_);
      begin_.Step();
      select_.Bind(1, share.IsnAt(step));
      Require(select_.Step(), "SQLite lacks a record");
      checksum.Add(row.Fill(select_));
      select_.Reset();
      WriteKey(step, phone.data());
      update_.Bind(1, phone);
      update_.Bind(2, share.IsnAt(step));
      update_.Step();
      commit_.Step();
    }
  }

 private:
  std::mutex mutex_;
  Statement begin_;
  Statement select_;
  Statement update_;
  Statement commit_;
};

using Updater = std::function<void(const Share&, Checksum&)>;

// Each benchmark has its own `series` of steps: SQLite would not write a value that is there
// already.
Contender Updates(const char* name, Updater update, uint64_t updates, uint32_t users,
                  uint32_t records, uint64_t series) {
  const auto run = [=](uint64_t round, Checksum& checksum) {
    const uint64_t steps = updates / users;
    const uint64_t first = series * kStepsApart + round * steps;
    if (users == 1) return update({first, steps, records}, checksum);
    std::vector<std::future<uint64_t>> sums;
    for (uint32_t user = 0; user < users; ++user) {
      sums.push_back(std::async(std::launch::async, [&, user] {
        Checksum own(round == 0);
        update({first, steps, records, user, users}, own);
        return own.sum();
      }));
    }
    for (std::future<uint64_t>& sum : sums) checksum.Add(sum.get());
  };
  return {name, updates, run};
}

// A write of a log entry's size into a file whose blocks exist, and its sync.
class BareLog {
 public:
  BareLog() : file_(open(FreshPath("bare-log").c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0600)) {
    // Page by page: a large write makes large pages in the cache, and each sync would write one.
    for (off_t at = 0; at < kSize; at += kPageSize) Write(std::string(kPageSize, '\0'), at);
    Require(fsync(file_) == 0, "cannot sync a file");
  }
  ~BareLog() { close(file_); }

  void Append() {
    Write(entry_, end_);
    Require(fdatasync(file_) == 0, "cannot sync a file");
    end_ = (end_ + std::ssize(entry_)) % (kSize - kPageSize);
  }

 private:
  static constexpr off_t kSize = 8 << 20;
  static constexpr off_t kPageSize = 4096;

  void Write(const std::string& bytes, off_t at) const {
    Require(pwrite(file_, bytes.data(), bytes.size(), at) == std::ssize(bytes),
            "cannot write a file");
  }

  const int file_;
  const std::string entry_ = std::string(2 * kRecordLength, 'x');
  off_t end_ = 0;
};

void CompareUpdates(benchmark::State& state, uint32_t records, bool synced, uint32_t users) {
  Databases& databases = Databases::OfSize(records);
  databases.Attach(synced ? "SYNC=ON" : "SYNC=OFF");
  databases.sqlite->Flush();
  if (synced) databases.sqlite->Execute("PRAGMA synchronous=FULL");
  const uint64_t updates = synced ? kSyncedUpdates : kUnsyncedUpdates;
  SqliteUpdater sqlite(*databases.sqlite);
  const uint64_t series = synced ? users : 0;
  std::vector<Contender> contenders = {
      Updates("adamini", UpdateAdamini, updates, users, records, series),
      Updates("sqlite", std::ref(sqlite), updates, users, records, series)};
  std::optional<BareLog> log;
  if (synced && users == 1) {
    log.emplace();
    contenders.push_back({.name = "fdatasync",
                          .operations = updates,
                          .run =
                              [&](uint64_t, Checksum&) {
                                for (uint64_t i = 0; i < updates; ++i) log->Append();
                              },
                          .compared = false});
  }
  Compare(state, contenders);
  databases.RequireSameRecords();
}

// The median round of the others has no flush. Here each ends with one, synced on both sides.
void CompareWithFlush(benchmark::State& state, uint32_t records) {
  constexpr uint64_t kSeries = 2;
  Databases& databases = Databases::OfSize(records);
  databases.Attach("SYNC=OFF");
  databases.sqlite->Flush();
  SqliteUpdater updater(*databases.sqlite);
  const auto adamini = [](const Share& share, Checksum& checksum) {
    UpdateAdamini(share, checksum);
    Flush(kDbid);
  };
  const auto sqlite = [&](const Share& share, Checksum& checksum) {
    updater(share, checksum);
    databases.sqlite->Flush();
  };
  Compare(state, {Updates("adamini", adamini, kUpdatesBetweenFlushes, 1, records, kSeries),
                  Updates("sqlite", sqlite, kUpdatesBetweenFlushes, 1, records, kSeries)});
  databases.RequireSameRecords();
}

}  // namespace

std::vector<Case> UpdateCases() {
  using benchmark::State;
  return {{"update", 9,
           [](State& state, uint32_t records) { CompareUpdates(state, records, false, 1); }},
          {"update_flushed", 3, CompareWithFlush},
          {"update_synced", 7,
           [](State& state, uint32_t records) { CompareUpdates(state, records, true, 1); }},
          {"update_synced_users", 7,
           [](State& state, uint32_t records) { CompareUpdates(state, records, true, kUsers); }}};
}

}  // namespace adamini::bench
