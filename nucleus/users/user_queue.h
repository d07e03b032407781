// The active users, and the files that they have claimed for themselves.
#pragma once

#include <map>
#include <memory>

#include "nucleus/users/user.h"

namespace adamini::nucleus {

// Changes need the exclusive latch.
class UserQueue {
 public:
  // A served connection is a user of its own whatever ID it gives, so it has a number as well.
  struct Key {
    storage::SessionId session{};
    uint64_t connection = 0;

    auto operator<=>(const Key&) const = default;
  };
  struct Claim {
    const User* user;
    FileUse use;
  };

  const std::map<Key, std::shared_ptr<User>>& all() const { return users_; }
  std::shared_ptr<User> Find(const Key& key) const;
  User* FindEtid(const storage::Etid& etid) const;
  std::shared_ptr<User> Add(const Key& key);
  // The user must hold nothing. Its counters are kept.
  void Remove(User& user);

  // Another user whose use of the file rules out `use`, or null.
  const User* FindConflict(FileNumber file, FileUse use, const User* user) const;
  // Replaces the user's file list.
  void SetFiles(User& user, std::vector<ListedFile> files);
  // Null unless some user has EXU or EXF on the file.
  const Claim* FindClaim(FileNumber file) const;

  CounterTable SumCounters() const;
  void ClearCounters();

 private:
  std::map<Key, std::shared_ptr<User>> users_;
  std::map<FileNumber, Claim> claims_;
  CounterTable ended_counters_;
};

}  // namespace adamini::nucleus
