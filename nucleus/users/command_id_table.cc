#include "nucleus/users/command_id_table.h"

#include <algorithm>

namespace adamini::nucleus {
namespace {

// The newest entries stay whatever they hold: one command uses up to four.
constexpr size_t kAlwaysKept = 8;

}  // namespace

[[gnu::noinline]] CommandIdEntry* CommandIdTable::FindAnother(CommandId id) {
  const auto found = entries_.find(id);
  if (found == entries_.end()) return nullptr;
  recent_id_ = id;
  recent_ = found->second.get();
  recent_->last_use = ++uses_;
  return recent_;
}

[[gnu::noinline]] CommandIdEntry& CommandIdTable::Add(CommandId id) {
  if (entries_.size() >= entry_limit_) DropOldest();
  entries_[id] = std::make_unique<CommandIdEntry>();
  return *FindAnother(id);
}

[[gnu::noinline]] void CommandIdTable::Release(CommandId id) {
  recent_ = nullptr;
  entries_.erase(id);
}

void CommandIdTable::Clear() {
  recent_ = nullptr;
  entries_.clear();
  physical_ids_.clear();
  last_generated_ = highest_dropped_ = 0;
}

[[gnu::noinline]] CommandId CommandIdTable::Generate() {
  for (;;) {
    const CommandId id{++last_generated_};
    if (!IsGiven(id) || (last_generated_ & 0xFF) == 0xFF || entries_.contains(id)) continue;
    Add(id).generated = true;
    return id;
  }
}

void CommandIdTable::Withdraw(CommandId id) {
  Release(id);
  last_generated_ = static_cast<uint32_t>(id) - 1;
}

[[gnu::noinline]] bool CommandIdTable::WasDropped(CommandId id) const {
  if (static_cast<uint32_t>(id) > highest_dropped_) return false;
  return !entries_.contains(id);
}

void CommandIdTable::NoteList(const IsnList& list) {
  listed_since_drop_ += list.isns.capacity();
  if (listed_since_drop_ > kMaxListedIsns / 2) DropOldest();
}

// Keeps the newest entries, as many as fill half of each limit.
[[gnu::noinline]] void CommandIdTable::DropOldest() {
  std::vector<std::pair<uint64_t, CommandId>> by_use;
  for (const auto& [id, entry] : entries_) {
    if (entry->generated || !entry->holds_position()) by_use.emplace_back(entry->last_use, id);
  }
  std::sort(by_use.rbegin(), by_use.rend());
  uint64_t listed = 0;
  for (size_t i = 0; i < by_use.size(); ++i) {
    const CommandId id = by_use[i].second;
    const CommandIdEntry& entry = *entries_[id];
    if (entry.list != nullptr) listed += entry.list->isns.capacity();
    const bool too_long = entry.list != nullptr && listed > kMaxListedIsns / 2;
    if (i < kAlwaysKept || (i < kMaxEntries / 2 && !too_long)) continue;
    if (entry.holds_position()) {
      highest_dropped_ = std::max(highest_dropped_, static_cast<uint32_t>(id));
    }
    Release(id);
  }
  std::erase_if(physical_ids_, [&](CommandId id) { return !entries_.contains(id); });
  entry_limit_ = std::max(kMaxEntries, entries_.size() * 2);
  listed_since_drop_ = 0;
}

}  // namespace adamini::nucleus
