#include "nucleus/holds/hold_queue.h"

#include <algorithm>
#include <cassert>
#include <map>

#include "nucleus/users/user.h"

namespace adamini::nucleus {
namespace {

Hold* HoldOf(HoldQueue::Entry& entry, const User& user) {
  for (Hold& hold : entry.holds) {
    if (hold.user == &user) return &hold;
  }
  return nullptr;
}

HoldQueue::Users BlockersIn(const HoldQueue::Entry& entry, const User& user, bool exclusive) {
  HoldQueue::Users blockers;
  bool holds_already = false;
  for (const Hold& hold : entry.holds) {
    holds_already |= hold.user == &user;
    if (hold.user != &user && (exclusive || hold.exclusive != 0)) blockers.push_back(hold.user);
  }
  // A holder goes ahead of the waiters, since they wait for it.
  if (holds_already) return blockers;
  for (const HoldQueue::Waiter& waiter : entry.waiters) {
    if (waiter.user == &user) break;
    if (exclusive || waiter.exclusive) blockers.push_back(waiter.user);
  }
  return blockers;
}

}  // namespace

Hold* HoldQueue::Find(RecordId record, const User& user) {
  const auto entry = entries_.find(record);
  return entry == entries_.end() ? nullptr : HoldOf(entry->second, user);
}

HoldQueue::Users HoldQueue::Blockers(RecordId record, const User& user, bool exclusive) const {
  const auto entry = entries_.find(record);
  return entry == entries_.end() ? Users() : BlockersIn(entry->second, user, exclusive);
}

std::vector<User*> HoldQueue::FindCycle(const Users& blockers, const User& user) const {
  std::map<User*, User*> awaited_by;
  std::vector<User*> reached;
  for (User* blocker : blockers) {
    if (awaited_by.emplace(blocker, nullptr).second) reached.push_back(blocker);
  }
  for (size_t i = 0; i < reached.size(); ++i) {
    User* const waiter = reached[i];
    if (waiter->awaited.isn == 0) continue;
    for (User* next : Blockers(waiter->awaited, *waiter, waiter->awaits_exclusive)) {
      if (next == &user) {
        std::vector<User*> cycle;
        for (User* link = waiter; link != nullptr; link = awaited_by[link]) cycle.push_back(link);
        std::reverse(cycle.begin(), cycle.end());
        return cycle;
      }
      if (awaited_by.emplace(next, waiter).second) reached.push_back(next);
    }
  }
  return {};
}

Hold& HoldQueue::Grant(RecordId record, User& user) {
  Entry& entry = entries_[record];
  if (Hold* hold = HoldOf(entry, user)) return *hold;
  Hold& hold = entry.holds.emplace_back();
  hold.user = &user;
  hold.position = user.held.size();
  user.held.push_back(record);
  ++hold_count_;
  return hold;
}

void HoldQueue::Settle(RecordId record, User& user) {
  const auto entry = entries_.find(record);
  assert(entry != entries_.end());
  if (Hold* hold = HoldOf(entry->second, user); !hold->has_reason()) Drop(entry, hold);
  WakeOrErase(entry);
}

void HoldQueue::Release(RecordId record, User& user) {
  const auto entry = entries_.find(record);
  assert(entry != entries_.end());
  Drop(entry, HoldOf(entry->second, user));
  WakeOrErase(entry);
}

void HoldQueue::ReleaseAll(User& user) {
  while (!user.held.empty()) Release(user.held.back(), user);
}

void HoldQueue::Drop(Iterator entry, Hold* hold) {
  User& user = *hold->user;
  if (hold->position + 1 != user.held.size()) {
    user.held[hold->position] = user.held.back();
    Find(user.held.back(), user)->position = hold->position;
  }
  user.held.pop_back();
  entry->second.holds.erase(hold);
  --hold_count_;
}

void HoldQueue::Enqueue(RecordId record, User& user, bool exclusive) {
  entries_[record].waiters.push_back({&user, exclusive});
  user.awaited = record;
  user.awaits_exclusive = exclusive;
}

void HoldQueue::Dequeue(User& user) {
  if (user.awaited.isn == 0) return;
  const auto entry = entries_.find(user.awaited);
  std::erase_if(entry->second.waiters, [&](const Waiter& waiter) { return waiter.user == &user; });
  user.awaited = {};
  WakeOrErase(entry);
}

void HoldQueue::WakeOrErase(Iterator entry) {
  for (const Waiter& waiter : entry->second.waiters) {
    if (BlockersIn(entry->second, *waiter.user, waiter.exclusive).empty()) {
      waiter.user->Wake();
    }
  }
  if (entry->second.holds.empty() && entry->second.waiters.empty()) entries_.erase(entry);
}

}  // namespace adamini::nucleus
