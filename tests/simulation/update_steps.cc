// N1, N2, A1, A4, E1, E4, HI and RI.
#include <algorithm>

#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

// Far enough to leave gaps of whole address converter pages.
constexpr int kMaxIsnJump = 5000;

// One thread plays all users, so a call that would wait must ask for response 145 instead.
std::string_view WaitOption(World& world, const std::vector<int>& refusals, std::string_view waits,
                            std::string_view returns) {
  return refusals.empty() && world.random.Percent(50) ? waits : returns;
}

// No source says whether NISNHQ limits the owner of a file, who needs no hold.
void AvoidLimitOfOwner(World& world, uint32_t file) {
  if (world.own_rights().Owns(file) && world.transaction().HeldCount() >= world.max_holds) {
    throw StepAbandoned();
  }
}

// With subtransactions the manual lets response 98 come at once or at the ET.
bool MayDeferUniqueness(World& world) { return world.session().subtransactions; }

void CheckAssignedIsn(World& world, RecordId id) {
  Check(id.isn != 0 && world.model.Find(id) == nullptr, "N1 assigns an unused ISN");
  Check(world.model.HoldRefusals(world.user, id, Lock::kExclusive).empty(),
        "N1 assigns an ISN that no other user holds");
  File& file = world.model.file(id.file);
  Check(id.isn <= file.top + 1, "N1 leaves no gap");
  if (id.file == kReusingFile) return;
  Check(id.isn > (file.top_is_exact ? file.top : file.committed_top), "N1 reuses no ISN");
  file.top = id.isn;
  file.top_is_exact = true;
}

void AddWithIsn(World& world, uint32_t number, Change change, std::vector<int> refusals) {
  File& file = world.model.file(number);
  const int jump = world.random.Percent(3) ? kMaxIsnJump : 3;
  const RecordId id{number, 1 + world.random.Below(file.top + jump)};
  const std::vector<int> hold = world.model.HoldRefusals(world.user, id, Lock::kExclusive);
  refusals.insert(refusals.end(), hold.begin(), hold.end());
  if (world.model.Find(id) != nullptr) refusals.push_back(kNoRecord);
  if (world.Try({.command = "N2",
                 .file = number,
                 .isn = id.isn,
                 .options = "R",
                 .fb = change.fb,
                 .rb = change.rb},
                refusals)) {
    world.Write(id, std::make_shared<Record>(std::move(change.result)));
  }
}

}  // namespace

void Add(World& world) {
  const uint32_t number = world.AnyFile();
  AvoidLimitOfOwner(world, number);
  File& file = world.model.file(number);
  if (file.records.size() > world.population + world.random.Below(world.population)) {
    return Delete(world);
  }
  Change change = world.generator.ChangeOf(Record(), 75);
  std::vector<int> refusals;
  if (world.model.KeyIsTaken(world.user, {number, 0}, change.result.values[kKey][0])) {
    if (MayDeferUniqueness(world)) return;
    refusals.push_back(world.dialect.duplicate);
  }
  const bool knows_top = file.top_is_exact || number == kReusingFile;
  if (knows_top && world.random.Percent(15)) {
    return AddWithIsn(world, number, std::move(change), refusals);
  }
  if (world.transaction().HeldCount() >= world.max_holds) refusals.push_back(kTooManyHolds);
  Reply reply;
  if (world.Try({.command = "N1", .file = number, .fb = change.fb, .rb = change.rb}, refusals,
                &reply)) {
    CheckAssignedIsn(world, {number, reply.isn});
    world.Write({number, reply.isn}, std::make_shared<Record>(std::move(change.result)));
  }
}

void Update(World& world) {
  const RecordId id = world.AnyRecord();
  AvoidLimitOfOwner(world, id.file);
  const RecordPtr old = world.model.Find(id);
  Change change = world.generator.ChangeOf(old != nullptr ? *old : Record(), 20);
  std::vector<int> refusals = world.model.AccessRefusals(world.user, id, Lock::kExclusive);
  std::string_view options = WaitOption(world, refusals, "H", "RH");
  if (world.own_rights().Owns(id.file)) {
    if (refusals.empty() && world.random.Percent(50)) options = "";  // It needs no hold.
  } else if (world.random.Percent(25)) {
    options = "";
    refusals.clear();
    if (world.model.LockOf(world.user, id) != Lock::kExclusive) refusals.push_back(kNotHeld);
    if (old == nullptr) refusals.push_back(kNoRecord);
  }
  if (refusals.empty() && world.model.KeyIsTaken(world.user, id, change.result.values[kKey][0])) {
    if (MayDeferUniqueness(world)) return;
    refusals.push_back(world.dialect.duplicate);
  }
  if (world.Try({.command = world.random.Percent(90) ? "A1" : "A4",
                 .file = id.file,
                 .isn = id.isn,
                 .options = options,
                 .fb = change.fb,
                 .rb = change.rb},
                refusals)) {
    world.Write(id, std::make_shared<Record>(std::move(change.result)));
  }
}

void Delete(World& world) {
  const RecordId id = world.AnyRecord();
  AvoidLimitOfOwner(world, id.file);
  if (world.model.file(id.file).records.size() < world.random.Below(world.population)) return;
  const std::vector<int> refusals = world.model.AccessRefusals(world.user, id, Lock::kExclusive);
  const std::string_view options = WaitOption(world, refusals, "", "R");
  const char* command = world.random.Percent(90) ? "E1" : "E4";
  if (world.Try({.command = command, .file = id.file, .isn = id.isn, .options = options},
                refusals)) {
    world.Write(id, nullptr);
  }
}

// The first value is good and the second is not, so a half-done update would show later.
void UpdateWithBadValue(World& world) {
  const RecordId id = world.AnyRecord();
  if (world.model.LockOf(world.user, id) != Lock::kExclusive || !world.model.Find(id)) return;
  world.Try({.command = "A1", .file = id.file, .isn = id.isn, .fb = "AC,AB.", .rb = "HALFWY1?3"},
            {kBadValue});
}

void HoldRecord(World& world) {
  const RecordId id = world.AnyRecord();
  // No source says what N1 does when the next ISN is held.
  if (id.isn > world.model.file(id.file).committed_top && !world.model.Find(id)) return;
  const bool shared = world.random.Percent(40);
  const Lock lock = shared ? Lock::kShared : Lock::kExclusive;
  if (world.Try({.command = "HI", .file = id.file, .isn = id.isn, .options = shared ? "R S" : "R"},
                world.model.HoldRefusals(world.user, id, lock))) {
    world.model.Hold(world.user, id, lock);
  }
}

void ReleaseRecord(World& world) {
  Transaction& transaction = world.transaction();
  const RecordId id = world.AnyRecord();
  if (world.random.Percent(15)) {
    const int response = world.Call({.command = "RI", .file = id.file}).response;
    CheckEqual(response, transaction.undo.empty() ? kOk : kPartlyDone, "the response");
    transaction.sequence_holds.clear();
    for (const auto& [held, lock] : std::map(transaction.holds)) {
      if (!transaction.Changed(held)) transaction.Weaken(held, Lock::kNone);
    }
    return;
  }
  const bool downgrade = world.random.Percent(30);
  if (!world.Try(
          {.command = "RI", .file = id.file, .isn = id.isn, .options = downgrade ? "  S" : ""},
          transaction.Changed(id) ? std::vector<int>{kNoRecord} : std::vector<int>{})) {
    return;
  }
  transaction.Weaken(id, downgrade ? Lock::kShared : Lock::kNone);
}

}  // namespace adamini::simulation
