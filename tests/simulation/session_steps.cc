// CL, ET, BT, RE, C1, C3, C5, LF and the time limits.
#include <algorithm>

#include "adamini.h"
#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

constexpr int kTick = 7;  // Seconds. It divides no limit, so no age is exactly at one.

// Sometimes ET data for a user who has an ETID; otherwise nothing.
std::string AnyEtData(World& world) {
  if (!world.session().opened || world.random.Percent(60)) return "";
  std::string data = std::to_string(world.random.Next());
  data.resize(world.random.Percent(90) ? data.size() : world.random.Between(1, kMaxEtData), '.');
  return data;
}

void Commit(World& world, const std::string& et_data) {
  if (!et_data.empty()) world.model.data().et_data[EtidOf(world.user)] = et_data;
  world.model.Commit(world.user);
}

// What an ET or BT is told to do with the holds, and which of them must remain.
struct HoldsAfterEnd {
  std::string options = "   ";
  std::string ib;
  std::map<RecordId, Lock> kept;
};

HoldsAfterEnd AnyHoldsAfterEnd(World& world) {
  HoldsAfterEnd end;
  const auto& holds = world.transaction().holds;
  if (holds.empty() || !world.transaction().sequence_holds.empty() || world.random.Percent(88))
    return end;
  // No source says what N1 does when the next ISN is held.
  for (const auto& [id, lock] : holds) {
    if (id.isn > world.model.file(id.file).committed_top) return end;
  }
  if (world.random.Percent(50)) {
    end.options[2] = 'H';
    for (const auto& [id, lock] : holds) end.kept[id] = Lock::kShared;
    return end;
  }
  end.options[0] = 'M';
  std::vector<uint32_t> words = {0};
  for (const auto& [id, lock] : holds) {
    if (world.random.Percent(40)) {
      end.kept[id] = lock;
    } else {
      words.insert(words.end(), {id.file, id.isn});
      ++words[0];
    }
  }
  end.ib.assign(reinterpret_cast<const char*>(words.data()), 4 * words.size());
  return end;
}

void KeepHolds(World& world, HoldsAfterEnd end) {
  world.transaction() = {.holds = std::move(end.kept)};
  world.session().first_hold.reset();
}

}  // namespace

std::string EtidOf(int user) { return "USER000" + std::to_string(user); }

void CheckEtData(World& world, const Reply& reply, int owner) {
  const auto& all = world.model.data().et_data;
  const auto found = all.find(EtidOf(owner));
  const std::string_view data = reply.rb;
  CheckEqual(data.substr(0, data.find_last_not_of(std::string_view(" \0", 2)) + 1),
             found == all.end() ? "" : found->second, "the ET data");
}

void Close(World& world) {
  const std::string et_data = AnyEtData(world);
  world.Do({.command = "CL", .options = et_data.empty() ? "" : " E", .rb = et_data});
  Commit(world, et_data);
  world.transaction() = {};
  world.session() = {};
  world.own_rights() = {};
}

void EndTransaction(World& world) {
  const std::string et_data = AnyEtData(world);
  HoldsAfterEnd end = AnyHoldsAfterEnd(world);
  if (!et_data.empty()) end.options[1] = 'E';
  const Reply reply =
      world.Do({.command = "ET", .options = end.options, .rb = et_data, .ib = end.ib});
  uint32_t& last = world.session().last_transaction;
  if (!world.transaction().undo.empty()) Check(reply.cid > last, "transaction numbers rise");
  last = std::max(last, reply.cid);
  world.own_rights().exclusive_only = false;
  Commit(world, et_data);
  KeepHolds(world, std::move(end));
}

void BackOutTransaction(World& world) {
  HoldsAfterEnd end = AnyHoldsAfterEnd(world);
  world.Do({.command = "BT", .options = end.options, .ib = end.ib});
  world.model.Undo(world.user);
  KeepHolds(world, std::move(end));
}

void SetSavepoint(World& world) {
  if (!world.session().subtransactions) return;
  Transaction& transaction = world.transaction();
  const uint32_t id = world.Do({.command = "ET", .options = "S"}).cid;
  transaction.savepoints.push_back({id, transaction.undo.size(), transaction.holds});
}

void BackOutToSavepoint(World& world) {
  Transaction& transaction = world.transaction();
  if (transaction.savepoints.empty()) return;
  transaction.savepoints.resize(1 + world.random.Below(transaction.savepoints.size()));
  const Savepoint& savepoint = transaction.savepoints.back();
  world.Do({.command = "BT", .cid = savepoint.id, .options = "S"});
  world.model.Undo(world.user, savepoint.changes);
  transaction.holds = savepoint.holds;
  std::erase_if(transaction.sequence_holds, [&](const auto& hold) {
    return hold.second.savepoints >= transaction.savepoints.size();
  });
}

void ReadEtData(World& world) {
  const int owner = world.random.Between(0, Model::kUsers - 1);
  const std::string etid = EtidOf(owner);
  if (!world.model.data().et_data.contains(etid)) return;
  const bool own = owner == world.user && world.session().opened;
  CheckEtData(
      world,
      world.Do({.command = "RE", .options = own ? "" : "I", .add1 = etid, .rb_size = kMaxEtData}),
      owner);
}

void Checkpoint(World& world) {
  if (world.random.Percent(50)) {
    world.Do({.command = "C1", .cid = testing::Cid("CHKP"), .options = "F"});
  } else {
    world.Do({.command = "C5", .rb = "a note that autorestart passes over"});
  }
}

void WriteExclusiveCheckpoint(World& world) {
  const std::string data = AnyEtData(world);
  const Request request{.command = "C3", .options = data.empty() ? "" : " E", .rb = data};
  if (!world.own_rights().exclusive_only) {
    world.Try(request, {kBadCommand});
  } else if (world.transaction().HeldCount() == 0) {  // No source says what becomes of holds.
    world.Do(request);
    Commit(world, data);
  }
}

void ReadDefinition(World& world) {
  constexpr int kGroups = 1;
  const Reply reply = world.Do({.command = "LF", .file = world.AnyFile()});
  CheckEqual(reply.rb.size(), 4 + 6 * (kStoredFieldCount + kGroups), "the definition's size");
  CheckEqual(reply.rb.substr(5, 2), FieldOf(kKey).name, "the first field");
}

void PassTime(World& world) {
  const int64_t seconds = kTick * world.random.Between(1, world.random.Percent(85) ? 8 : 40);
  CheckResponse(adamini_clock_advance(kDbid, seconds * 1000000), {});
  world.now += seconds;
  for (int user = 0; user < Model::kUsers; ++user) {
    Session& session = world.sessions[user];
    const int limit = world.rights[user].access_only ? kAccessIdleLimit : kIdleLimit;
    const bool idle = session.active && world.now - session.last_call > limit;
    const bool overdue = session.first_hold && world.now - *session.first_hold > kTransactionLimit;
    if (!idle && !overdue) continue;
    world.model.BackOut(user);
    if (idle) {
      session = {};
      world.rights[user] = {};
    }
    session.first_hold.reset();
    session.timed_out = true;
  }
}

// The user's next command, whatever it is, gets response 9 and is not run.
void LearnOfTimeout(World& world) {
  const bool session_lost = !world.session().active;
  const RecordId id = world.AnyRecord();
  world.Try({.command = world.random.Pick(std::array{"ET", "E1", "HI"}),
             .file = id.file,
             .isn = id.isn,
             .options = "R"},
            {kBackedOut});
  world.session().timed_out = false;
  if (session_lost) Open(world);
}

}  // namespace adamini::simulation
