#include "tests/crash/ledger.h"

#include <cstdlib>
#include <map>
#include <optional>
#include <stdexcept>

#include "adamini.h"
#include "tests/support/program.h"

namespace adamini::crash {
namespace {

using testing::Random;
using testing::Reply;

constexpr uint32_t kLedgerFile = 1;
constexpr uint32_t kCounterFile = 2;
constexpr int kSlots = 16;
constexpr int kGroups = 5;
constexpr uint32_t kCountedEvery = 4;
constexpr size_t kKeyLength = 12;
constexpr size_t kLargestRecord = 32768;
constexpr std::string_view kFormat = "KY,GR,TX,LO.";
constexpr int kNoRecord = 113;

uint32_t IsnOf(int teller, int slot) { return 1 + slot * kTellers + teller; }
std::string EtidOf(int teller) { return "TELLER0" + std::to_string(teller); }

std::vector<int> SlotsOf(int teller, uint32_t transaction) {
  Random random(uint64_t{transaction} * kTellers + teller);
  std::vector<int> slots;
  for (int slot = random.Between(0, kSlots - 1); slot < kSlots; slot += random.Between(1, 6)) {
    slots.push_back(slot);
  }
  return slots;
}

void AppendText(Random& random, size_t prefix, size_t length, std::string& out) {
  const uint32_t size = prefix + length;
  out.append(reinterpret_cast<const char*>(&size), prefix);
  std::string text = std::to_string(random.Next());
  while (text.size() < length) text += text;
  out.append(text, 0, length);
}

// The record buffer that a transaction leaves in a slot; empty if it leaves no record.
std::string RecordOf(int teller, int slot, uint32_t transaction, bool backed_out) {
  Random random((uint64_t{transaction} << 16 | IsnOf(teller, slot)) * 2 + backed_out);
  if (random.Percent(15)) return "";
  std::string record =
      std::to_string(IsnOf(teller, slot)) + (backed_out ? "X" : "-") + std::to_string(transaction);
  record.resize(kKeyLength, ' ');
  record += static_cast<char>('0' + random.Below(kGroups));
  AppendText(random, 2, random.Between(1, random.Percent(90) ? 400 : 6000), record);
  AppendText(random, 4, random.Between(1, random.Percent(95) ? 30 : 20000), record);
  return record;
}

std::string RecordAfter(int teller, int slot, uint32_t transaction) {
  for (; transaction > 0; --transaction) {
    for (int changed : SlotsOf(teller, transaction)) {
      if (changed == slot) return RecordOf(teller, slot, transaction, false);
    }
  }
  return "";
}

uint32_t NumberIn(std::string_view bytes) {
  uint32_t number = 0;
  bytes.copy(reinterpret_cast<char*>(&number), sizeof number);
  return number;
}

std::string BytesOf(uint32_t number) { return {reinterpret_cast<char*>(&number), sizeof number}; }

// Where there is no ET data, blanks come back.
uint32_t TransactionIn(const std::string& et_data) {
  return std::strtoul(et_data.c_str(), nullptr, 10);
}

class Auditor {
 public:
  Audit Run(const Promise& promise) {
    try {
      for (int teller = 0; teller < kTellers; ++teller) CheckEtData(teller, promise);
      for (int teller = 0; teller < kTellers; ++teller) CheckRecords(teller);
      CheckIndex();
      CheckCounter();
    } catch (const std::runtime_error& error) {
      audit_.fault = error.what();
    }
    user_({.command = "CL"});
    return audit_;
  }

 private:
  Reply Call(const testing::Request& request) {
    Reply reply = user_(request);
    if (reply.response == 0 || reply.response == kNoRecord) return reply;
    audit_.response = reply.response;
    throw std::runtime_error(std::string(request.command) + " gave response " +
                             std::to_string(reply.response) + ": " + adamini_last_error());
  }

  void CheckEtData(int teller, const Promise& promise) {
    Reply reply = user_({.command = "RE", .options = "I", .add1 = EtidOf(teller), .rb_size = 10});
    const uint32_t number = audit_.numbers[teller] = TransactionIn(reply.rb);
    if (number >= promise.acknowledged[teller] && number <= promise.attempted[teller]) return;
    audit_.response = reply.response;
    throw std::runtime_error(EtidOf(teller) + " is at transaction " + std::to_string(number) +
                             ", but " + std::to_string(promise.acknowledged[teller]) +
                             " was acknowledged and " + std::to_string(promise.attempted[teller]) +
                             " attempted");
  }

  void CheckRecords(int teller) {
    for (int slot = 0; slot < kSlots; ++slot) {
      const uint32_t isn = IsnOf(teller, slot);
      const std::string expected = RecordAfter(teller, slot, audit_.numbers[teller]);
      const Reply reply = Call({.command = "L1",
                                .file = kLedgerFile,
                                .isn = isn,
                                .fb = kFormat,
                                .rb_size = kLargestRecord});
      if (reply.rb != expected) {
        throw std::runtime_error("ISN " + std::to_string(isn) + " is '" +
                                 reply.rb.substr(0, kKeyLength) + "...', not '" +
                                 expected.substr(0, kKeyLength) + "...'");
      }
      if (!expected.empty()) records_[isn] = expected.substr(0, kKeyLength + 1);
    }
  }

  void CheckSearch(std::string_view sb, const std::string& vb, const std::vector<uint32_t>& isns) {
    const Reply reply = Call({.command = "S1",
                              .file = kLedgerFile,
                              .sb = sb,
                              .vb = vb,
                              .isn_room = kSlots * kTellers + 1});
    if (reply.isns != isns)
      throw std::runtime_error("the search " + std::string(sb) + vb + " is wrong");
  }

