#include "tools/bench/load.h"

#include <chrono>
#include <memory>
#include <mutex>
#include <random>
#include <thread>

#include "adamini.h"
#include "fdt/response.h"

namespace adamini::tools::bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kEndOfFile = static_cast<int>(fdt::Rsp::kEndOfFile);

// The low digits of `number`; text has a base high enough for short keys to stay distinct.
void WriteUnique(const UniqueField& field, uint64_t number, char* record) {
  constexpr std::string_view kDigits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
  char* const out = record + field.offset;
  for (size_t i = field.length; i-- > 0;) {
    if (field.format == 'P') {
      const bool last = i + 1 == field.length;
      const uint64_t pair = last ? number % 10 * 10 : number % 100;
      out[i] = static_cast<char>(pair / 10 << 4 | (last ? 0x0C : pair % 10));
      number /= last ? 10 : 100;
    } else {
      const size_t base = field.format == 'U' ? 10 : kDigits.size();
      out[i] = kDigits[number % base];
      number /= base;
    }
  }
}

class User {
 public:
  User(const Plan& plan, unsigned number, uint64_t first_key)
      : plan_(plan),
        random_(number + 1),
        choose_(plan.weights.begin(), plan.weights.end()),
        isns_(plan.lowest_isn, plan.highest_isn),
        next_key_(first_key + number),
        by_isn_(Prepare("L1", "BISN", " I", plan.read_format)),
        physical_(Prepare("L2", "PHYS", "", plan.read_format)),
        logical_(Prepare("L3", "LOGI", " A", plan.read_format)),
        find_(plan.Prepare({.code = "S1",
                            .format = plan.read_format,
                            .search = plan.search,
                            .record_size = kRecordBufferSize,
                            .value_size = UINT8_MAX})),
        hold_(Prepare("L4", "HOLD", " I", plan.update_format)),
        update_(Prepare("A1", "", "", plan.update_format)),
        add_(Prepare("N1", "", "", plan.add_format)) {
    Command::Pad(logical_.block.cb_add1, plan.descriptor);
  }

  void Run(Clock::time_point end, Tallies& tallies) {
    for (Clock::time_point now = Clock::now(); now < end;) {
      const int work = choose_(random_);
      const Clock::time_point start = Clock::now();
      const int response = Do(static_cast<Work>(work));
      now = Clock::now();
      Tally& tally = tallies[work];
      if (response == 0) {
        tally.latencies.Add(std::chrono::nanoseconds(now - start).count());
        continue;
      }
      if (tally.failures.empty()) tally.first_failure = adamini_last_error();
      ++tally.failures[response];
      plan_.Prepare({.code = "BT"}).Call();
    }
    plan_.Prepare({.code = "CL"}).Call();
  }

 private:
  Command Prepare(std::string_view code, std::string_view id, std::string_view options,
                  std::string_view format) const {
    return plan_.Prepare({.code = code,
                          .id = id,
                          .options = options,
                          .format = format,
                          .record_size = kRecordBufferSize});
  }

  int Do(Work work) {
    switch (work) {
      case Work::kByIsn:
        return plan_.Call(by_isn_, isns_(random_));
      case Work::kPhysical:
        return ReadNext(physical_);
      case Work::kLogical:
        return ReadNext(logical_);
      case Work::kFind:
        Pick(plan_.search_values).copy(find_.value.data(), find_.value.size());
        return plan_.Call(find_);
      case Work::kUpdate:
        if (const int response = plan_.Call(hold_, isns_(random_))) return response;
        return Store(update_, hold_.returned(), hold_.block.cb_isn);
      default:
        added_ = Pick(plan_.add_records);
        for (const UniqueField& field : plan_.unique_fields)
          WriteUnique(field, next_key_, added_.data());
        next_key_ += plan_.users;
        return Store(add_, added_, 0);
    }
  }

  // After the last record, the first again.
  int ReadNext(Command& read) const {
    const int response = plan_.Call(read);
    if (response != kEndOfFile) return response;
    Command::Pad(read.block.cb_add1, plan_.descriptor);
    return plan_.Call(read);
  }

  int Store(Command& command, std::string_view record, uint32_t isn) {
    command.block.cb_rec_buf_lng =
        static_cast<uint16_t>(record.copy(command.record.data(), kRecordBufferSize));
    const int response = plan_.Call(command, isn);
    return response != 0 ? response : commit_.Call();
  }

  const std::string& Pick(const std::vector<std::string>& samples) {
    return samples[random_() % samples.size()];
  }

  const Plan& plan_;
  std::minstd_rand random_;
  std::discrete_distribution<int> choose_;
  std::uniform_int_distribution<uint32_t> isns_;
  uint64_t next_key_;
  std::string added_;
  Command by_isn_;
  Command physical_;
  Command logical_;
  Command find_;
  Command hold_;
  Command update_;
  Command add_;
  Command commit_{{.code = "ET", .dbid = kDbid}};
};

}  // namespace

void Tally::Merge(const Tally& other) {
  latencies.Merge(other.latencies);
  for (const auto& [response, count] : other.failures) failures[response] += count;
  if (first_failure.empty()) first_failure = other.first_failure;
}

double RunLoad(const Plan& plan, Tallies* tallies) {
  // Apart from the keys that an earlier run has added.
  const uint64_t first_key = std::chrono::system_clock::now().time_since_epoch().count();
  const Clock::time_point start = Clock::now();
  const auto end = start + std::chrono::duration_cast<Clock::duration>(
                               std::chrono::duration<double>(plan.seconds));
  std::mutex mutex;
  std::vector<std::jthread> threads;
  for (unsigned number = 0; number < plan.users; ++number) {
    threads.emplace_back([&, number] {
      const auto own = std::make_unique<Tallies>();
      User(plan, number, first_key).Run(end, *own);
      const std::lock_guard lock(mutex);
      for (size_t work = 0; work < own->size(); ++work) (*tallies)[work].Merge((*own)[work]);
    });
  }
  threads.clear();
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace adamini::tools::bench
