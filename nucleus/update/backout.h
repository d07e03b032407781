// Undoing a transaction, or the end of one. All need the exclusive latch.
#pragma once

#include "nucleus/shared_state.h"

namespace adamini::nucleus {

// Leaves the holds alone. A mark beyond the transaction's end, as after a timeout, undoes nothing.
void UndoTo(SharedState& shared, User& user, Transaction::Mark mark);

// Undoes the changes of all files but `kept`, whose changes stay in the transaction.
void UndoAllBut(SharedState& shared, User& user, FileNumber kept);

// Undoes the work since the savepoint, and takes back the holds that it acquired.
void BackOutToSavepoint(SharedState& shared, User& user, Transaction::Savepoint savepoint);

// Forgets a transaction that has been logged or undone, apart from its holds.
void ForgetTransaction(SharedState& shared, User& user);
void ReleaseHolds(SharedState& shared, User& user);

// Undoes and forgets the whole transaction, and releases the holds.
void BackOut(SharedState& shared, User& user);

// Keeps the user's physical sequences right when its own change moves a record. `from` is 0 for
// a new record.
void NoteMove(User& user, RecordId record, storage::Place from, storage::Place to);

}  // namespace adamini::nucleus