  void CheckIndex() {
    std::map<char, std::vector<uint32_t>> groups;
    for (const auto& [isn, record] : records_) {
      CheckSearch("KY.", record.substr(0, kKeyLength), {isn});
      groups[record.back()].push_back(isn);
    }
    for (char group = '0'; group < '0' + kGroups; ++group)
      CheckSearch("GR.", {group}, groups[group]);
  }

  void CheckCounter() {
    uint32_t expected = 0;
    for (uint32_t number : audit_.numbers) expected += number / kCountedEvery;
    const std::string counter =
        Call({.command = "L1", .file = kCounterFile, .isn = 1, .fb = "CT."}).rb;
    if (counter == BytesOf(expected)) return;
    throw std::runtime_error("the counter is " + std::to_string(NumberIn(counter)) + ", not " +
                             std::to_string(expected));
  }

  testing::User user_{kDbid};
  Audit audit_;
  std::map<uint32_t, std::string> records_;
};

}  // namespace

Promise Progress::Now() const {
  Promise promise;
  for (int teller = 0; teller < kTellers; ++teller) {
    promise.acknowledged[teller] = acknowledged[teller];
    promise.attempted[teller] = attempted[teller];
  }
  return promise;
}

void Progress::Set(const Numbers& numbers) {
  for (int teller = 0; teller < kTellers; ++teller) {
    acknowledged[teller] = attempted[teller] = numbers[teller];
  }
}

std::string WriteLedgerFixture(const testing::TempDir& folder) {
  folder.Write("fixture/1-ledger.fdt",
               "1,KY,12,A,DE,UQ\n1,GR,1,U,DE\n1,TX,0,A,LA,NU\n1,LO,0,A,LB,NB,NU\n");
  folder.Write("fixture/2-counter.fdt", "1,CT,4,F\n");
  folder.Write("fixture/2-counter.jsonl", "{\"CT\": 0}\n");
  return folder / "fixture";
}

std::string CreateLedger(const testing::TempDir& folder) {
  const testing::ProgramResult result =
      testing::RunAdamini({"create", folder / "db", "--from", WriteLedgerFixture(folder)});
  if (result.status != 0) throw std::runtime_error("cannot create the ledger: " + result.output);
  return folder / "db";
}

std::string AnySizes(Random& random) {
  std::string sizes = random.Pick(std::array{"LBP=64K", "LBP=128K", "LBP=8M"});
  sizes += random.Pick(std::array{",LP=64K", ",LP=64K", ",LP=1M"});
  return sizes + ",MAPSIZE=128K,WARNINGS=OFF";
}

Teller::Teller(int number, uint64_t seed, Progress& progress)
    : number_(number), random_(seed), progress_(progress) {}

int Teller::Step() {
  if (!open_) return Open();
  if (random_.Below(200) == 0)
    return user_({.command = "C1", .cid = testing::Cid("CHKP")}).response;
  if (slots_to_change_.empty()) return End();
  const int slot = slots_to_change_.back();
  slots_to_change_.pop_back();
  return Change(slot);
}

int Teller::Open() {
  const Reply reply =
      user_({.command = "OP", .options = " E", .add1 = EtidOf(number_), .rb = "UPD=1,2."});
  if (reply.response != 0) return reply.response;
  open_ = true;
  committed_ = TransactionIn(reply.rb);
  // What a restart has shown as committed must stay so.
  progress_.acknowledged[number_] = std::max(progress_.acknowledged[number_].load(), committed_);
  Plan();
  return 0;
}

void Teller::Plan() {
  backs_out_ = random_.Percent(20);
  slots_to_change_ = SlotsOf(number_, committed_ + 1);
}

int Teller::Change(int slot) {
  const std::string record = RecordOf(number_, slot, committed_ + 1, backs_out_);
  testing::Request request{.command = record.empty() ? "E1" : "A1",
                           .file = kLedgerFile,
                           .isn = IsnOf(number_, slot),
                           .options = "H",
                           .fb = kFormat,
                           .rb = record};
  const int response = user_(request).response;
  if (response != kNoRecord) return response;
  request.command = "N2";
  return record.empty() ? 0 : user_(request).response;
}

int Teller::Count() {
  const Reply old = user_({.command = "L4", .file = kCounterFile, .isn = 1, .fb = "CT."});
  if (old.response != 0) return old.response;
  return user_({.command = "A1",
                .file = kCounterFile,
                .isn = 1,
                .fb = "CT.",
                .rb = BytesOf(NumberIn(old.rb) + 1)})
      .response;
}

int Teller::End() {
  const uint32_t transaction = committed_ + 1;
  if (const int response = transaction % kCountedEvery == 0 ? Count() : 0) return response;
  if (backs_out_) {
    Plan();
    return user_({.command = "BT"}).response;
  }
  progress_.attempted[number_] = std::max(progress_.attempted[number_].load(), transaction);
  const int response =
      user_({.command = "ET", .options = " E", .rb = std::to_string(transaction)}).response;
  if (response != 0) return response;
  progress_.acknowledged[number_] = committed_ = transaction;
  Plan();
  return 0;
}

Audit AuditAttached(const Promise& promise) { return Auditor().Run(promise); }

Audit AuditLocation(const std::string& location, const Promise& promise) {
  if (const int response = adamini_attach(kDbid, location.c_str(), nullptr)) {
    return {.response = response, .fault = std::string("cannot attach: ") + adamini_last_error()};
  }
  const Audit audit = AuditAttached(promise);
  adamini_detach(kDbid);
  return audit;
}

std::string VerifyFindings(const std::string& directory) {
  const testing::ProgramResult result = testing::RunAdamini({"verify", directory});
  return result.status == 0 ? "" : "status " + std::to_string(result.status) + ": " + result.output;
}

}  // namespace adamini::crash
