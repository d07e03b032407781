#include "tools/utilities/recovery/replay.h"

#include <algorithm>
#include <utility>

#include "nucleus/files/schema.h"
#include "tools/utilities/frame/failure.h"
#include "tools/utilities/plog/log_sequence.h"

namespace adamini::tools {
namespace {

using storage::Change;
using storage::LogEntry;

bool LargeObjectHolds(const storage::File& file, const Change& change, bool forward) {
  const std::string_view expected = forward ? change.before : change.after;
  std::string found(expected.size(), '\0');
  found.resize(file.large_objects().Read(change.place_or_object, change.offset, found));
  return found == expected;
}

bool RecordHolds(const storage::File& file, const Change& change, bool forward) {
  const storage::StoredRecord record = file.data().Find(change.isn);
  if (change.kind == (forward ? Change::Kind::kAdd : Change::Kind::kDelete)) return !record;
  return record && record.bytes == (forward ? change.before : change.after);
}

}  // namespace

absl::Status Replay::Redo(const LoggedEntry& logged,
                          absl::FunctionRef<bool(storage::FileNumber)> wanted) {
  const LogEntry::Header& header = logged.entry.header;
  if (header.kind == LogEntry::Kind::kRefresh && wanted(header.file)) {
    store_.RefreshFile(header.file);
    counts_.try_emplace(header.file);
  }
  if (header.kind == LogEntry::Kind::kCheckpoint) store_.RedoCounters(logged.entry, wanted);
  for (const Change& change : logged.Changes()) {
    if (!wanted(change.file)) continue;
    RETURN_IF_FAILED(Apply(change, Direction::kForward, header.number));
    store_.FlushAbove(kRecoveryPoolBytes);
  }
  if (wanted({}) && !NameText(header.name).starts_with("SYN")) {
    store_.ChangeCheckpointFile().Note(logged.entry, logged.log_number);
  }
  return {};
}

absl::Status Replay::Apply(const Change& change, Direction direction, uint64_t entry) {
  const bool forward = direction == Direction::kForward;
  const auto place = [&] {
    return Text("block ", entry, " changes ISN ", change.isn, " of file ", Number(change.file));
  };
  storage::File* file = store_.FindFile(change.file);
  if (file == nullptr) return Failure(place(), ", which is not loaded; load it or EXCLUDE it");
  if (store_.in_draft() && !counts_.contains(change.file)) {
    store_.InstallFile(change.file, store_.CopyFile(*file));
  }
  const bool large = change.kind == Change::Kind::kLargeObject;
  if (!(large ? LargeObjectHolds : RecordHolds)(*file, change, forward)) {
    return Failure(place(), ", but the database does not have that record as the log has it ",
                   forward ? "before" : "after", " the change");
  }
  forward ? file->Redo(change) : file->Undo(change);
  if (const absl::Status unique = CheckUnique(*file, change, forward); !unique.ok()) {
    return Within(place(), unique);
  }

  transactions_ += std::exchange(last_entry_, entry) != entry;
  Counts& counts = counts_[change.file];
  if (change.kind == Change::Kind::kUpdate) {
    ++counts.updated;
  } else if (!large) {
    ++((change.kind == Change::Kind::kAdd) == forward ? counts.added : counts.deleted);
  }
  return {};
}

// Work that is not being replayed may have taken a unique value since.
absl::Status Replay::CheckUnique(const storage::File& file, const Change& change, bool forward) {
  for (std::string_view rest = change.index_changes; !rest.empty();) {
    const storage::IndexChange index = storage::TakeIndexChange(rest);
    for (const UniqueDescriptor& unique : UniqueDescriptors(change.file)) {
      if (index.added != forward || unique.name.code() != index.descriptor) continue;
      const auto first = storage::IndexEntry::Before(index.value);
      storage::InvertedList::Cursor cursor;
      for (cursor.Seek(*file.FindList(index.descriptor), first);
           cursor.valid() && cursor.entry().SameValue(first); cursor.Next()) {
        const storage::IndexEntry other = cursor.entry();
        if (other.isn == change.isn) continue;
        if (!unique.across_occurrences && other.occurrence != index.occurrence) continue;
        return Failure("ISN ", other.isn, " now has its value of the unique descriptor ",
                       unique.name.text());
      }
    }
  }
  return {};
}

const std::vector<Replay::UniqueDescriptor>& Replay::UniqueDescriptors(storage::FileNumber number) {
  if (const auto known = unique_.find(number); known != unique_.end()) return known->second;
  std::vector<UniqueDescriptor>& found = unique_[number];
  const auto schema = nucleus::Schema::Decode(*store_.FindFile(number)->definition());
  const auto note = [&](const auto& field) {
    if (field.options.unique) found.push_back({field.name, field.options.exclude_occurrence});
  };
  std::ranges::for_each(schema->fdt().fields, note);
  std::ranges::for_each(schema->fdt().derived, note);
  return found;
}

std::set<storage::FileNumber> Replay::ChangedFiles() const {
  std::set<storage::FileNumber> files;
  for (const auto& [file, counts] : counts_) files.insert(file);
  return files;
}

void Replay::Print(Report& report) const {
  report.Value("Transactions", transactions_);
  if (counts_.empty()) return;
  std::vector<std::vector<std::string>> rows = {{"File", "Added", "Updated", "Deleted"}};
  for (const auto& [file, counts] : counts_) {
    rows.push_back(
        {Text(Number(file)), Text(counts.added), Text(counts.updated), Text(counts.deleted)});
  }
  report.Line();
  report.Table(rows);
}

}  // namespace adamini::tools
