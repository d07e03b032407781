#include "tests/simulation/model.h"

#include <algorithm>

namespace adamini::simulation {

size_t Transaction::HeldCount() const {
  std::set<RecordId> others;
  for (const auto& [cid, hold] : sequence_holds) {
    if (!holds.contains(hold.id)) others.insert(hold.id);
  }
  return holds.size() + others.size();
}

bool Transaction::Changed(RecordId id) const {
  return std::any_of(undo.begin(), undo.end(), [&](const auto& image) { return image.id == id; });
}

void Transaction::Weaken(RecordId id, Lock lock) {
  const auto weaken = [&](std::map<RecordId, Lock>& locks) {
    const auto found = locks.find(id);
    if (found == locks.end()) return;
    found->second = std::min(found->second, lock);
    if (lock == Lock::kNone) locks.erase(found);
  };
  weaken(holds);
  if (lock == Lock::kNone) {
    std::erase_if(sequence_holds, [&](const auto& hold) { return hold.second.id == id; });
  }
  for (Savepoint& savepoint : savepoints) weaken(savepoint.holds);
}

RecordPtr Model::Find(RecordId id) {
  const auto found = file(id.file).records.find(id.isn);
  return found == file(id.file).records.end() ? nullptr : found->second;
}

Lock Model::LockOf(int user, RecordId id) const {
  const auto found = transactions_[user].holds.find(id);
  if (found != transactions_[user].holds.end()) return found->second;
  for (const auto& [cid, hold] : transactions_[user].sequence_holds) {
    if (hold.id == id) return Lock::kShared;
  }
  return Lock::kNone;
}

std::vector<int> Model::HoldRefusals(int user, RecordId id, Lock lock) const {
  std::vector<int> refusals;
  if (lock == Lock::kNone) return refusals;
  for (int other = 0; other < kUsers; ++other) {
    const Lock held = other == user ? Lock::kNone : LockOf(other, id);
    if (held != Lock::kNone && std::max(held, lock) == Lock::kExclusive) refusals = {kHeldByOther};
  }
  if (LockOf(user, id) == Lock::kNone && transactions_[user].HeldCount() >= max_holds_) {
    refusals.push_back(kTooManyHolds);
  }
  return refusals;
}

std::vector<int> Model::AccessRefusals(int user, RecordId id, Lock lock) {
  std::vector<int> refusals = HoldRefusals(user, id, lock);
  const bool blocked = !refusals.empty() && refusals[0] == kHeldByOther;
  if (!blocked && Find(id) == nullptr) refusals.push_back(kNoRecord);
  return refusals;
}

void Model::Hold(int user, RecordId id, Lock lock) {
  if (lock == Lock::kNone) return;
  Lock& held = transactions_[user].holds[id];
  held = std::max(held, lock);
}

bool Model::KeyIsTaken(int user, RecordId id, const Value& key) {
  if (key.IsNull()) return false;
  const auto has_key = [&](const RecordPtr& record) {
    return record != nullptr && record->values[kKey][0] == key;
  };
  if (has_key(Find(id))) return false;
  for (const auto& [isn, record] : file(id.file).records) {
    if (has_key(record)) return true;
  }
  for (int other = 0; other < kUsers; ++other) {
    for (const BeforeImage& image : transactions_[other].undo) {
      if (other != user && image.id.file == id.file && has_key(image.record)) return true;
    }
  }
  return false;
}

void Model::Put(RecordId id, RecordPtr record) {
  File& target = file(id.file);
  target.last_change[id.isn] = ++changes_;
  if (record == nullptr) {
    target.records.erase(id.isn);
  } else {
    target.records[id.isn] = std::move(record);
  }
}

void Model::Write(int user, RecordId id, RecordPtr record) {
  Hold(user, id, Lock::kExclusive);
  transactions_[user].undo.push_back({id, Find(id)});
  Put(id, std::move(record));
  file(id.file).top = std::max(file(id.file).top, id.isn);
}

void Model::Commit(int user) {
  for (const BeforeImage& image : transactions_[user].undo) {
    Isn& top = file(image.id.file).committed_top;
    if (Find(image.id) != nullptr) top = std::max(top, image.id.isn);
  }
  transactions_[user].undo.clear();
}

void Model::Undo(int user, size_t changes_to_keep) {
  std::vector<BeforeImage>& undo = transactions_[user].undo;
  for (; undo.size() > changes_to_keep; undo.pop_back()) Put(undo.back().id, undo.back().record);
}

void Model::BackOut(int user) {
  Undo(user);
  transactions_[user] = {};
}

void Model::Restart() {
  for (int user = 0; user < kUsers; ++user) BackOut(user);
  for (File& each : data_.files) each.top_is_exact = false;
}

}  // namespace adamini::simulation
