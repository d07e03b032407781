// What one user's command IDs stand for: formats, read sequences and ISN lists.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "fdt/format/descriptor_format.h"
#include "nucleus/files/schema.h"
#include "nucleus/holds/hold_queue.h"
#include "storage/file/data_storage.h"
#include "storage/file/inverted_list.h"

namespace adamini::nucleus {

// A translated format buffer. It has one of the two forms, or none if it is unused.
struct StoredFormat {
  uint32_t file = 0;
  std::shared_ptr<const Schema> schema;
  std::shared_ptr<const fdt::CompiledFormat> record_format;
  std::string descriptor_text;  // L9's, up to the period
  fdt::DescriptorFormat descriptor_format;
  bool released = false;  // its sequence has ended, so the ID is free for any other use

  bool is_live() const { return schema != nullptr && !released; }
};

// A bound of an L3 or L9, which owns its key.
struct SequenceBound {
  std::string key;
  bool bounded = false;
  bool included = false;
};

struct ReadSequence {
  enum class Kind { kPhysical, kLogical, kValues };  // L2, L3, L9

  Kind kind = Kind::kPhysical;
  uint32_t file = 0;

  storage::DataStorage::Cursor position;
  // The user's own updates moved these across the position: forward, so that they would come
  // twice, or back, so that they would be missed.
  std::set<Isn> delivered_ahead;
  std::set<Isn> owed;
  // File -4: the newest event when the sequence began, and the last one delivered.
  uint32_t first_event = 0;
  uint32_t last_event = 0;

  fdt::FieldName descriptor;
  uint16_t only_occurrence = 0;
  SequenceBound low, high;
  bool descending = false;
  bool start_only = false;  // the bounds do not stop a sequence that turns round
  // The entry last delivered; the value of an L9 counts as all its entries.
  bool started = false;
  std::string last_value;
  uint16_t last_occurrence = 0;
  Isn last_isn = 0;
  storage::InvertedList::Cursor next;  // a short cut to the entry after it, while it is current
};

struct IsnList {
  FileNumber file{};
  std::vector<Isn> isns;
  size_t next = 0;  // the first that has not been handed out
  bool saved = false;
  bool in_isn_order = true;
  bool spent = false;  // nothing is left for an Sx to return, so it searches again
};

struct CommandIdEntry {
  StoredFormat format;
  std::unique_ptr<ReadSequence> sequence;
  std::unique_ptr<IsnList> list;
  RecordId sequence_hold;       // held by option Q; ISN 0 if none
  bool ended_in_batch = false;  // an L3's last multifetch entry had response 3
  bool generated = false;
  uint64_t last_use = 0;

  bool holds_position() const { return sequence != nullptr || (list != nullptr && !list->spent); }
};

// Real clients abandon generated IDs by the million. So the table drops the entries that have gone
// unused longest, if they have a generated ID or hold only a format, which comes with each call.
class CommandIdTable {
 public:
  static constexpr size_t kMaxEntries = 16'384;
  static constexpr uint64_t kMaxListedIsns = uint64_t{32} << 20;

  using Entries = absl::flat_hash_map<CommandId, std::unique_ptr<CommandIdEntry>>;

  const Entries& entries() const { return entries_; }

  // An entry keeps its address until it is released or dropped, which no command does to the
  // entries that it has used.
  CommandIdEntry* Find(CommandId id) {
    if (id != recent_id_ || recent_ == nullptr) return FindAnother(id);
    return recent_;
  }
  CommandIdEntry& FindOrAdd(CommandId id) {
    CommandIdEntry* entry = Find(id);
    return entry != nullptr ? *entry : Add(id);
  }
  void Release(CommandId id);
  void Clear();

  // 1, 2, 3 and so on, without those that are in use or not valid.
  CommandId Generate();
  // Takes back the last generated ID, whose call failed.
  void Withdraw(CommandId id);
  // Whether `id` may have had a sequence or list that was dropped.
  bool WasDropped(CommandId id) const;
  void NoteList(const IsnList& list);

  // The IDs that have or had a physical sequence.
  std::vector<CommandId>& physical_ids() { return physical_ids_; }

 private:
  CommandIdEntry* FindAnother(CommandId id);
  CommandIdEntry& Add(CommandId id);
  void DropOldest();

  Entries entries_;
  CommandId recent_id_{};
  CommandIdEntry* recent_ = nullptr;
  uint64_t uses_ = 0;
  uint32_t last_generated_ = 0;
  uint32_t highest_dropped_ = 0;
  size_t entry_limit_ = kMaxEntries;
  uint64_t listed_since_drop_ = 0;
  std::vector<CommandId> physical_ids_;
};

}  // namespace adamini::nucleus
