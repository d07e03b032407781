// The life of the read sequence under a command ID, for L2, L3 and L9.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

// The entry of the call's command ID. Its sequence is null on a first call, and otherwise of that
// kind and the call's file. Gives 18, 20 or 21.
Response FindSequence(Context& ctx, ReadSequence::Kind kind, CommandIdEntry** entry);

// Returns `response`. The end of the file releases the command ID, and a first call that fails
// leaves no sequence.
Response SettleSequence(Context& ctx, CommandIdEntry& entry, bool first_call, bool reached_end,
                        Response response);

// 21 if the command ID had a sequence or list that was dropped to make room.
Response CheckNotDropped(const Context& ctx, CommandId id);

}  // namespace adamini::nucleus
