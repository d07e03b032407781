// How the search commands hand out an ISN list, and keep it under the command ID.
#pragma once

#include "nucleus/commands/record_reader.h"

namespace adamini::nucleus {

// The list from which the call goes on instead of making a new one, or null.
IsnList* ListToContinue(Context& ctx);

// These fill the ISN, the ISN quantity and the ISN buffer. A `reader` holds or reads the first
// record. If they fail, every list is as it was.
Response ContinueList(Context& ctx, IsnList& list, RecordReader* reader);
// The list is in the user's work area.
Response DeliverNewList(Context& ctx, bool in_isn_order, RecordReader* reader);

}  // namespace adamini::nucleus
