#include "tests/simulation/world.h"

#include <algorithm>
#include <cstdio>

#include "adamini.h"

namespace adamini::simulation {
namespace {

constexpr uint32_t kMaxMultifetch = 6;
constexpr size_t kRecordBufferSize = kMaxMultifetch * 52000;  // For the largest records.

std::string Printable(std::string_view bytes) {
  constexpr size_t kShown = 200;
  std::string text = "'";
  for (unsigned char byte : bytes.substr(0, kShown)) {
    char escaped[8];
    std::snprintf(escaped, sizeof escaped, byte >= ' ' && byte <= '~' ? "%c" : "\\x%02X", byte);
    text += escaped;
  }
  return text + (bytes.size() > kShown ? "'... (" + std::to_string(bytes.size()) + " bytes)" : "'");
}

template <typename Number>
std::string Listed(const std::vector<Number>& numbers) {
  std::string text = "[";
  for (Number number : numbers) text += " " + std::to_string(number);
  return text + " ]";
}

void Print(int user, const Request& request, const Reply& reply) {
  std::string line = "user " + std::to_string(user) + " " + std::string(request.command);
  const auto number = [&](const char* name, uint64_t value) {
    if (value != 0) line += std::string(" ") + name + "=" + std::to_string(value);
  };
  const auto text = [&](const char* name, std::string_view value) {
    if (!value.empty()) line += std::string(" ") + name + "=" + Printable(value);
  };
  number("file", request.file);
  number("isn", request.isn);
  text("cid", {reinterpret_cast<const char*>(&request.cid), request.cid != 0 ? 4U : 0U});
  text("options", request.options);
  number("isl", request.isn_lower_limit);
  number("isq", request.isn_quantity);
  number("isn_room", request.isn_room);
  text("add1", request.add1);
  text("add4", request.add4);
  text("fb", request.fb);
  text("rb", request.rb);
  text("sb", request.sb);
  text("vb", request.vb);
  line += " -> " + std::to_string(reply.response);
  number("subcode", reply.subcode);
  number("isn", reply.isn);
  number("isq", reply.isn_quantity);
  std::printf("%s %s\n", line.c_str(), reply.response == kOk ? "" : adamini_last_error());
}

[[noreturn]] void Fail(const char* what, const std::string& actual, const std::string& expected) {
  throw Mismatch(std::string(what) + " is " + actual + ", but the model says " + expected);
}

}  // namespace

void Check(bool condition, const char* claim) {
  if (!condition) throw Mismatch(std::string("untrue: ") + claim);
}

void CheckEqual(uint64_t actual, uint64_t expected, const char* what) {
  if (actual != expected) Fail(what, std::to_string(actual), std::to_string(expected));
}

void CheckEqual(std::string_view actual, std::string_view expected, const char* what) {
  if (actual != expected) Fail(what, Printable(actual), Printable(expected));
}

void CheckEqual(const Isns& actual, const Isns& expected, const char* what) {
  if (actual != expected) Fail(what, Listed(actual), Listed(expected));
}

void CheckResponse(int response, const std::vector<int>& refusals) {
  if (refusals.empty() ? response == kOk : std::count(refusals.begin(), refusals.end(), response)) {
    return;
  }
  Fail("the response", std::to_string(response), refusals.empty() ? "0" : Listed(refusals));
}

World::World(uint64_t seed, Tally& tally)
    : random(seed),
      dialect(random.Percent(30) ? kMainframe : kLinux),
      generator(random, dialect),
      durable(random.Percent(50)),
      max_holds(random.Pick(std::array{8, 30, 10000, 10000})),
      population(random.Pick(std::array{5, 20, 60, 60, 150, 500})),
      model(max_holds),
      tally(tally) {
  for (int percent : {100, 60, 40, 30, 20, 10, 10}) formats.push_back(generator.Format(percent));
  for (int i = 0; i < Model::kUsers; ++i) users.emplace_back(kDbid);
}

Reply World::Call(Request request) {
  if (request.rb_size == Request{}.rb_size) request.rb_size = kRecordBufferSize;
  const Verdict verdict =
      session().timed_out ? std::vector<int>{} : JudgeCall(rights, user, request);
  if (!verdict) throw StepAbandoned();
  Reply reply = users[user](request);
  Count(request, reply);
  if (!verdict->empty()) {
    CheckResponse(reply.response, *verdict);
    throw StepAbandoned();
  }
  if (!session().timed_out) own_rights().Note(request, reply.response);
  return reply;
}

void World::Count(const Request& request, const Reply& reply) {
  if (++calls >= print_from_call) Print(user, request, reply);
  ++tally[{request.command, reply.response}];
  session().active = true;
  session().last_call = now;
}

bool World::Try(const Request& request, const std::vector<int>& refusals, Reply* reply) {
  Reply answer = Call(request);
  CheckResponse(answer.response, refusals);
  if (reply != nullptr) *reply = std::move(answer);
  return refusals.empty();
}

Reply World::Do(const Request& request) {
  Reply reply;
  Try(request, {}, &reply);
  return reply;
}

Reply World::Fetch(Request request, char option2, ReadMode mode,
                   const std::function<void(const Fetched&)>& check) {
  const bool holds = mode.lock != Lock::kNone;
  const char option1 = mode.multifetch > 0 ? (holds ? 'O' : 'M') : (holds ? 'R' : ' ');
  const char options[] = {option1, option2, mode.lifetime};
  request.options = {options, sizeof options};
  request.multifetch_room = mode.multifetch;
  if (mode.multifetch > 0 && random.Percent(50)) {
    request.isn_lower_limit = mode.multifetch;
    request.multifetch_room += 3;
  }
  Reply reply = Call(request);
  EndSequenceHold(request.cid);
  if (mode.multifetch == 0 || reply.response != kOk) {
    check({reply.response, reply.isn, reply.isn_quantity, reply.rb});
    return reply;
  }
  Check(!reply.entries.empty() && reply.entries[0].response == kOk, "the first entry has data");
  Check(reply.entries.size() <= mode.multifetch, "multifetch keeps its limit");
  std::string_view rest = reply.rb;
  for (const testing::MultifetchEntry& entry : reply.entries) {
    Check(entry.length <= rest.size(), "an entry lies within the record buffer");
    Check(entry.response == kOk || &entry == &reply.entries.back(), "an error ends multifetch");
    check({static_cast<int>(entry.response), entry.isn, entry.quantity,
           rest.substr(0, entry.length)});
    rest.remove_prefix(entry.length);
  }
  if (reply.entries.back().response == kOk) {
    CheckEqual(reply.entries.size(), mode.multifetch, "the number of entries");
  }
  return reply;
}

bool World::CheckRecord(const Fetched& fetched, RecordId id, ReadMode mode,
                        const ReadFormat& format) {
  CheckResponse(fetched.response, model.HoldRefusals(user, id, mode.lock));
  if (fetched.response != kOk) return false;
  CheckEqual(fetched.isn, id.isn, "the ISN");
  const RecordPtr record = model.Find(id);
  Check(record != nullptr, "the record read exists");
  CheckEqual(fetched.bytes, format.Render(*record), "the record");
  Hold(id, mode);
  return true;
}

void World::Hold(RecordId id, ReadMode mode) {
  if (mode.lifetime == 'Q') {
    transaction().sequence_holds[mode.cid] = {id, transaction().savepoints.size()};
    ++tally[{"option Q", kOk}];
  } else if (mode.lifetime != 'C') {
    model.Hold(user, id, mode.lock);
  }
}

void World::EndSequenceHold(uint32_t cid) {
  transaction().sequence_holds.erase(cid);
  if (transaction().HeldCount() == 0) session().first_hold.reset();
}

// Without ET logic an update is final, and ends its hold.
void World::Write(RecordId id, RecordPtr record) {
  model.Write(user, id, std::move(record));
  if (own_rights().has_et_logic()) return;
  model.Commit(user);
  transaction().Weaken(id, Lock::kNone);
  ++tally[{"update without ET logic", kOk}];
}

ReadMode World::AnyReadMode(uint32_t cid) {
  ReadMode mode{.cid = cid};
  if (random.Percent(25)) mode.lock = random.Percent(60) ? Lock::kShared : Lock::kExclusive;
  if (random.Percent(25)) mode.multifetch = random.Between(1, kMaxMultifetch);
  if (mode.lock != Lock::kShared) return mode;
  mode.lifetime = 'S';
  if (cid != 0 && mode.multifetch == 0 && random.Percent(60)) {
    mode.lifetime = 'Q';
  } else if (transaction().HeldCount() < max_holds && random.Percent(30)) {
    mode.lifetime = 'C';  // No source says whether it counts towards NISNHQ.
  }
  return mode;
}

RecordId World::AnyRecord() {
  const auto& holds =
      model.transaction(random.Percent(60) ? user : random.Between(0, Model::kUsers - 1)).holds;
  if (!holds.empty() && random.Percent(30)) {
    return std::next(holds.begin(), random.Below(holds.size()))->first;
  }
  const uint32_t number = AnyFile();
  const File& file = model.file(number);
  if (file.records.empty() || random.Percent(8)) return {number, 1 + random.Below(file.top + 2)};
  return {number, std::next(file.records.begin(), random.Below(file.records.size()))->first};
}

}  // namespace adamini::simulation
