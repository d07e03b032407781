#include "nucleus/update/backout.h"

#include <algorithm>

namespace adamini::nucleus {
namespace {

using storage::Change;

void Undo(SharedState& shared, User& user, const Change& change) {
  storage::File& file = *shared.files.Find(change.file)->stored;
  const storage::Place from = change.kind == Change::Kind::kUpdate
                                  ? file.data().Find(change.isn).place
                                  : change.place_or_object;
  const storage::Place to = file.Undo(change);
  if (to != 0) NoteMove(user, {change.file, change.isn}, from, to);
}

void Unreserve(SharedState& shared, User& user, size_t kept) {
  std::vector<DescriptorValue>& reserved = user.transaction.reserved;
  for (; reserved.size() > kept; reserved.pop_back()) {
    auto entry = shared.reserved_values.lower_bound(reserved.back());
    while (entry->second != &user) ++entry;
    shared.reserved_values.erase(entry);
  }
}

}  // namespace

void UndoTo(SharedState& shared, User& user, Transaction::Mark mark) {
  Transaction& transaction = user.transaction;
  if (mark.changes < transaction.changes.size()) {
    const std::vector<Change> changes =
        storage::ParseChanges(transaction.changes.Since(mark.changes));
    for (size_t i = changes.size(); i-- > 0;) Undo(shared, user, changes[i]);
    transaction.changes.Truncate(mark.changes);
  }
  Unreserve(shared, user, mark.reserved);
  transaction.deferred.resize(std::min(mark.deferred, transaction.deferred.size()));
}

void UndoAllBut(SharedState& shared, User& user, FileNumber kept) {
  Transaction& transaction = user.transaction;
  const std::string encoded(transaction.changes.Since(0));
  const std::vector<Change> changes = storage::ParseChanges(encoded);
  for (size_t i = changes.size(); i-- > 0;) {
    if (changes[i].file != kept) Undo(shared, user, changes[i]);
  }
  transaction.changes.Truncate(0);
  for (const Change& change : changes) {
    if (change.file != kept) continue;
    transaction.changes.Add(change);
    for (std::string_view rest = change.index_changes; !rest.empty();) {
      transaction.changes.AddIndexChange(storage::TakeIndexChange(rest));
    }
  }
  transaction.savepoints.clear();
}

void BackOutToSavepoint(SharedState& shared, User& user, Transaction::Savepoint savepoint) {
  UndoTo(shared, user, savepoint.mark);
  std::erase_if(user.transaction.savepoints,
                [&](const auto& later) { return later.begins > savepoint.begins; });
  for (const RecordId record : std::vector(user.held)) {
    Hold& hold = *shared.holds.Find(record, user);
    for (Subtransaction* since : {&hold.exclusive, &hold.shared, &hold.updated}) {
      if (*since >= savepoint.begins) *since = 0;
    }
    std::erase_if(hold.sequences, [&](const auto& read) { return read.since >= savepoint.begins; });
    shared.holds.Settle(record, user);
  }
}

void ForgetTransaction(SharedState& shared, User& user) {
  Transaction& transaction = user.transaction;
  transaction.changes.Truncate(0);
  Unreserve(shared, user, 0);
  transaction.deferred.clear();
  transaction.savepoints.clear();
  transaction.last_subtransaction = 1;
  transaction.deadline = 0;
}

void ReleaseHolds(SharedState& shared, User& user) {
  shared.holds.ReleaseAll(user);
  user.has_sequence_holds = false;
}

void BackOut(SharedState& shared, User& user) {
  UndoTo(shared, user, {});
  ForgetTransaction(shared, user);
  ReleaseHolds(shared, user);
}

void NoteMove(User& user, RecordId record, storage::Place from, storage::Place to) {
  if (from == to) return;
  for (const CommandId id : user.command_ids.physical_ids()) {
    const auto entry = user.command_ids.entries().find(id);
    if (entry == user.command_ids.entries().end()) continue;
    ReadSequence* sequence = entry->second->sequence.get();
    if (sequence == nullptr || sequence->kind != ReadSequence::Kind::kPhysical ||
        sequence->file != static_cast<uint32_t>(record.file)) {
      continue;
    }
    const storage::Place position = sequence->position.place;
    const bool was_ahead = sequence->delivered_ahead.erase(record.isn) != 0;
    const bool was_owed = sequence->owed.erase(record.isn) != 0;
    if (from == 0) continue;
    const bool delivered = was_ahead || (from <= position && !was_owed);
    if (delivered && to > position) sequence->delivered_ahead.insert(record.isn);
    if (!delivered && to <= position) sequence->owed.insert(record.isn);
  }
}

}  // namespace adamini::nucleus
