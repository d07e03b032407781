// OP, with each type of user.
#include "tests/simulation/steps.h"

namespace adamini::simulation {
namespace {

using enum Use;

struct Opening {
  std::string_view buffer;
  Rights rights;
};

constexpr Opening kPlain = {"UPD."};

constexpr Opening kShared[] = {
    kPlain,
    {"."},
    {"UPD=1,2.", {.listed = {kUpdate, kUpdate}}},
    {"UPD=1,2.", {.restricted = true, .listed = {kUpdate, kUpdate}}},
    {"UPD=1.", {.listed = {kUpdate, kNone}}},
    {"ACC=1,UPD=2.", {.listed = {kAccess, kUpdate}}},
};

constexpr Opening kRare[] = {
    {"ACC.", {.access_only = true}},
    {"ACC=1,2.", {.access_only = true, .listed = {kAccess, kAccess}}},
    {"ACC=2.", {.access_only = true, .restricted = true, .listed = {kNone, kAccess}}},
    {"UPD=1,ACC=2.", {.restricted = true, .listed = {kUpdate, kAccess}}},
};

constexpr Opening kExclusive[] = {
    {"EXU=1.", {.exclusive_only = true, .listed = {kExclusiveUpdate, kNone}}},
    {"EXU=2,ACC=1.", {.exclusive_only = true, .listed = {kAccess, kExclusiveUpdate}}},
    {"EXF=2.", {.exclusive_only = true, .listed = {kNone, kExclusiveFile}}},
    {"EXU=2,UPD=1.", {.listed = {kUpdate, kExclusiveUpdate}}},
    {"UPD=2,EXF=1.", {.listed = {kExclusiveFile, kUpdate}}},
};

template <size_t kCount>
const Opening& AnyOf(World& world, const Opening (&openings)[kCount]) {
  return openings[world.random.Below(kCount)];
}

// An OP that is refused leaves the old session as it is.
bool TryToOpen(World& world, const Opening& opening) {
  const Verdict verdict = JudgeOpen(world.rights, world.user, opening.rights.listed);
  if (!verdict) return false;
  const std::string etid = EtidOf(world.user);
  if (world.own_rights().has_et_logic() && world.transaction().HeldCount() > 0) {
    world.Try({.command = "OP", .add1 = etid, .rb = kPlain.buffer}, {kBackedOut});
    world.model.BackOut(world.user);
  }
  const bool subtransactions =
      opening.rights.has_et_logic() && !opening.rights.restricted && world.random.Percent(40);
  const std::string options = {opening.rights.restricted ? 'R' : subtransactions ? 'S' : ' ', 'E'};
  Reply reply;
  if (!world.Try({.command = "OP",
                  .options = options,
                  .add1 = etid,
                  .rb = opening.buffer,
                  .rb_size = kMaxEtData},
                 *verdict, &reply)) {
    return false;
  }
  world.session() = {
      .opened = true, .active = true, .subtransactions = subtransactions, .last_call = world.now};
  world.transaction() = {};
  world.own_rights() = opening.rights;
  world.own_rights().perhaps_listed = opening.rights.listed;
  if (world.model.data().et_data.contains(etid)) CheckEtData(world, reply, world.user);
  return true;
}

}  // namespace

void Open(World& world) {
  const bool had_session = world.session().opened;
  const Opening& opening = world.random.Percent(85)   ? AnyOf(world, kShared)
                           : world.random.Percent(70) ? AnyOf(world, kRare)
                                                      : AnyOf(world, kExclusive);
  if (!TryToOpen(world, opening) && !had_session) TryToOpen(world, kPlain);
}

void TakeOverFile(World& world) {
  const int owner = world.user;
  for (world.user = 0; world.user < Model::kUsers; ++world.user) {
    if (world.session().timed_out) LearnOfTimeout(world);
    if (world.user != owner) Close(world);
  }
  world.user = owner;
  TryToOpen(world, AnyOf(world, kExclusive));
  WriteExclusiveCheckpoint(world);
}

}  // namespace adamini::simulation
