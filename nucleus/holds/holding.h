// Taking a hold for a command: limits, response 145, deadlock and waiting.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

// How long a hold lasts; the values are command option 3.
enum class HoldKind : char {
  kNone = 0,
  kExclusive = ' ',
  kCommand = 'C',
  kSequence = 'Q',
  kTransaction = 'S',
};

struct HoldRequest {
  // By command options 1 and 3.
  static HoldRequest From(const Call& call);
  static HoldRequest Exclusive(const Call& call);

  Intent intent() const {
    if (kind == HoldKind::kNone) return Intent::kRead;
    return kind == HoldKind::kExclusive ? Intent::kReadHold : Intent::kShare;
  }

  HoldKind kind = HoldKind::kNone;
  bool waits = true;
};

// What AcquireHold added, so that a command that fails can take it back.
struct HoldReceipt {
  RecordId record;
  HoldKind added = HoldKind::kNone;
  bool waited = false;  // without the latch: whatever was read before may have changed
};

// With 145 the call's ISN names the record. Response 9 is backed out when the call ends.
Response AcquireHold(Context& ctx, RecordId record, HoldRequest request, HoldReceipt* receipt);
void TakeBackHold(Context& ctx, const HoldReceipt& receipt);

// Ends the hold that option Q took for this command ID, if there is one.
void ReleaseSequenceHold(Context& ctx, CommandId id, CommandIdEntry& entry);

}  // namespace adamini::nucleus
