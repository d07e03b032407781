// One function per command, in a file per family.
#pragma once

#include "nucleus/context.h"

namespace adamini::nucleus {

Response OpenSession(Context& ctx);   // OP
Response CloseSession(Context& ctx);  // CL

Response EndTransaction(Context& ctx);      // ET
Response BackOutTransaction(Context& ctx);  // BT

Response WriteCheckpoint(Context& ctx);           // C1
Response WriteExclusiveCheckpoint(Context& ctx);  // C3
Response WriteToLog(Context& ctx);                // C5
Response ReadUserData(Context& ctx);              // RE

Response ReadByIsn(Context& ctx);             // L1, L4
Response ReadPhysical(Context& ctx);          // L2, L5
Response ReadLogical(Context& ctx);           // L3, L6
Response ReadValues(Context& ctx);            // L9
Response ReadFieldDefinitions(Context& ctx);  // LF

Response FindRecords(Context& ctx);   // S1, S2, S4
Response FindCoupled(Context& ctx);   // S5
Response CombineLists(Context& ctx);  // S8
Response SortList(Context& ctx);      // S9

Response AddRecord(Context& ctx);     // N1, N2
Response UpdateRecord(Context& ctx);  // A1, A4
Response DeleteRecord(Context& ctx);  // E1, E4

Response HoldRecord(Context& ctx);        // HI
Response ReleaseRecord(Context& ctx);     // RI
Response ReleaseCommandId(Context& ctx);  // RC

// Fills the record buffer with ET data, or with blanks if there is none. For OP and RE.
Response DeliverUserData(Context& ctx, std::string_view data);

// Puts a number into the command ID field.
inline void ReturnNumber(Context& ctx, uint32_t number) {
  ctx.call.command_id = ctx.user.returned_number = CommandId{number};
}

}  // namespace adamini::nucleus
