#include "nucleus/users/user_queue.h"

#include <algorithm>

namespace adamini::nucleus {
namespace {

bool Conflict(FileUse a, FileUse b) {
  const auto [lesser, greater] = std::minmax(a, b);
  return greater == FileUse::kExclusiveFile ||
         (greater == FileUse::kExclusiveUpdate && lesser != FileUse::kAccess);
}

void AddTo(CounterTable& sum, const CounterTable& counters) {
  for (const auto& [key, counted] : counters) {
    if (counted.calls != 0) sum[key] += counted;
  }
}

}  // namespace

std::shared_ptr<User> UserQueue::Find(const Key& key) const {
  const auto found = users_.find(key);
  return found == users_.end() ? nullptr : found->second;
}

User* UserQueue::FindEtid(const storage::Etid& etid) const {
  for (const auto& [key, user] : users_) {
    if (user->etid == etid) return user.get();
  }
  return nullptr;
}

std::shared_ptr<User> UserQueue::Add(const Key& key) {
  auto user = std::make_shared<User>();
  user->session = key.session;
  return users_[key] = user;
}

void UserQueue::Remove(User& user) {
  SetFiles(user, {});
  AddTo(ended_counters_, user.counters);
  user.ended = true;
  auto entry = users_.lower_bound({user.session, 0});
  while (entry->second.get() != &user) ++entry;
  users_.erase(entry);
}

const User* UserQueue::FindConflict(FileNumber file, FileUse use, const User* user) const {
  for (const auto& [key, other] : users_) {
    for (const ListedFile& listed : other->files) {
      if (other.get() != user && listed.file == file && Conflict(listed.use, use)) {
        return other.get();
      }
    }
  }
  return nullptr;
}

void UserQueue::SetFiles(User& user, std::vector<ListedFile> files) {
  std::erase_if(claims_, [&](const auto& claim) { return claim.second.user == &user; });
  user.files = std::move(files);
  for (const ListedFile& listed : user.files) {
    if (listed.use >= FileUse::kExclusiveUpdate) claims_[listed.file] = {&user, listed.use};
  }
}

const UserQueue::Claim* UserQueue::FindClaim(FileNumber file) const {
  const auto found = claims_.find(file);
  return found == claims_.end() ? nullptr : &found->second;
}

CounterTable UserQueue::SumCounters() const {
  CounterTable sum = ended_counters_;
  for (const auto& [key, user] : users_) AddTo(sum, user->counters);
  return sum;
}

// Zeroed in place, because a call that waits points at its counters.
void UserQueue::ClearCounters() {
  ended_counters_.clear();
  for (const auto& [key, user] : users_) {
    for (auto& [counter_key, counters] : user->counters) counters = {};
  }
}

}  // namespace adamini::nucleus
