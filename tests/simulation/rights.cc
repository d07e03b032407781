#include "tests/simulation/rights.h"

#include <algorithm>

#include "tests/simulation/model.h"

namespace adamini::simulation {
namespace {

enum class Need { kNothing, kRead, kShare, kHold, kChange };

Need NeedOf(const testing::Request& request) {
  const auto is_among = [&](std::string_view commands) {
    return commands.find(request.command) != commands.npos;
  };
  if (is_among("A1 A4 E1 E4 N1 N2")) return Need::kChange;
  if (is_among("L1 L2 L3 L9 LF S1 S2 S8 S9")) return Need::kRead;
  if (!is_among("HI L4 L5 L6 S4")) return Need::kNothing;
  return request.options.size() > 2 && request.options[2] != ' ' ? Need::kShare : Need::kHold;
}

bool Conflict(Use a, Use b) {
  const auto [lesser, greater] = std::minmax(a, b);
  if (lesser == Use::kNone) return false;
  return greater == Use::kExclusiveFile ||
         (greater == Use::kExclusiveUpdate && lesser != Use::kAccess);
}

Verdict JudgeUse(std::span<const Rights> users, int user, uint32_t file, Use use) {
  const Rights& own = users[user];
  std::vector<int> refusals;
  if (own.restricted && own.listed[file - 1] < use) refusals = {kBadFile};
  for (const Rights& other : users) {
    if (&other != &own && Conflict(other.listed[file - 1], use)) refusals = {kBadFile};
  }
  return refusals;
}

}  // namespace

void Rights::Note(const testing::Request& request, int response) {
  const Need need = NeedOf(request);
  if (need == Need::kNothing) return;
  const auto raise = [&](Uses& uses, Need updating) {
    Use& use = uses[request.file - 1];
    use = std::max(use, need >= updating ? Use::kUpdate : Use::kAccess);
  };
  raise(perhaps_listed, Need::kShare);
  if (response == kOk && request.command != "LF") raise(listed, Need::kHold);
}

Verdict JudgeCall(std::span<const Rights> users, int user, const testing::Request& request) {
  const Rights& own = users[user];
  const Need need = NeedOf(request);
  if (own.access_only && (request.command == "ET" || request.command == "BT")) {
    return std::vector<int>{kAccessOnly, kBadCommand};
  }
  if (own.exclusive_only && request.command == "BT") return std::vector<int>{kBadCommand};
  if (need == Need::kNothing) return std::vector<int>{};

  const Verdict reading = JudgeUse(users, user, request.file, Use::kAccess);
  if (need == Need::kRead)
    return request.command == "LF" && !reading->empty() ? Verdict() : reading;
  Verdict updating = JudgeUse(users, user, request.file, Use::kUpdate);
  if (own.access_only) {
    updating->push_back(kAccessOnly);
  } else if ((own.exclusive_only && !own.Owns(request.file)) ||
             (need == Need::kShare && reading != updating)) {
    return {};
  }
  return updating;
}

Verdict JudgeOpen(std::span<const Rights> users, int user, const Uses& wanted) {
  bool in_doubt = false;
  for (const Rights& other : users) {
    for (size_t i = 0; i < wanted.size() && &other != &users[user]; ++i) {
      if (Conflict(other.listed[i], wanted[i])) return std::vector<int>{kFileInUse};
      in_doubt |= Conflict(other.perhaps_listed[i], wanted[i]);
    }
  }
  return in_doubt ? Verdict() : std::vector<int>{};
}

}  // namespace adamini::simulation
