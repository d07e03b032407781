// The changes of one command: records, their index entries, and what constraints make follow.
#pragma once

#include <vector>

#include "absl/container/inlined_vector.h"
#include "nucleus/holds/holding.h"

namespace adamini::nucleus {

// It works in the user's work area. Whatever happens, the command ends with Finish().
class RecordWriter {
 public:
  explicit RecordWriter(Context& ctx) : ctx_(ctx), start_(ctx.user.transaction.mark()) {}

  // Holds the record for this command to change.
  Response HoldForChange(RecordId record);

  // These take a held record. Between Begin... and Store() the caller edits `record()`.
  void BeginAdd(FileAccess& file, Isn isn);
  Response BeginUpdate(FileAccess& file, Isn isn);
  // After BeginUpdate(): empties the record, but for the system fields.
  Response Empty(FileAccess& file);
  fdt::Record& record() { return ctx_.user.work.after; }
  // Leaves the compressed length in the call.
  Response Store(FileAccess& file);
  Response Delete(FileAccess& file, Isn isn);

  // On success carries out what constraints ask for. On failure undoes all that the command did.
  Response Finish(Response response);

 private:
  // A primary key value that is gone, or has become another.
  struct Consequence {
    fdt::IncomingConstraint incoming;
    fdt::ConstraintAction action;
    std::string key;
    std::optional<std::string> new_value;
  };

  Response Hold(RecordId record, HoldRequest request, bool* waited);
  Response ReadBefore(FileAccess& file, Isn isn);
  Response SetSystemFields(const Schema& schema);
  Response Apply(FileAccess& file, storage::Change::Kind kind);
  void ReserveRemovedKeys(const LoadedFile& file);

  // In constraints.cc.
  Response HoldParents(const LoadedFile& file);
  Response HoldParent(const LoadedFile& file, const fdt::Constraint& constraint,
                      std::string_view key);
  void NoteConsequences(const LoadedFile& file, bool deleted);
  Response CarryOut(const Consequence& consequence);
  Response ChangeChild(FileAccess& file, Isn isn, const Consequence& consequence);

  Context& ctx_;
  Transaction::Mark start_;
  Isn isn_ = 0;
  bool adding_ = false;
  Response warning_;
  absl::InlinedVector<HoldReceipt, 2> receipts_;
  absl::InlinedVector<RecordId, 2> changed_;
  std::vector<Consequence> consequences_;
};

}  // namespace adamini::nucleus
